using Naed.Basics;

namespace Naed.Data;

/// <summary>Finds the labels of a wide table in which no column is named for them, and doubts the result.</summary>
internal static class LabelColumnGuess
{
    private const int RowsToJudge = 8;
    private const string Settle =
        "Give ReadOptions.NoLabels if the file has none, or name their column with ReadOptions.LabelColumn";

    public static int? Choose(Table table, Columns columns, ReadContext context)
    {
        int[] free = [.. columns.Free];
        if (free.Length == 0)
            return null;
        if (table.Header is not null && !free.All(c => ColumnNames.IsMadeUp(table.Names[c])))
            return columns.FreeNamed(["y"]) is [int y] && columns.FreeNamed(["x"]) is [] ? y : null;
        int first = free.FirstOrDefault(c => table.SampleOf(c).Any(cell => cell.Length > 0), free[0]), last = free[^1];
        if (context.Options.Format == DataFormat.Ucr || table.SampleOf(first).Any(SampleRow.IsText))
            return first;
        if (table.Sample.Count > 1 && table.SampleOf(last).All(SampleRow.IsText))
        {
            context.Warn(
                "label column",
                columns.Place,
                "the text in the last column is read as the labels. Confirm that with ReadOptions.LabelColumn = \"last\".");
            return last;
        }

        if (IsWhole(table, last)
            && free[1..].Any(c => HasFractions(table, c))
            && (!IsWhole(table, first) || table.SampleOf(last).Distinct().Count() > 1))
        {
            const string Doubt = "the last column holds whole numbers, which may be the labels.";
            if (!IsWhole(table, first))
                throw columns.Place.Error($"{Doubt} {Settle} last.");
            if (table.Sample.Count >= RowsToJudge)
                context.Warn("label column", columns.Place, $"{Doubt} The first is used; ReadOptions.LabelColumn settles it.");
        }

        return table.Header is null || IsWhole(table, first) ? first : null;
    }

    /// <summary>Numbers that were guessed to be labels must look like classes, not like samples or row numbers.</summary>
    public static void Verify(List<(Series Series, int Line)> rows, int column, ReadContext context)
    {
        string[] labels = [.. rows.Select(row => row.Series.Label ?? "")];
        if (context.Options.Format == DataFormat.Ucr || labels.Any(SampleRow.IsText) || !labels.Any(SampleRow.IsNumeric))
            return;
        string settle = $"{Settle} {column + 1}.";
        int fraction = Array.FindIndex(labels, label => label.Length > 0 && !double.IsInteger(SampleRow.Value(label)));
        if (fraction >= 0)
        {
            // Many rows of few values are more likely one recording.
            bool tall = rows.Count > 2 * rows[0].Series.Length + 2;
            throw context.Line(rows[fraction].Line).Error(
                $"{Wording.Quote(labels[fraction])} may be a label or a first value. " +
                (tall ? "Give ReadOptions.Format = DataFormat.LongCsv if each row is one sample of a recording. If it is a " +
                    $"series: {settle}" : settle));
        }

        int classes = labels.Select(LabelText.Key).Distinct().Count();
        bool wholeValues = rows.All(row => double.IsNaN(row.Series[0, 0]) || double.IsInteger(row.Series[0, 0]));
        bool fewRepeat = rows.Count >= RowsToJudge && classes > rows.Count * 0.75;
        if (fewRepeat && wholeValues)
        {
            throw context.File.Error(
                $"column {column + 1} has {classes} different numbers in {rows.Count} rows, " +
                "so it may hold values or row numbers. " +
                $"{settle} Leave out row numbers with ReadOptions.IgnoreColumns.");
        }

        if (classes == 1 || fewRepeat || (wholeValues && (classes > rows.Count / 2 || ResembleSamples(rows))))
        {
            context.Warn(
                "label column",
                context.File,
                $"column {column + 1} is read as the labels, but may be values or row numbers. {settle}");
        }
    }

    // Counts from a converter: the first number of a row is as close to the second as the second is to the third.
    private static bool ResembleSamples(List<(Series Series, int Line)> rows)
    {
        Series[] series =
        [
            .. rows.Select(row => row.Series).Where(one => one.Length > 1 && double.IsFinite(one[0, 0] + one[1, 0])),
        ];
        double[] labels = Array.ConvertAll(series, one => SampleRow.Value(one.Label ?? ""));
        bool countFromStart = labels.Distinct().Order().ToArray() is [-1 or 0 or 1, ..] sorted && sorted[^1] <= sorted.Length;
        return series.Length >= RowsToJudge
            && !countFromStart
            && series.Zip(labels).Sum(row => Math.Abs(row.Second - row.First[0, 0]))
                <= 3 * series.Sum(one => Math.Abs(one[0, 0] - one[1, 0]));
    }

    private static bool HasFractions(Table table, int column) =>
        table.SampleOf(column).Select(SampleRow.Value).Any(value => double.IsFinite(value) && !double.IsInteger(value));

    private static bool IsWhole(Table table, int column) => table.SampleOf(column).Select(SampleRow.Value).All(double.IsInteger);
}
