using Naed.Basics;

namespace Naed.Data;

/// <summary>Finds the labels of a wide table in which no column is named for them, and doubts the result.</summary>
internal static class LabelColumnGuess
{
    private const double Apart = 3;
    private const string Settle = "Give ReadOptions.NoLabels, or name the labels with ReadOptions.LabelColumn.";

    public static Rival None { get; } = Advice.NoLabels.If("the file has no labels");

    public static int? Choose(Table table, Columns columns, ReadContext context)
    {
        int[] free = [.. columns.Free];
        if (free.Length == 0 || (table.Header is not null && !free.All(c => ColumnNames.IsMadeUp(table.Names[c]))))
            return columns.FreeNamed(["y"]) is [int y] && columns.FreeNamed(["x"]) is [] ? y : null;
        int first = free.FirstOrDefault(c => !table[c].IsEmpty, free[0]), last = free[^1];
        if (context.Options.Format == DataFormat.Ucr || table[first].Cells.Any(SampleRow.IsText))
            return first;
        if (table.Sample.Count > 1 && table[last].IsText)
            return columns.Guess(last, Role.Label, "is the last and holds text, which is read as the labels");
        if (table[last].IsWhole && (free[1..].Any(c => table[c].HasFractions) || Apartness(table, [.. free.Reverse()]) > Apart))
        {
            var inLast = Advice.Column(Role.Label, "last").If("the last column", Role.Label);
            if (!table[first].IsWhole)
            {
                throw columns.Ask(
                    "the last column holds whole numbers, which may be the labels.", Settle, inLast, None, RowLayout.Long);
            }

            if (table[last].Distinct > 1 && table.Sample.Count >= Column.RowsToJudge)
            {
                return Apartness(table, free) >= Apartness(table, [.. free.Reverse()]) || free.Any(c => table[c].HasFractions)
                    ? columns.Guess(first, Role.Label, "is read as the labels, though the last holds whole numbers too", inLast)
                    : columns.Guess(last, Role.Label,
                        "is the last and stands apart from the samples, so it is read as the labels",
                        columns.As(Role.Label, first), None);
            }
        }

        return table.Header is null || table[first].IsWhole ? first : null;
    }

    /// <summary>Numbers that were guessed to be labels must look like classes, not like samples or row numbers.</summary>
    public static void Verify(Table table, Columns columns, List<(Series Series, int Line)> rows, ReadContext context)
    {
        string[] labels = [.. rows.Select(row => row.Series.Label ?? "")];
        if (context.Options.Format == DataFormat.Ucr || labels.Any(SampleRow.IsText) || !labels.Any(SampleRow.IsNumeric))
            return;
        int column = columns.Label!.Value, classes = labels.Select(LabelText.Key).Distinct().Count();
        int last = columns.Free.LastOrDefault(column);
        Rival?[] rivals =
        [
            rows.Count > rows[0].Series.Length ? RowLayout.Long : null,
            last > column && table[last].IsWhole ? columns.As(Role.Label, last) : null,
            None,
            columns.As(Role.Target, column),
        ];
        if (Array.FindIndex(labels, label => label != "" && !double.IsInteger(SampleRow.Value(label))) is >= 0 and int odd)
        {
            throw OpenQuestion.Ask(context.Line(rows[odd].Line), $"{Wording.Quote(labels[odd])} may be a label or a first value.",
                rivals.Append(columns.As(Role.Label, column)).OfType<Rival>(), Settle);
        }

        bool counts = rows.TrueForAll(row => double.IsNaN(row.Series[0, 0]) || double.IsInteger(row.Series[0, 0]));
        bool fewRepeat = rows.Count >= Column.RowsToJudge && classes > rows.Count * 0.75;
        if (fewRepeat && counts)
        {
            throw columns.Ask(
                $"column {column + 1} has {classes} different numbers in {rows.Count} rows, so it may hold " +
                "values or row numbers.",
                Settle, [.. rivals, columns.As(Role.Ignored, column)]);
        }

        // Classes are usually numbered from the start; counts from a converter are as close to the samples as those are.
        bool numbered = labels.Select(SampleRow.Value).Distinct().Order().ToArray() is [-1 or 0 or 1, ..] all
            && all[^1] <= classes;
        bool likeSamples = rows.Count >= Column.RowsToJudge && !numbered && Apartness(table, [column, .. columns.Free]) <= Apart;
        if (classes == 1 || fewRepeat || (counts && (classes > rows.Count / 2 || likeSamples)))
            columns.Guess(column, Role.Label, "is read as the labels, but may be values or row numbers", rivals);
    }

    // How many times further a column of few values is from the second than that is from the third.
    private static double Apartness(Table table, int[] columns) =>
        columns is [int a, int b, int c, ..] && 2 * table[a].Distinct <= table.Sample.Count
            ? Column.Distance(table[a].Values, table[b].Values) / Column.Distance(table[b].Values, table[c].Values)
            : 0;
}
