using System.Globalization;

namespace Naed.Data;

/// <summary>One of a table's first rows, from which its layout is worked out.</summary>
internal sealed class SampleRow
{
    public SampleRow(RowCursor cursor)
        : this([.. Enumerable.Range(0, cursor.Width).Select(cursor.Text)], cursor.Line) =>
        (Count, AfterBlank) = (cursor.Count, cursor.AfterBlank);

    public SampleRow(string[] cells, int line)
    {
        (Cells, Line, Count) = (cells, line, cells.Length);
        var byKind = Cells.ToLookup(cell => IsNumeric(cell) || ListReader.IsList(cell));
        Numbers = [.. byKind[true]];
        Texts = [.. byKind[false].Where(IsText)];
        Filled = Cells.Count(cell => cell.Length > 0);
    }

    public int Line { get; }

    /// <summary>Up to the last that is not empty.</summary>
    public string[] Cells { get; }

    /// <summary>The number of cells, with the empty ones at the end.</summary>
    public int Count { get; }

    public bool AfterBlank { get; }

    /// <summary>The cells that are numbers, dates or lists of numbers.</summary>
    public string[] Numbers { get; }

    public string[] Texts { get; }

    public int Filled { get; }

    /// <summary>The number of cells such as "label" and "time".</summary>
    public int Roles => Texts.Count(ColumnNames.HasRole);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static bool IsNumeric(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell);

    public static bool IsText(string cell) => !NumberText.IsMissing(cell) && !IsNumeric(cell) && !NumberText.IsInfinity(cell)
        && !ListReader.IsList(cell);

    /// <summary>A number with either decimal mark, or NaN.</summary>
    public static double Value(string cell) =>
        NumberText.TryParse(cell, '.', out double value) || NumberText.TryParse(cell, ',', out value) ? value : double.NaN;

    /// <summary>Whether the cells are written start, start + 1, ... in plain digits.</summary>
    public static bool CountsFrom(int start, IEnumerable<string> cells) =>
        cells.Select((cell, i) => cell == (start + i).ToString(CultureInfo.InvariantCulture)).All(counts => counts);

    public static bool Counts(IEnumerable<string> cells) => CountsFrom(0, cells) || CountsFrom(1, cells);
}
