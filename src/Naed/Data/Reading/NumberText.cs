using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;
using csFastFloat;

namespace Naed.Data;

/// <summary>The spellings of a number and of a missing value, whatever the machine's culture.</summary>
internal static partial class NumberText
{
    private const int LongestNumber = 400;

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Missing = new[]
    {
        "",
        "?",
        "nan",
        "-nan",
        "+nan",
        "nan(ind)",
        "-nan(ind)",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "#na",
        "#nv",
        "<na>",
        "null",
        "none",
        "nil",
        "missing",
        "\\n",
        ".",
        "-",
        "--",
        "\u2013",
        "\u2014",
    }
        .ToFrozenSet(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> text) => Missing.Contains(text.Trim());

    /// <summary>Whether the text is a number with either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>The fast path: a finite number with nothing around it.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        return !text.IsEmpty && char.IsAsciiDigit(text[^1])
            && FastDoubleParser.TryParseDouble(text, out int used, out value, NumberStyles.Float, mark)
            && used == text.Length && double.IsFinite(value);
    }

    /// <summary>
    /// Also takes spaces around the number, a typographic minus, and digits grouped in threes. May give an infinity.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        if (TryParsePlain(text, mark, out value))
            return true;
        text = text.Trim();
        if (text.Length > LongestNumber || text is [.., ','])
            return false;
        string number = text.ToString().Replace('\u2212', '-').Replace('\u2013', '-');
        if (Grouped().Match(number) is { Success: true } grouped && grouped.Groups["gap"].Value[0] != mark)
        {
            string whole = grouped.Value.Replace(grouped.Groups["gap"].Value, "");
            number = whole + number[grouped.Length..];
        }

        if (number.Contains(mark == '.' ? ',' : '.'))
            return false;
        return double.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && !double.IsNaN(value);
    }

    public static bool IsInfinity(ReadOnlySpan<char> text) => Infinity().IsMatch(text.Trim());

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<gap>[.,' \u00a0\u202f\u2019])[0-9]{3}(\k<gap>[0-9]{3})*(?![0-9eE])")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[+\-\u2212]?(inf|infinity|\u221e|1\.#inf0*)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Infinity();
}
