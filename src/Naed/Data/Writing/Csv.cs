using System.Buffers;
using System.Globalization;

namespace Naed.Data;

/// <summary>Single cells of a CSV file.</summary>
internal static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>Quoted as needed. An apostrophe goes before whatever a spreadsheet would run as a formula.</summary>
    public static string Text(string text)
    {
        string guarded = NeedsGuard(text) ? $"'{text}" : text;
        return guarded.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"")}\"" : guarded;
    }

    /// <summary>The shortest digits that read back exactly; a gap is an empty cell.</summary>
    public static string Number(double value) => double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Removes the apostrophe that <see cref="Text"/> adds, and no other.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell[1..]) ? cell[1..] : cell;

    // Text that already looks guarded is guarded again, so that reading is exact. A bare ? would read as no label.
    private static bool NeedsGuard(string text)
    {
        string bare = text.TrimStart('\'');
        return bare == "?"
            || (bare.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !LabelText.IsNumber(bare));
    }
}
