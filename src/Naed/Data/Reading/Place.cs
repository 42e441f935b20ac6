using System.Globalization;

namespace Naed;

/// <summary>Where in the input something stands. Lines and columns count from 1; 0 leaves them unsaid.</summary>
internal readonly record struct Place(string Source, int Line = 0, int Column = 0)
{
    private const int LongestQuote = 60;

    /// <summary>Text from the input, made short and harmless to a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string start = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"'{string.Concat(start.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : c.ToString()))}'";
    }

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public Place At(int column) => this with { Column = column };

    public InputException Error(string causeAndRemedy, Exception? inner = null) => new($"{this}: {causeAndRemedy}", inner);

    public override string ToString() => Source + (Line > 0 ? $", line {Line}" : "") + (Column > 0 ? $", column {Column}" : "");
}
