using System.Globalization;
using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>The length of a window or of its stride: a number of samples, or a time such as <c>"2.5s"</c>.</summary>
public readonly record struct WindowLength
{
    private static readonly (string Suffix, double Seconds)[] Units = [("ms", 1e-3), ("min", 60), ("s", 1), ("h", 3600)];

    internal int Samples { get; private init; }

    /// <summary>0 for a length in samples.</summary>
    internal double Seconds { get; private init; }

    /// <summary>A number of samples.</summary>
    public static implicit operator WindowLength(int samples) => Parse(samples.ToString(CultureInfo.InvariantCulture));

    /// <summary>A whole number of samples, or a number and one of ms, s, min and h.</summary>
    public static implicit operator WindowLength(string text) => Parse(text);

    /// <summary>The length as the command line writes it.</summary>
    public override string ToString() => Seconds > 0 ? $"{Csv.Number(Seconds)}s" : Csv.Number(Samples);

    internal static WindowLength? OrNull(string? text) => text is null ? default(WindowLength?) : Parse(text);

    internal static WindowLength Parse(string text)
    {
        if (int.TryParse(Given.NotNull(text), CultureInfo.InvariantCulture, out int samples) && samples > 0)
            return new() { Samples = samples };
        var (suffix, unit) = Units.FirstOrDefault(u => text.EndsWith(u.Suffix, StringComparison.OrdinalIgnoreCase), ("", 0));
        double.TryParse(text[..^suffix.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return number * unit is > 0 and < 1e12 and var seconds
            ? new() { Seconds = seconds }
            : throw new InputException(
                $"{Wording.Quote(text)} is no length of a window or stride. Give samples, such as 128, or a time, such as 2.5s.");
    }
}
