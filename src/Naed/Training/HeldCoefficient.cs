namespace Naed;

/// <summary>A coefficient that training may not change.</summary>
/// <param name="Equation">The state whose equation it is in, such as <c>h1</c>.</param>
/// <param name="Term">The term or input that it multiplies, as the equations print it: <c>1</c>, <c>h2</c>, <c>x1</c>.</param>
/// <param name="Value">Its value in the data's time unit.</param>
/// <param name="Block">The block; every block if null.</param>
public sealed record HeldCoefficient(string Equation, string Term, double Value = 0, int? Block = null);
