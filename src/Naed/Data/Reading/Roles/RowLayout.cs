namespace Naed.Data;

/// <summary>Decides whether each row of a table is a sample or a series.</summary>
internal sealed class RowLayout(Table table, Columns columns, ReadContext context)
{
    /// <summary>More unnamed columns than this are taken for samples, unless the rows run on from each other.</summary>
    public const int MostChannels = 16;

    private readonly int[] free = [.. columns.Free.Where(c => !table[c].IsText)];

    public static Rival Wide { get; } = Advice.Format(DataFormat.WideCsv).If("each row is a whole series");

    public static Rival Long { get; } = Advice.Format(DataFormat.LongCsv).If("each row is one sample of a recording");

    /// <summary>Whether only the table's shape gave the answer.</summary>
    public bool IsGuess { get; private set; }

    private bool RunsOn => 2 * free.Count(c => table[c].RunsOn) > free.Length;

    // Read as samples, rows whose label changes each time would be series of one sample.
    private bool LabelsComeInRuns => (columns.Label ?? columns.Free.Except(free).Cast<int?>().FirstOrDefault()) is var label
        && table.Sample.Count >= 2 * (1 + (label is { } c ? table[c].Changes : 0));

    public bool HasSamplesInRows()
    {
        if (context.Options.Format is not null || columns.Time is not null)
            return context.Options.Format is null or DataFormat.LongCsv or DataFormat.Columns;
        string[] names = Array.ConvertAll(free, c => table.Names[c]);
        bool numbered = names.Count(name => ColumnNames.SplitNumbered(name) is not null) > 1;
        if (numbered && columns.FreeNamed(ColumnNames.WideChannel) is [_])
            return false;
        if (columns.Series.Count > 0)
        {
            return table.Repeats(columns.Series) && (!numbered || ColumnNames.AreSensors(names) ? true : throw columns.Ask(
                "has several rows for one series, but no time column. If each row is a channel, name its column 'channel'.",
                "Otherwise give ReadOptions.Format.", Wide, Long));
        }

        // Beside a target, a few columns are inputs; unless they count time from 0, as no set of sensors does.
        if (columns.Targets.Length > 0 && names is not ["t0", "t1", ..] && free.Length <= MostChannels
            && (free.Length <= 4 || columns.Targets.All(c => table[c].RunsOn)))
        {
            return true;
        }

        if (!numbered && free is [int first, int second, _, ..] && AreSeriesAndTime(first, second))
        {
            throw columns.Ask(
                $"the columns {columns.Describe(first)} and {columns.Describe(second)} look like a series and its times.",
                "Name them with ReadOptions.SeriesColumn and ReadOptions.TimeColumn.",
                columns.Option(Role.Series, first).And(columns.Option(Role.Time, second)).If("they are"), Wide);
        }

        if (table.Names.Length == 1 && !context.ExpectsRecording && !context.LabelsElsewhere)
            throw columns.Ask("has only one column.", "Check ReadOptions.Separator.", Long);
        return table.Header is null || ColumnNames.AreNumberedSamples(names) ? ByShape() : ByNames(names);
    }

    private bool ByNames(string[] names)
    {
        if (SampleColumns.ByStem(columns, free) is { } stems && (stems[0].Columns.Length > 4 || !context.ExpectsRecording))
            return stems[0].Columns.Length <= 4 && LabelsComeInRuns && RunsOn && Doubt(true, "run on from row to row");
        if (context.ExpectsRecording || names.Length == 1)
            return table.Sample.Count > 1 || context.ExpectsRecording;
        bool blocks = table.Sample.Skip(1).Count(row => row.AfterBlank) is > 0 and int blanks && 2 * blanks < table.Sample.Count;
        return LabelsComeInRuns && (ColumnNames.AreSensors(names) || RunsOn || blocks) && Doubt(true, "look like channels");
    }

    private bool ByShape()
    {
        var (options, few, tall) = (context.Options, free.Length <= MostChannels, table.Sample.Count > free.Length);
        if (free.Length == 1 && (context.ExpectsRecording || context.LabelsElsewhere))
            return true;
        if (!context.ExpectsRecording)
        {
            bool unlabelled = columns.Label is null && !context.GuessesLabels && context.LabelCount is null && tall;
            return LabelsComeInRuns && (few ? RunsOn || unlabelled : unlabelled && HaveOwnScales())
                && Doubt(false, "have no names");
        }

        IsGuess = true;
        bool samples = context.RowsAreSamples
            ?? ((options.Remembered.RowsAreSamples == true && free.Length == options.ModelChannels.Count) || (LabelsComeInRuns
                && (HaveOwnScales() || (tall && (few || (options.EachSample && table.Header is not null) || RunsOn)))));
        return context is { Options.ModelChannels.Count: 0, RowsAreSamples: null } && (samples || free.Length <= 4 * MostChannels)
            ? Doubt(samples, !samples ? "are many" : few ? "are few" : "do not continue each other")
            : samples;
    }

    private bool Doubt(bool samples, string evidence)
    {
        var (chosen, other) = samples ? (Long, Wide) : (Wide, Long);
        context.Decide(new("rows", samples ? "samples" : "series")
        {
            Place = columns.Place,
            Reason = $"the columns {evidence}, so {chosen.Reading.Replace(" is ", " is read as ")}.",
            Confirm = chosen.Advice,
            Rivals = [other],
        });
        return samples;
    }

    // Neighbours in a row differ far more than neighbours in a column, and as much as cells that are further apart.
    private bool HaveOwnScales()
    {
        double Across(int lag) => free.Zip(free.Skip(lag), (a, b) => Column.Distance(table[a].Values, table[b].Values)).Average();
        return free.Length > MostChannels && table.Sample.Count >= Column.RowsToJudge && Across(1) > 0.5 * Across(8)
            && Across(1) > 10 * free.Average(c => Column.Distance(table[c].Values, table[c].Values[1..]));
    }

    // Wherever the first column repeats, the second takes the same step up from a start that recurs.
    private bool AreSeriesAndTime(int first, int second)
    {
        var byFirst = table.Sample.GroupBy(row => row[first], row => SampleRow.Value(row[second]));
        double[][] runs = [.. byFirst.Select(run => run.ToArray())];
        double[] steps = [.. runs.SelectMany(run => run.Zip(run.Skip(1), (earlier, later) => later - earlier))];
        return steps.Length >= 4 && steps.All(step => step > 0 && Math.Abs(step - steps[0]) <= 0.01 * steps[0])
            && runs.All(run => run[0] == runs[0][0]);
    }
}
