using System.Globalization;
using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>The identity, spelling and order of classes.</summary>
internal static partial class LabelText
{
    private const int MostPlainZeros = 20;

    /// <summary>One key for 1, 1.0 and 1.0000000e+00, and for a letter and its accent whether joined or apart.</summary>
    public static string Key(string label) => NumberKey(Accents.Compose(label));

    public static bool Same(string? label, string? other) =>
        label == other || (label is not null && other is not null && Key(label) == Key(other));

    /// <summary>Finds a label's class among these, however it is spelled; -1 if it is none of them.</summary>
    public static Func<string, int> Indexer(IReadOnlyList<string> classes)
    {
        var known = new Dictionary<string, int>();
        foreach (var (index, label) in classes.Index().Concat(classes.Select(Key).Index()))
            known.TryAdd(label, index);
        return label => known.TryGetValue(label, out int index) ? index : known.GetValueOrDefault(Key(label), -1);
    }

    /// <summary>Digits are compared as text, so long identifiers stay apart.</summary>
    public static string NumberKey(string label)
    {
        var number = Number().Match(label);
        if (!number.Success)
            return label;
        string fraction = number.Groups["fraction"].Value;
        string padded = (number.Groups["whole"].Value + fraction).TrimStart('0');
        string digits = padded.TrimEnd('0');
        if (digits.Length == 0)
            return "0";
        var power = number.Groups["power"];
        int exponent = (power.Success ? int.Parse(power.ValueSpan, CultureInfo.InvariantCulture) : 0)
            - fraction.Length + padded.Length - digits.Length;
        string sign = label[0] == '-' ? "-" : "";
        return exponent is >= 0 and <= MostPlainZeros
            ? sign + digits + new string('0', exponent)
            : string.Create(CultureInfo.InvariantCulture, $"{sign}{digits}e{exponent}");
    }

    /// <summary>A leading zero, as in 01, marks a code and not a number.</summary>
    public static bool IsNumber(string label) => Number().IsMatch(label);

    public static bool IsWholeNumber(string label) => IsNumber(label) && !Key(label).Contains('e');

    /// <summary>Maps each label to the shortest spelling of its class.</summary>
    public static Dictionary<string, string> ChooseSpellings(IEnumerable<string> labels)
    {
        var spellings = new Dictionary<string, string>();
        foreach (var sameClass in labels.Distinct().GroupBy(Key))
        {
            string shortest = sameClass.OrderBy(label => label.Length).ThenBy(label => label, StringComparer.Ordinal).First();

            // Nobody names a class 1.0000000e+00: that is a 1 saved as part of a matrix.
            if (MatrixNotation().IsMatch(shortest) && IsWholeNumber(shortest))
                shortest = sameClass.Key;
            foreach (string label in sameClass)
                spellings[label] = shortest;
        }

        return spellings;
    }

    public static IEnumerable<string> Sort(IEnumerable<string> labels) => labels
        .OrderBy(label => !IsNumber(label))
        .ThenBy(label => IsNumber(label) ? double.Parse(label, CultureInfo.InvariantCulture) : 0)
        .ThenBy(label => label, StringComparer.Ordinal);

    /// <summary>Trims a label or name, and refuses one that could not be printed safely.</summary>
    public static string Check(string text, string what, InputPlace place)
    {
        string trimmed = text.Trim();
        if (trimmed.Length == 0)
            throw place.Error($"the {what} is empty. Fill it in.");
        if (trimmed.Length > DataLimits.LabelLength)
        {
            throw place.Error(
                $"the {what} {Wording.Quote(trimmed)} is over {DataLimits.LabelLength} characters long. Shorten it.");
        }

        if (trimmed.Any(char.IsControl))
        {
            throw place.Error(
                $"the {what} {Wording.Quote(trimmed)} holds a control character or line break. Remove it, or close an open quote."
            );
        }

        return trimmed;
    }

    [GeneratedRegex(@"^[+-]?(?=\.?[0-9])(?<whole>0|[1-9][0-9]*)?(\.(?<fraction>[0-9]*))?([eE](?<power>[+-]?[0-9]{1,3}))?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"^-?[0-9]\.[0-9]{4,}[eE][+-][0-9]{2,3}\z")]
    private static partial Regex MatrixNotation();
}
