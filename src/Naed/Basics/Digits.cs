using System.Globalization;

namespace Naed.Basics;

/// <summary>Numbers for people, the same in every culture. Null is an empty cell.</summary>
internal static class Digits
{
    public static string Fixed(double? value, int decimals = 4) =>
        value?.ToString($"F{decimals}", CultureInfo.InvariantCulture) switch
        {
            ['-', .. var size] when !size.AsSpan().ContainsAnyExcept('0', '.') => size,
            var text => text ?? "",
        };

    public static double Round(double value, int digits) =>
        double.Parse(Significant(value, digits), CultureInfo.InvariantCulture);

    /// <summary>Significant digits, so that nothing prints as zero unless it is.</summary>
    public static string Significant(double? value, int digits = 4) =>
        value?.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e') ?? "";
}
