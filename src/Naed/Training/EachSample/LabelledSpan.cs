namespace Naed;

/// <summary>Samples in a row with one label.</summary>
/// <param name="Start">The time of the first.</param>
/// <param name="End">The time of the last.</param>
/// <param name="Label">The class.</param>
public sealed record LabelledSpan(double Start, double End, string Label);
