using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>
/// An instrument's settings above its samples: rows that begin with a word, then rows that begin with a number.
/// </summary>
/// <param name="Header">The index of the row that names the columns, or -1.</param>
/// <param name="Data">The index of the first row of numbers.</param>
internal sealed partial record Preamble(int Header, int Data)
{
    /// <summary>Null unless a setting or a column's name is a number; rows of words alone are ordinary titles.</summary>
    public static Preamble? Find(List<SampleRow> rows)
    {
        int data = rows.FindIndex(row => SampleRow.IsNumeric(row[0]));
        if (data < 1 || rows.Count - data < 2 || rows[..data].TrueForAll(row => row.Numbers.Length == 0)
            || rows[data..].Exists(row => SampleRow.IsText(row[0]) && row[0][0] != '#'))
        {
            return null;
        }

        int width = rows[data].Cells.Length;
        var last = rows[data - 1];
        if (last.Numbers.Length == 0 && last.Cells.Length >= width)
        {
            bool belowNames = data > 1 && rows[data - 2].Cells.Length == last.Cells.Length && last.Cells.All(Unit().IsMatch);
            return new(belowNames ? data - 2 : data - 1, data);
        }

        // A series with a word for its label has more than one number, or else is as wide as the others.
        bool settings = rows[..data]
            .TrueForAll(row => row.Numbers.Length <= 1 && (row.Numbers.Length == 0 || row.Count != rows[data].Count));
        return settings && last.Count != rows[data].Count ? new(-1, data) : null;
    }

    [GeneratedRegex(
        @"^(|-|[(\[].*[)\]]|[mµμunkM]?(s|V|A|g|N|Pa|Hz|W|T|m)|(?i:secs?|seconds?|volts?|amp(ere)?s?|deg.*|counts?)|.*[/°%].*)\z"
    )]
    private static partial Regex Unit();
}
