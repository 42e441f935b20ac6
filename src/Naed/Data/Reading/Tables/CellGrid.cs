using System.Globalization;

namespace Naed.Data;

/// <summary>A table whose file gives each cell a type. Numbers stay numbers; dates are kept in their exact ISO form.</summary>
internal sealed class CellGrid(ReadContext context) : ICells
{
    private const long LargestExact = 1L << 53;
    private const int BytesAtOnce = 1 << 16;

    private readonly List<(List<double> Numbers, List<string?> Texts)> columns = [];
    private readonly List<int> lines = [];
    private long unspent;

    /// <summary>The line that names the columns, if the format has one.</summary>
    public int? HeaderLine { get; init; }

    public int Lines => lines.Count;

    public bool MayHoldDecimalCommas { get; private set; }

    public bool HasNumbers { get; private set; }

    /// <summary>Adds an empty row that stands on a line of the file, and gives its index.</summary>
    public int AddRow(int line)
    {
        Spend(sizeof(int));
        lines.Add(line);
        return lines.Count - 1;
    }

    public void AddRow(int line, IEnumerable<object?> cells)
    {
        int row = AddRow(line);
        foreach (var (column, cell) in cells.Index())
            Set(row, column, cell);
    }

    public void Set(int row, int column, double value)
    {
        if (double.IsInfinity(value))
            Set(row, column, Csv.Number(value));
        else
            Put(Column(column).Numbers, row, value, double.NaN);
        HasNumbers = true;
    }

    /// <summary>A float means its shortest decimal, so that times such as 0.1 stay even.</summary>
    public void Set(int row, int column, float value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        Set(row, column, NumberText.TryParsePlain(digits[..length], '.', out double number) ? number : value);
    }

    /// <summary>An identifier too long for a double keeps its digits.</summary>
    public void Set(int row, int column, long value)
    {
        if (value is > -LargestExact and < LargestExact)
            Set(row, column, (double)value);
        else
            Set(row, column, value.ToString(CultureInfo.InvariantCulture));
    }

    public void Set(int row, int column, string text)
    {
        if ((text = text.ReplaceLineEndings(" ").Trim()).Length == 0)
            return;
        Spend(text.Length);
        Put(Column(column).Texts, row, text, null);
        MayHoldDecimalCommas |= text.Contains(',');
        HasNumbers = HasNumbers || NumberText.IsNumber(text) || ListReader.IsList(text);
    }

    public void Set(int row, int column, object? value)
    {
        if (value is double number)
            Set(row, column, number);
        else if (value is long or int)
            Set(row, column, Convert.ToInt64(value, CultureInfo.InvariantCulture));
        else if (value is TimeSpan span)
            Set(row, column, span.TotalSeconds);
        else if (value is DateTime date)
            Set(row, column, date.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture));
        else if (value is not null)
            Set(row, column, Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");
    }

    public RowCursor Open(int firstLine, ReadContext context) => new Cursor(this, firstLine, context);

    private (List<double> Numbers, List<string?> Texts) Column(int column)
    {
        while (columns.Count <= column)
            columns.Add(([], []));
        return columns[column];
    }

    private void Put<T>(List<T> cells, int row, T value, T empty)
    {
        Spend(sizeof(double) * Math.Max(0L, row + 1 - cells.Count));
        while (cells.Count <= row)
            cells.Add(empty);
        cells[row] = value;
    }

    private void Spend(long bytes)
    {
        if ((unspent += bytes) < BytesAtOnce)
            return;
        context.Budget.SpendBytes(unspent, context.File, "unpacked byte");
        unspent = 0;
    }

    private sealed class Cursor(CellGrid grid, int firstLine, ReadContext context) : RowCursor(context)
    {
        // A table of nothing but typed numbers has no blank lines between recordings.
        private readonly bool emptyIsGap =
            grid.HeaderLine is not null && (grid.columns.Count == 1 || grid.columns.TrueForAll(own => own.Texts.Count <= 1));
        private int row = grid.lines.Count(line => line < firstLine) - 1;

        public override ReadOnlySpan<char> this[int column] => Text(column);

        public override bool MoveNext()
        {
            for (Count = grid.columns.Count; ++row < grid.lines.Count;)
            {
                Width = Count;
                while (Width > 0 && double.IsNaN(Number(Width - 1)) && Stored(Width - 1) is null)
                    Width--;
                if (Width == 0 && !emptyIsGap)
                    continue;
                Width = Width == 0 ? Count : Width;
                (AfterBlank, Line) = (Line > 0 && grid.lines[row] > Line + 1, grid.lines[row]);
                return true;
            }

            return false;
        }

        public override string Text(int column) => Stored(column) ?? Csv.Number(Number(column));

        public override double Number(int column) =>
            column < Count && grid.columns[column].Numbers is var numbers && row < numbers.Count ? numbers[row] : double.NaN;

        public override void Dispose()
        {
        }

        private string? Stored(int column) =>
            column < Count && grid.columns[column].Texts is var texts && row < texts.Count ? texts[row] : null;
    }
}
