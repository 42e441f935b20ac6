namespace Naed;

/// <summary>How much one block does to tell a class from the others.</summary>
/// <param name="Block">The block's number.</param>
/// <param name="Logits">How much more it favours the class on series of that class than on the others.</param>
public sealed record BlockContribution(int Block, double Logits);
