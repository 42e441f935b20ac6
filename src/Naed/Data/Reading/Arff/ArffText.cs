using System.Text;
using Naed.Basics;

namespace Naed.Data;

/// <summary>The words of an ARFF line: bare, or in either kind of quotes with backslash escapes.</summary>
internal static class ArffText
{
    /// <summary>The cells of a data line that must have so many.</summary>
    public static List<string?> Row(string line, int count, InputPlace place)
    {
        if (line[0] == '{')
            throw place.Error("is sparse ARFF, which is not read. Save the file in the dense form.");
        var cells = Cells(line, place);
        return cells.Count == count
            ? cells
            : throw place.Error($"has {Wording.Count(cells.Count, "cell")}, but the header declares {count}. Write ? for a gap.");
    }

    /// <summary>The cells of a data line, up to any comment. A bare ? is null.</summary>
    public static List<string?> Cells(string line, InputPlace place)
    {
        var cells = new List<string?>();
        var rest = line.AsSpan();
        while (true)
        {
            bool quoted = rest.TrimStart() is ['\'' or '"', ..];
            string cell = TakeWord(ref rest, ",\t%", place);
            DataLimits.CheckShape(cells.Count, 1, place);
            cells.Add(cell == "?" && !quoted ? null : cell);
            if (rest.TrimStart() is [] or ['%', ..])
                return cells;
            rest = rest.TrimStart() is [',', .. var next] ? next : rest.TrimStart();
        }
    }

    public static string TakeWord(ref ReadOnlySpan<char> rest, string enders, InputPlace place)
    {
        rest = rest.TrimStart();
        if (rest is not ['\'' or '"', ..])
        {
            int end = rest.IndexOfAny(enders) is >= 0 and int found ? found : rest.Length;
            string bare = rest[..end].TrimEnd().ToString();
            rest = rest[end..];
            return bare;
        }

        var word = new StringBuilder();
        for (int i = 1; i < rest.Length; i++)
        {
            if (rest[i] == rest[0])
            {
                rest = rest[(i + 1)..];
                return word.ToString();
            }

            bool escaped = rest[i] == '\\' && i + 1 < rest.Length;
            word.Append(escaped ? rest[++i] switch { 'n' => '\n', 'r' => '\r', 't' => '\t', char other => other } : rest[i]);
        }

        throw place.Error($"the quote at {Wording.Quote(rest)} is never closed. Close it on the same line.");
    }

    public static bool NeedsQuotes(string word) => !word.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.');

    public static string Quote(string word, char mark) =>
        $"{mark}{word.Replace("\\", "\\\\").Replace($"{mark}", $"\\{mark}")}{mark}";
}
