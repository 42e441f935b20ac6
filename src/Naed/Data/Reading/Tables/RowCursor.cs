using Naed.Basics;
using nietras.SeparatedValues;

namespace Naed.Data;

/// <summary>Steps through the rows of a table that are not empty. A space as separator stands for any run of spaces.</summary>
internal sealed class RowCursor : IDisposable
{
    private readonly TextReader text;
    private readonly SepReader reader;
    private readonly ReadContext context;
    private readonly List<int>? filledCells;
    private readonly bool trimsSemicolon;
    private int linesRead;

    public RowCursor(TextFile file, char separator, int firstLine, ReadContext context)
    {
        this.context = context;
        text = file.Open();
        while (linesRead < firstLine - 1 && text.ReadLine() is not null)
            linesRead++;
        filledCells = separator == ' ' ? [] : null;
        trimsSemicolon = separator != ';' && file.HasClosingSemicolons;
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        reader = Guard(own => options.From(own), text);
    }

    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; private set; }

    /// <summary>Whether an empty row came just before this one.</summary>
    public bool AfterBlank { get; private set; }

    public InputPlace Place => context.Line(Line);

    /// <summary>A cell without its spaces and outer quotes; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column >= Count ? [] : Raw(column) is var raw && raw is ['"', .. var inner, '"'] ? inner.Trim() : raw;

    public bool MoveNext()
    {
        for (AfterBlank = false; Guard(static own => own.MoveNext(), reader); AfterBlank = true)
        {
            var row = reader.Current;

            // Counted here, because Sep's own number is one too high for the first row of a file without a header.
            Line = ++linesRead;
            filledCells?.Clear();
            for (int c = 0; filledCells is not null && c < row.ColCount; c++)
            {
                if (!row[c].Span.IsWhiteSpace())
                    filledCells.Add(c);
            }

            Width = Count = filledCells?.Count ?? row.ColCount;
            if (row.Span.Contains('"'))
            {
                CheckQuotes();
                linesRead += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
            }

            while (Width > 0 && this[Width - 1].IsEmpty)
                Width--;
            if (Width > 0)
                return true;
        }

        return false;
    }

    /// <summary>A cell as the user's text, without the marks that keep it text in a spreadsheet.</summary>
    public string Text(int column)
    {
        string cell = this[column].ToString();
        if (column < Count && Raw(column) is ['"', ..])
            cell = cell.Replace("\"\"", "\"");
        return cell is ['=', '"', .. var formula, '"'] ? formula : Csv.Unguard(cell);
    }

    /// <summary>A label, or null where the cell is empty or a bare question mark.</summary>
    public string? LabelAt(int column) =>
        this[column] is "" or "?" ? null : LabelText.Check(Text(column), "label", Place.At(column + 1));

    /// <summary>The name that the columns give a series together; null if there are none.</summary>
    public string? NameAt(List<int> columns) =>
        columns.Count == 0
            ? null
            : string.Join('/', columns.Select(c => LabelText.Check(Text(c), "series name", Place.At(c + 1))));

    public string? GroupAt(int? column) => column is { } c ? LabelText.Check(Text(c), "group", Place.At(c + 1)) : null;

    public void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    // Files joined end to end have a byte-order mark at the start of a row.
    private ReadOnlySpan<char> Raw(int column)
    {
        var cell = reader.Current[filledCells?[column] ?? column].Span.TrimStart('\ufeff').Trim();
        return trimsSemicolon && column == Count - 1 ? cell.TrimEnd(';') : cell;
    }

    // Sep lets any quote open a quoted stretch, so a stray one would swallow cells and rows unseen.
    private void CheckQuotes()
    {
        for (int c = 0; c < Count; c++)
        {
            var raw = Raw(c);
            bool enclosed = raw is ['"', .., '"'];
            if (raw.Count('"') % 2 == 1 || (!enclosed && raw.ContainsAny('\r', '\n')))
            {
                throw Place
                    .At(c + 1)
                    .Error($"{Wording.Quote(raw)} has a stray quote. Put the cell in quotes and double those inside it.");
            }
        }
    }

    private TResult Guard<T, TResult>(Func<T, TResult> step, T argument)
    {
        try
        {
            return step(argument);
        }
        catch (NotSupportedException error)
        {
            throw context.Line(linesRead + 1).Error(
                "starts a row over the limit of 16 million characters. Close any open quote, or use the .ts format.", error);
        }
    }
}
