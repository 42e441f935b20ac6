namespace Naed.Data;

/// <summary>The cells of any format, with the header found.</summary>
internal sealed class Table
{
    private const int SampledRows = 100;
    private const int LongestPreamble = 500;
    private const int SampledCells = 20_000;

    private readonly ICells cells;
    private readonly Column?[] profiles;
    private readonly ReadContext context;

    public Table(ICells cells, int firstLine, ReadContext context)
    {
        (this.cells, this.context) = (cells, context);
        (Header, Units, Sample) = HeaderFinder.Find(ReadSample(firstLine), cells is TextCells { Separator: ' ' }, context);
        Sample =
        [
            Sample[0],
            .. Sample.Skip(1).Where(row => !IsComment(row[0], row.Numbers.Length > 0 && row.Count >= Sample[0].Count)),
        ];
        var remarks = new Remarks(cells, (Header ?? Sample[0]).Line, context);
        (Header, Rate) = (Header ?? remarks.Header(Sample[0].Cells.Length), remarks.Rate);
        context.Note("header", Header is null ? "none" : $"line {Header.Line}");
        Names = Header is null
            ? [.. Enumerable.Repeat("", Sample.Max(row => row.Cells.Length))]
            : [.. HasUnnamedIndex(Header, Sample) ? [""] : Array.Empty<string>(), .. Header.Cells.Select(OnOneLine)];
        profiles = new Column?[Names.Length];
    }

    /// <summary>The samples in a second, if a line above the table states them.</summary>
    public double? Rate { get; }

    public SampleRow? Header { get; }

    public SampleRow? Units { get; }

    /// <summary>The first rows of data.</summary>
    public List<SampleRow> Sample { get; }

    /// <summary>Empty for a column without a name.</summary>
    public string[] Names { get; }

    /// <inheritdoc cref="TextFile.OpenLine"/>
    public int OpenLine => (cells as TextCells)?.Text.OpenLine ?? 0;

    /// <summary>About as many as there are rows to read.</summary>
    public int Lines => field > 0 ? field : field = context.Limit(cells.Lines, Names.Length);

    public ICells Cells => cells;

    /// <summary>A column's first rows.</summary>
    public Column this[int column] => profiles[column] ??= new(Names[column], [.. SampleOf(column)]);

    public static Table OfText(TextFile text, ReadContext context)
    {
        var (separator, firstLine) = SeparatorFinder.Find(text, context);
        return new(new TextCells(text, separator), firstLine, context);
    }

    /// <summary>Whether each row has one cell more than the header, and starts with a name of its own, as R writes.</summary>
    public static bool HasUnnamedIndex(SampleRow header, List<SampleRow> rows) =>
        rows.All(row => row.Count == header.Count + 1)
        && rows.Any(row => row.Cells.Length > header.Cells.Length)
        && rows.DistinctBy(row => row[0]).Count() == rows.Count
        && (rows.All(row => LabelText.IsWholeNumber(row[0])) || header.Roles > 0)
        && header.Cells.Any(name => ColumnNames.HasRole(name) || ColumnNames.SplitNumbered(name) is not null);

    public IEnumerable<string> SampleOf(int column) => Sample.Select(row => row[column]);

    /// <summary>
    /// The rows of data; one cursor, moved on. Comments are skipped, and so is the header where it comes again.
    /// </summary>
    public IEnumerable<RowCursor> Rows()
    {
        using var row = cells.Open(Sample[0].Line, context);
        int[] unnamed = [.. Enumerable.Range(0, Names.Length).Where(c => c > 0 && Header is not null && Names[c].Length == 0)];
        int[] blank = [.. unnamed.Where(c => SampleOf(c).All(cell => cell.Length == 0))];
        for (int left = context.Tryout is null ? int.MaxValue : Lines; left > 0 && row.MoveNext(); left--)
        {
            bool mayBeRemark = double.IsNaN(row.Number(0));
            if (mayBeRemark && Header is not null && RepeatsHeader(row, Header))
                continue;
            if (mayBeRemark && row.Line > Sample[0].Line && row[0] is ['#' or '%' or '/', ..]
                && IsComment(row[0], LooksLikeData(row)))
            {
                continue;
            }

            if (Header is not null && (row.Width > Names.Length || HasCell(row, blank)))
            {
                throw row.Place.Error(
                    "has a cell in a column that the header does not name. Name it, " +
                    "or put quotes around a cell that holds the separator.");
            }

            yield return row;
        }
    }

    /// <summary>Whether any two rows agree in these columns.</summary>
    public bool Repeats(List<int> columns)
    {
        var seen = new HashSet<string>();
        return Rows().Any(row => !seen.Add(string.Join('\n', columns.Select(row.Text))));
    }

    /// <summary>Whether each of several values of the one column goes with one value of the other, and no other does.</summary>
    public bool GoTogether(int one, int other)
    {
        var values = new Dictionary<string, string>();
        var lookup = values.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var row in Rows())
        {
            if (!lookup.TryGetValue(row[other], out string? value))
                lookup[row[other]] = row[one].ToString();
            else if (!row[one].SequenceEqual(value))
                return false;
        }

        return values.Count > 1 && values.Values.Distinct().Count() == values.Count;
    }

    private static bool HasCell(RowCursor row, int[] columns)
    {
        foreach (int c in columns)
        {
            if (!row[c].IsEmpty)
                return true;
        }

        return false;
    }

    // A label or a series' name may begin with # too, but its row is then as full as the others.
    private static bool IsComment(ReadOnlySpan<char> first, bool looksLikeData) =>
        first is ['#' or '%', ..] or ['/', '/', ..] && !NumberText.IsMissing(first) && !looksLikeData;

    private bool LooksLikeData(RowCursor row) =>
        new SampleRow(row) is { Numbers.Length: > 0 } own && own.Count >= Sample[0].Count;

    private static bool RepeatsHeader(RowCursor row, SampleRow header)
    {
        bool same = row.Width == header.Cells.Length && header.Texts.Length > 0;
        for (int c = row.Width - 1; same && c >= 0; c--)
            same = row[c].SequenceEqual(header[c]) || (row[c].ContainsAny('"', '\'') && row.Text(c) == header[c]);
        return same;
    }

    private static string OnOneLine(string name) => Remarks.WithoutKey(name).ReplaceLineEndings(" ");

    private List<SampleRow> ReadSample(int firstLine)
    {
        var rows = new List<SampleRow>();
        int textRows = 0;
        using var cursor = cells.Open(firstLine, context);
        for (
            int seen = 0;
            rows.Count < SampledRows + textRows && (seen < SampledCells || rows.Count < 8) && cursor.MoveNext();
            seen += cursor.Width)
        {
            DataLimits.CheckShape(cursor.Width - 1, 1, cursor.Place);
            rows.Add(new(cursor));

            // An instrument's settings may fill many lines.
            textRows +=
                textRows == rows.Count - 1 && cursor.Width <= 4 && SampleRow.IsText(rows[^1][0]) && textRows < LongestPreamble
                    ? 1
                    : 0;
        }

        return rows.Count > 0
            ? rows
            : throw context.File.Error("holds no series. Check that the data were saved, and any ReadOptions.HeaderLine.");
    }
}
