using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Times and frequencies in words: in seconds and Hz where the data's unit is known, and else as periods.</summary>
/// <param name="Seconds">In one unit of the data's time.</param>
/// <param name="Interval">The typical one between samples.</param>
internal sealed record TimeUnit(double? Seconds, double Interval)
{
    public string Name => Seconds is not null ? "s" : Math.Abs(Interval - 1) < 1e-6 ? "samples" : "units of time";

    /// <summary>Of <see cref="PerUnit"/>.</summary>
    public string FrequencyName =>
        Seconds is not null ? "Hz"
        : Name == "samples" ? "cycles per sample"
        : "cycles per unit of time";

    public static string Round(double value) =>
        Digits.Significant(Digits.Round(value, 2), 7);

    public double PerUnit(double frequency) => frequency / (Seconds ?? 1);

    public string Time(double time) => Round(time * (Seconds ?? 1));

    public string Duration(double time) => $"{Digits.Significant(Digits.Round(time * (Seconds ?? 1), 3), 7)} {Name}";

    public string Frequency(double frequency) =>
        Seconds is null ? $"a period of {Time(1 / frequency)} {Name}" : $"{Round(PerUnit(frequency))} Hz";

    public string Frequencies(double low, double high) => Seconds is null
        ? $"at periods of {Time(1 / high)} to {Time(1 / low)} {Name}"
        : $"at {Round(PerUnit(low))} to {Round(PerUnit(high))} Hz";
}
