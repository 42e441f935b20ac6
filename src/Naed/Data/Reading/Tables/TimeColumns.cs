namespace Naed.Data;

/// <summary>Finds a table's time column, and the other clocks and counters, which are no channels.</summary>
internal static class TimeColumns
{
    private const int RowsToJudge = 8;

    public static void Take(Table table, Columns columns, ReadContext context)
    {
        if (columns.Time is null && columns.FreeNamed(["date"]) is [int date] && columns.FreeNamed(["time"]) is [int time]
            && DateText.IsDate($"{table.Sample[0][date]} {table.Sample[0][time]}"))
        {
            (columns.Time, columns.Clock) = (columns.Take(date), columns.Take(time));
        }

        columns.Time = columns.TakeByName(ColumnNames.Time, columns.Time, "ReadOptions.TimeColumn");
        columns.Time ??= columns.TakeByName(ColumnNames.TimeIfAlone, null, "ReadOptions.TimeColumn");
        if (columns.Time is null
            && (
                context.Options.Format is null
                || (table.Header is not null && context.Options.Format is DataFormat.LongCsv or DataFormat.Columns)))
        {
            columns.Time = columns.Take(table.Header is null ? Unnamed(table, columns, context) : Named(table, columns));
        }

        columns.Time = columns.TakeByName(ColumnNames.Counter, columns.Time, "ReadOptions.TimeColumn");
        if (table.Header is null && columns is { Time: 2, Group: null, Series: [] } && columns.Free.Take(2).SequenceEqual([0, 1]))
            TakeUnnamedPerson(table, columns, context);
    }

    public static void LeaveOutOthers(Table table, Columns columns, ReadContext context)
    {
        foreach (int c in columns.Spare.Where(c => table.Header is not null && columns.Free.Count() > 1))
        {
            bool clock = table.SampleOf(c).All(DateText.IsDate) || (ColumnNames.MayBeClock(table.Names[c]) && Rises(table, c));
            if (!clock && !(ColumnNames.MayCountRows(table.Names[c]) && CountsRows(table, c)))
                continue;
            columns.Take(c);
            columns.LeftOutNumbers = true;
            context.Warn(
                $"column {c}",
                columns.Place,
                $"the column {columns.Describe(c)} is {(clock ? "a second clock" : "a count of the rows")}, and is left out. " +
                $"Confirm that with ReadOptions.IgnoreColumns = [{columns.AsOption(c)}].");
        }
    }

    public static double? SecondsPerUnit(Table table, Columns columns) =>
        columns.Time is { } time ? TimeUnits.OfName(table.Units?[time] ?? "") ?? TimeUnits.OfName(table.Names[time]) : null;

    /// <summary>Whether the column goes up from row to row, but for standing still and starting again.</summary>
    public static bool Rises(Table table, int column) => table.SampleOf(column).All(DateText.IsDate)
        || (Steps(table, column) is var steps && !steps.Contains(double.NaN)
            && steps.Count(step => step > 0) is > 0 and int rises && steps.Count(step => step < 0) <= rises / 2
            && (steps.Length < RowsToJudge || steps.Count(step => step < 0) <= steps.Length / 3));

    public static bool RisesEvenly(Table table, int column) =>
        Steps(table, column) is { Length: >= RowsToJudge } steps && IsEven(steps);

    public static bool CountsRows(Table table, int column) =>
        Steps(table, column) is { Length: >= 3 } steps && 3 * steps.Count(step => step == 1) >= 2 * steps.Length;

    private static double[] Steps(Table table, int column)
    {
        double[] values = [.. table.SampleOf(column).Select(SampleRow.Value)];
        return [.. values.Zip(values.Skip(1), (earlier, later) => later - earlier)];
    }

    private static int? Named(Table table, Columns columns)
    {
        // One row for each series, with a date beside its samples, is no recording.
        if (ColumnNames.AreNumberedSamples([.. columns.Free.Select(c => table.Names[c])]) && table.Units is null
            && !(columns.Free.Count() <= RowLayout.MostChannels && IsEven(Steps(table, columns.Free.First()))))
        {
            return null;
        }

        foreach (int c in columns.Spare.Where(c => columns.Free.Count() > 1))
        {
            bool stated = table.Units is not null && TimeUnits.OfName(table.Units[c]) is not null;
            if (!(stated || ColumnNames.MayBeClock(table.Names[c])) || !Rises(table, c))
                continue;
            columns.LeftOutNumbers = true;
            return c;
        }

        return null;
    }

    // Without a header, a column of dates, or one that rises evenly, first or after a person and a label.
    private static int? Unnamed(Table table, Columns columns, ReadContext context)
    {
        int[] free = [.. columns.Free];
        int position = Array.FindIndex(free, c => !table.SampleOf(c).All(SampleRow.IsText));
        bool innerText = free.Length > 3 && table.SampleOf(free[1]).All(SampleRow.IsText) && position == 0;
        position = innerText && !IsEven(Steps(table, free[0])) ? 2 : position;
        if (position < 0 || position == free.Length - 1 || free.Length == context.Options.ModelChannels.Count)
            return null;

        // Labels are whole numbers, so fractions need less proof. Whole steps of 1 are more often row numbers or classes.
        int column = free[position];
        double[] steps = Steps(table, column);
        bool fractions = position == 0 && table.SampleOf(column).Any(cell => !IsWhole(cell));
        bool enough = innerText || (fractions && steps.Length >= 3)
            || (context.ExpectsRecording && steps.Length >= RowsToJudge)
            || (position == 0 && steps.Length >= RowsToJudge && steps[0] != 1);
        if (!table.SampleOf(column).All(DateText.IsDate)
            && !(enough && IsEven(steps) && free.Length <= 4 * RowLayout.MostChannels))
        {
            return null;
        }

        context.Warn(
            "time column",
            columns.Place,
            $"column {column + 1} rises evenly, so it is read as the time, and each row as a sample. " +
            $"Confirm that with ReadOptions.TimeColumn = \"{column + 1}\".");
        columns.LeftOutNumbers = true;
        return column;
    }

    private static void TakeUnnamedPerson(Table table, Columns columns, ReadContext context)
    {
        if (!table.SampleOf(0).All(IsWhole) || !table.SampleOf(1).All(SampleRow.IsText))
            return;
        columns.Group = columns.Take(0);
        context.Warn(
            "column 0",
            columns.Place,
            "column 1 is read as whose recording it is. Confirm that with ReadOptions.GroupColumn = \"1\".");
    }

    private static bool IsWhole(string cell) => double.IsInteger(SampleRow.Value(cell));

    // A third of the steps may be jumps from one recording to the next, in a table so short that they count.
    private static bool IsEven(double[] steps)
    {
        double typical = steps.Order().ElementAtOrDefault(steps.Length / 2);
        int even = steps.Count(step => Math.Abs(step - typical) <= 0.3 * typical);
        return typical > 0
            && !steps.Contains(double.NaN)
            && even >= (steps.Length < RowsToJudge ? steps.Length : 0.65 * steps.Length);
    }
}
