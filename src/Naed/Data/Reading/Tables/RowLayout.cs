namespace Naed.Data;

/// <summary>Whether each row of a table is a sample or a series.</summary>
/// <param name="RowsAreSamples">The answer.</param>
/// <param name="IsGuess">Whether only the table's shape gave it.</param>
internal readonly record struct RowLayout(bool RowsAreSamples, bool IsGuess = false)
{
    public const string Settle =
        "Give ReadOptions.Format = DataFormat.WideCsv if each row is a series, or ReadOptions.Format = DataFormat.LongCsv if " +
        "it is a sample.";

    /// <summary>More unnamed columns than this are taken for samples, unless the rows run on from each other.</summary>
    public const int MostChannels = 16;

    private const int RowsToCompare = 16;

    public static RowLayout Of(Table table, Columns columns, ReadContext context)
    {
        if (context.Options.Format is { } format)
            return new(format is DataFormat.LongCsv or DataFormat.Columns);
        if (columns.Time is not null)
            return new(true);
        int[] free = [.. columns.Free.Where(c => !table.SampleOf(c).All(SampleRow.IsText))];
        string[] names = Array.ConvertAll(free, c => table.Names[c]);
        bool numbered = names.Count(name => ColumnNames.SplitNumbered(name) is not null) > 1;
        if (numbered && columns.FreeNamed(ColumnNames.WideChannel) is [_])
            return new(false);
        if (columns.Series.Count > 0)
            return new(HasRepeats(table, columns, numbered && !ColumnNames.AreSensors(names)));

        // Beside a target, a few columns are inputs; unless they count time from 0, as no set of sensors does.
        bool areInputs = names is not ["t0", "t1", ..] && free.Length <= MostChannels;
        if (columns.Targets.Length > 0 && areInputs && (free.Length <= 4 || RunsOn(table, columns.Targets)))
            return new(true);
        if (!numbered && free is [int first, int second, _, ..] && LooksLikeSeriesAndTime(table, first, second))
        {
            throw columns.Place.Error(
                $"the columns {columns.Describe(first)} and {columns.Describe(second)} look like a series and its times. " +
                "Name them with ReadOptions.SeriesColumn and ReadOptions.TimeColumn, or give ReadOptions.Format = " +
                "DataFormat.WideCsv if each row is a series.");
        }

        if (table.Names.Length == 1 && !context.ExpectsRecording && !context.LabelsElsewhere)
        {
            throw columns.Place.Error(
                "has only one column. Give ReadOptions.Format = DataFormat.LongCsv if it is one series, or else check " +
                "ReadOptions.Separator.");
        }

        return table.Header is null || ColumnNames.AreNumberedSamples(names)
            ? ByShape(table, columns, free, context)
            : ByNames(table, columns, free, context);
    }

    private static RowLayout ByNames(Table table, Columns columns, int[] free, ReadContext context)
    {
        string[] names = Array.ConvertAll(free, c => table.Names[c]);
        if (SampleColumns.ByStem(columns, free) is { } stems && (stems[0].Columns.Length > 4 || !context.ExpectsRecording))
            return new(stems[0].Columns.Length <= 4 && LabelsComeInRuns(table, columns) && RunsOn(table, free));
        if (context.ExpectsRecording || names.Length == 1)
            return new(table.Sample.Count > 1 || context.ExpectsRecording);
        bool likeSamples = ColumnNames.AreSensors(names) || RunsOn(table, free) || HasBlocks(table);
        bool samples = likeSamples && LabelsComeInRuns(table, columns);
        if (samples)
            Tell(true, columns, context);
        return new(samples);
    }

    private static RowLayout ByShape(Table table, Columns columns, int[] free, ReadContext context)
    {
        if (free.Length == 1 && (context.ExpectsRecording || context.LabelsElsewhere))
            return new(true);
        if (!context.ExpectsRecording)
        {
            if (table.Header is not null
                && free.Length <= MostChannels
                && LabelsComeInRuns(table, columns)
                && RunsOn(table, free))
            {
                Tell(false, columns, context);
            }

            return new(false);
        }

        bool tall = table.Sample.Count > free.Length;
        bool samples = context.RowsAreSamples
            ?? (context.Options.Remembered.RowsAreSamples == true && free.Length == context.Options.ModelChannels.Count ? true
                : tall && LabelsComeInRuns(table, columns)
                    && (free.Length <= MostChannels || (context.Options.EachSample && table.Header is not null)
                    || RunsOn(table, free)));
        if (context is { Options.ModelChannels.Count: 0, RowsAreSamples: null } && (samples || free.Length <= 4 * MostChannels))
            Tell(samples, columns, context);
        return new(samples, IsGuess: true);
    }

    private static void Tell(bool samples, Columns columns, ReadContext context) => context.Warn(
        "layout",
        columns.Place,
        samples
            ? "each row is read as one sample of a recording. If it is a whole series, give ReadOptions.Format = " +
                "DataFormat.WideCsv."
            : "each row is read as a whole series. If it is one sample of a recording, give ReadOptions.Format = " +
                "DataFormat.LongCsv.");

    private static bool HasRepeats(Table table, Columns columns, bool numberedSamples)
    {
        var seen = new HashSet<string>();
        bool repeats = table.Rows().Any(row => !seen.Add(string.Join('\n', columns.Series.Select(row.Text))));
        return repeats && numberedSamples
            ? throw columns.Place.Error(
                $"has several rows for one series, but no time column. {Settle} If each row is a channel, name its " +
                "column 'channel'.")
            : repeats;
    }

    private static bool HasBlocks(Table table) =>
        table.Sample.Skip(1).Count(row => row.AfterBlank) is > 0 and int blanks && 2 * blanks < table.Sample.Count;

    // Read as samples, rows whose label changes each time would be series of one sample.
    private static bool LabelsComeInRuns(Table table, Columns columns)
    {
        int? label = columns.Label
            ?? columns.Free.Cast<int?>().FirstOrDefault(c => table.SampleOf(c!.Value).All(SampleRow.IsText));
        int changes = label is { } c
            ? table.SampleOf(c).Zip(table.SampleOf(c).Skip(1)).Count(pair => pair.First != pair.Second)
            : 0;
        return table.Sample.Count >= 2 * (changes + 1);
    }

    /// <summary>Whether, in most columns, a row is far closer to the next than to the one eight rows on.</summary>
    private static bool RunsOn(Table table, int[] free)
    {
        bool Smooth(int column)
        {
            double[] values = [.. table.SampleOf(column).Select(SampleRow.Value).Where(double.IsFinite)];
            double Change(int lag) => values.Zip(values.Skip(lag), (a, b) => Math.Abs(a - b)).Average();
            return values.Length >= RowsToCompare && Change(1) < 0.5 * Change(8);
        }

        return 2 * free.Count(Smooth) > free.Length;
    }

    /// <summary>Whether, wherever the first column repeats, the second takes the same step up from a start that recurs.</summary>
    private static bool LooksLikeSeriesAndTime(Table table, int first, int second)
    {
        double[][] runs =
        [
            .. table.Sample.GroupBy(row => row[first], row => SampleRow.Value(row[second])).Select(run => run.ToArray()),
        ];
        double[] steps = [.. runs.SelectMany(run => run.Zip(run.Skip(1), (earlier, later) => later - earlier))];
        return steps.Length >= 4 && steps.All(step => step > 0 && Math.Abs(step - steps[0]) <= 0.01 * steps[0])
            && runs.All(run => run[0] == runs[0][0]);
    }
}
