using Naed.Basics;

namespace Naed.Data;

/// <summary>The cells of a table, which can be gone through many times.</summary>
internal interface ICells
{
    /// <summary>About as many as there are rows.</summary>
    int Lines { get; }

    bool MayHoldDecimalCommas { get; }

    RowCursor Open(int firstLine, ReadContext context);
}

/// <summary>Steps through the rows of a table that are not empty.</summary>
internal abstract class RowCursor(ReadContext context) : IDisposable
{
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; protected set; }

    /// <summary>Whether an empty row came just before this one.</summary>
    public bool AfterBlank { get; protected set; }

    public InputPlace Place => context.Line(Line);

    /// <summary>A cell without its spaces and outer quotes; empty beyond the row's end.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    /// <summary>A cell as the user's text, without the marks that keep it text in a spreadsheet.</summary>
    public abstract string Text(int column);

    /// <summary>A cell that the file stores as a number; NaN for any other.</summary>
    public virtual double Number(int column) => double.NaN;

    /// <summary>A label, or null where the cell is empty or a bare question mark.</summary>
    public string? LabelAt(int column) =>
        this[column] is "" or "?" ? null : LabelText.Check(Text(column), "label", Place.At(column + 1));

    /// <summary>The name that the columns give a series together; null if there are none.</summary>
    public string? NameAt(List<int> columns) =>
        columns.Count == 0
            ? null
            : string.Join('/', columns.Select(c => LabelText.Check(Text(c), "series name", Place.At(c + 1))));

    public string? GroupAt(int? column) => column is { } c ? LabelText.Check(Text(c), "group", Place.At(c + 1)) : null;

    public abstract void Dispose();
}
