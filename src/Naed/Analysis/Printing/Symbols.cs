using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;

namespace Naed.Analysis;

internal enum SymbolKind
{
    /// <summary>A letter, with a subscript and any primes.</summary>
    Variable,
    Exponent,
    Pi,
    Function,
    Product,
    Other,
}

/// <summary>
/// Cuts the name of a term into what is typeset differently. Whatever a user named a term, the rest stays text.
/// </summary>
internal static partial class Symbols
{
    private static readonly (SymbolKind Kind, string Group)[] Kinds =
        [.. Enum.GetValues<SymbolKind>().Select(kind => (kind, $"{kind}"))];

    /// <summary>Typesets names. A bank has the same few thousands of times, so each is done once.</summary>
    public static Func<string, string> Typesetter(Func<(SymbolKind Kind, string Text, string Index), string> typeset)
    {
        Dictionary<string, string> known = [];
        string Of(Match match) => Array.Find(Kinds, own => match.Groups[own.Group].Success) is var (kind, group)
            ? typeset((kind, match.Groups[group].Value, match.Groups["index"].Value))
            : "";
        return name =>
            known.GetValueOrDefault(name) ?? (known[name] = string.Concat(Pattern().Matches(Escape.Plain(name)).Select(Of)));
    }

    /// <summary>A coefficient as its digits and, if it needs one, a power of ten. A factor of 1 is not written.</summary>
    public static (string Digits, string? Power) Number(string size, string term) =>
        size == "1" && term != "1" ? ("", null)
        : size.Split('e') is [var digits, var power]
            ? (digits, Csv.Number(double.Parse(power, System.Globalization.CultureInfo.InvariantCulture)))
        : (size, null);

    [GeneratedRegex(
        """
          (?<Variable>[dhxz]|level)(?<index>[0-9]+) | (?<Variable>[Tr])\b | \^(?<Exponent>[0-9]+) | (?<Pi>pi)\b
        | (?<Function>[A-Za-z]+) | (?<Product>\*) | (?<Other>[\uD800-\uDBFF]?.)
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
