namespace Naed;

/// <summary>How far training has come.</summary>
/// <param name="Fraction">From 0 to 1, over all starts.</param>
/// <param name="Loss">The recent training loss.</param>
/// <param name="Remaining">An estimate of the time left.</param>
public sealed record TrainingProgress(double Fraction, double Loss, TimeSpan Remaining);
