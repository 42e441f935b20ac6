using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Naed.Basics;

/// <summary>Pieces of messages for people.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int MostListed = 10;

    /// <summary>Text from the input, made short and harmless to a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string start = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"'{string.Concat(start.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : c.ToString()))}'";
    }

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IReadOnlyList<string> names) =>
        Escape.Plain(string.Join(", ", names.Take(MostListed))) + (names.Count > MostListed ? ", ..." : "");

    /// <summary>The index of a block, equation or term that the user named.</summary>
    public static int Find<T>(IReadOnlyList<T> names, T name, string what)
    {
        int index = names.ToList().IndexOf(name);
        return index >= 0
            ? index
            : throw new InputException($"The model has no {what} '{name}'. Choose from: {string.Join(", ", names.Take(40))}.");
    }

    /// <summary>A record as the compiler would print it, but with the items of its lists, and not their types.</summary>
    public static string Record<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(T record)
    {
        static string Value(object? value) => value is IEnumerable items and not string
            ? $"[{List([.. items.Cast<object>().Take(MostListed + 1).Select(Value)])}]"
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        var members = typeof(T).GetProperties().Select(property => $"{property.Name} = {Value(property.GetValue(record))}");
        return $"{typeof(T).Name} {{ {string.Join(", ", members)} }}";
    }
}
