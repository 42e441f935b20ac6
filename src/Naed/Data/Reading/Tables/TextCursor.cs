using Naed.Basics;
using nietras.SeparatedValues;

namespace Naed.Data;

/// <summary>Delimited text. A space as separator stands for any run of spaces.</summary>
internal sealed record TextCells(TextFile Text, char Separator) : ICells
{
    public int Lines => Text.LineCount;

    public bool MayHoldDecimalCommas => Separator == ';' || Text.Contains(Separator == ',' ? '"' : ',');

    public RowCursor Open(int firstLine, ReadContext context) => new TextCursor(Text, Separator, firstLine, context);
}

/// <summary>Splits text into cells as it goes.</summary>
internal sealed class TextCursor : RowCursor
{
    private readonly TextReader text;
    private readonly SepReader reader;

    private readonly List<int>? filledCells;
    private readonly bool trimsSemicolon;
    private int linesRead;

    public TextCursor(TextFile file, char separator, int firstLine, ReadContext context)
        : base(context)
    {
        text = file.Open();
        while (linesRead < firstLine - 1 && text.ReadLine() is not null)
            linesRead++;
        filledCells = separator == ' ' ? [] : null;
        trimsSemicolon = separator != ';' && file.HasClosingSemicolons;
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        reader = Guard(own => options.From(own), text);
    }

    public override ReadOnlySpan<char> this[int column] =>
        column >= Count ? [] : Raw(column) is var raw && raw is ['"', .. var inner, '"'] ? inner.Trim() : raw;

    public override bool MoveNext()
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

    public override string Text(int column)
    {
        string cell = this[column].ToString();
        if (column < Count && Raw(column) is ['"', ..])
            cell = cell.Replace("\"\"", "\"");
        return cell is ['=', '"', .. var formula, '"'] ? formula : Csv.Unguard(cell);
    }

    public override void Dispose()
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
            throw (Place with { Line = linesRead + 1 }).Error(
                "starts a row over the limit of 16 million characters. Close any open quote, or use the .ts format.", error);
        }
    }
}
