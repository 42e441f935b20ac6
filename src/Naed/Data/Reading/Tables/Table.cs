namespace Naed;

/// <summary>Delimited text with its separator and header found.</summary>
internal sealed class Table
{
    private const int SampledRows = 100;
    private const int SampledCells = 20_000;

    private readonly TextFile text;
    private readonly ReadContext context;

    public Table(TextFile text, ReadContext context)
    {
        this.text = text;
        this.context = context;
        (Separator, int firstLine) = SeparatorFinder.Find(text, context);
        (Header, Sample) = HeaderFinder.Find(ReadSample(firstLine), Separator, context);
        context.Note("header", Header is null ? "none" : $"line {Header.Line}");
        Names = Header is null
            ? [.. Enumerable.Repeat("", Sample.Max(row => row.Cells.Length))]
            : [.. HasUnnamedIndex(Header, Sample) ? [""] : Array.Empty<string>(), .. Header.Cells.Select(OnOneLine)];
    }

    public char Separator { get; }

    public SampleRow? Header { get; }

    /// <summary>The first rows of data.</summary>
    public List<SampleRow> Sample { get; }

    /// <summary>Empty for a column without a name.</summary>
    public string[] Names { get; }

    public bool MayHoldDecimalCommas => text.Contains(Separator == ',' ? '"' : ',');

    /// <summary>Whether each row has one cell more than the header, and starts with a name of its own, as R writes.</summary>
    public static bool HasUnnamedIndex(SampleRow header, List<SampleRow> rows) =>
        rows.All(row => row.Count == header.Count + 1)
        && rows.Any(row => row.Cells.Length > header.Cells.Length)
        && rows.DistinctBy(row => row[0]).Count() == rows.Count
        && (rows.All(row => Label.IsWholeNumber(row[0])) || header.Roles > 0)
        && header.Cells.Any(name => ColumnNames.HasRole(name) || ColumnNames.SplitNumbered(name) is not null);

    public IEnumerable<string> SampleOf(int column) => Sample.Select(row => row[column]);

    /// <summary>The rows of data; one cursor, moved on. The header is skipped where it comes again, as in joined files.</summary>
    public IEnumerable<RowCursor> Rows()
    {
        using var row = new RowCursor(text, Separator, Sample[0].Line, context);
        int[] unnamed = [.. Enumerable.Range(0, Names.Length).Where(c => c > 0 && Header is not null && Names[c].Length == 0)];
        int[] blank = [.. unnamed.Where(c => SampleOf(c).All(cell => cell.Length == 0))];
        while (row.MoveNext())
        {
            if (Header is not null && RepeatsHeader(row, Header))
                continue;
            if (Header is not null && (row.Width > Names.Length || Array.Exists(blank, c => !row[c].IsEmpty)))
            {
                throw row.Place.Error(
                    "has a cell in a column that the header does not name. Name it, " +
                    "or put quotes around a cell that holds the separator.");
            }

            yield return row;
        }
    }

    private static bool RepeatsHeader(RowCursor row, SampleRow header) =>
        row.Width == header.Cells.Length
        && header.Texts.Length > 0
        && header.Cells.Index().All(cell => row.Text(cell.Index) == cell.Item);

    private static string OnOneLine(string name) => name.ReplaceLineEndings(" ");

    private List<SampleRow> ReadSample(int firstLine)
    {
        var rows = new List<SampleRow>();
        using var cursor = new RowCursor(text, Separator, firstLine, context);
        for (
            int cells = 0;
            rows.Count < SampledRows && (cells < SampledCells || rows.Count < 8) && cursor.MoveNext();
            cells += cursor.Width)
        {
            DataLimits.CheckShape(cursor.Width - 1, 1, cursor.Place);
            rows.Add(new(cursor));
        }

        return rows.Count > 0
            ? rows
            : throw context.File.Error("holds no series. Check that the data were saved, and any --header-line.");
    }
}
