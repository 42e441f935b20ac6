namespace Naed;

/// <summary>Decides whether a table has a series or a sample in each row.</summary>
internal static class TableReader
{
    private const string Settle = "Give --input-format wide if each row is a series, or --input-format long if it is a sample.";

    public static SeriesSet Read(TextFile text, ReadContext context)
    {
        var table = new Table(text, context);
        var place = context.Line((table.Header ?? table.Sample[0]).Line);
        var columns = new Columns(table.Names, place, context, FindIndexAndBlanks(table));
        int? clock = TakeTime(table, columns);
        bool isLong = context.Options.Format is { } format ? format == DataFormat.LongCsv : IsLong(table, columns);
        int? channel = isLong ? TakeChannel(columns) : null;
        TakeTextColumns(table, columns, context);
        var set = isLong
            ? new LongReader(table, columns, clock, channel, context).Read()
            : WideReader.Read(table, columns, context);

        // Naed's own long form is never in doubt.
        bool ownForm = table.Names is ["series", "label", "time", ..];
        if (
            isLong
            && context.Options.Format is null
            && !ownForm
            && set.ChannelNames.Count > 1
            && set.All(series => series.Length == 1))
        {
            throw place.Error($"has a time column, but only one row for each series. {Settle}");
        }

        return set;
    }

    private static bool[] FindIndexAndBlanks(Table table)
    {
        bool[] notData = new bool[table.Names.Length];
        if (table.Header is null)
            return notData;
        for (int c = 0; c < notData.Length; c++)
            notData[c] = table.Names[c].Length == 0 && (c == 0 || table.SampleOf(c).All(cell => cell.Length == 0));

        // R names its row numbers X when it reads them back.
        notData[0] |= table.Names[0] == "X" && table.Sample.Count > 1 && SampleRow.CountsFrom(1, table.SampleOf(0));
        return notData;
    }

    /// <returns>The column of clock times, where the dates have a column of their own.</returns>
    private static int? TakeTime(Table table, Columns columns)
    {
        int? clock = null;
        if (columns.Time is null && columns.FreeNamed(["date"]) is [int date] && columns.FreeNamed(["time"]) is [int time]
            && DateText.IsDate($"{table.Sample[0][date]} {table.Sample[0][time]}"))
        {
            columns.Time = columns.Take(date);
            clock = columns.Take(time);
        }

        columns.Time = columns.TakeByName(ColumnNames.Time, columns.Time, "--time-column");
        columns.Time ??= columns.TakeByName(ColumnNames.TimeIfAlone, null, "--time-column");
        columns.Time = columns.TakeByName(ColumnNames.Counter, columns.Time, "--time-column");
        return clock;
    }

    private static int? TakeChannel(Columns columns) =>
        columns.FreeNamed(ColumnNames.Channel) is [int channel] && columns.FreeNamed(["value"]).Length == 1
            ? columns.Take(channel)
            : null;

    private static bool IsLong(Table table, Columns columns)
    {
        int[] free = [.. columns.Free];
        bool numbered = free.Count(c => ColumnNames.SplitNumbered(table.Names[c]) is not null) > 1;
        if (columns.Time is not null)
            return true;
        if (columns.Series is { } series)
        {
            var seen = new HashSet<string>();
            bool repeats = table.Rows().Any(row => !seen.Add(row.Text(series)));
            return repeats && numbered
                ? throw columns.Place.Error($"has several rows for one series, but no time column. {Settle}")
                : repeats;
        }

        if (table.Names.Length == 1)
        {
            throw columns.Place.Error(
                "has only one column. Give --input-format long if it is one series, or else check --separator.");
        }

        if (!numbered && free is [int first, int second, _, ..] && LooksLikeSeriesAndTime(table, first, second))
        {
            throw columns.Place.Error(
                $"the columns {columns.Describe(first)} and {columns.Describe(second)} look like a series and its times. " +
                "Name them with --series-column and --time-column, or give --input-format wide if each row is a series.");
        }

        return false;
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

    /// <summary>A lone column of words holds the labels; beside labels, one is a remark.</summary>
    private static void TakeTextColumns(Table table, Columns columns, ReadContext context)
    {
        if (table.Header is null)
            return;
        int[] words =
        [
            .. columns.Free.Where(c => HoldsWords(table.SampleOf(c)) && ColumnNames.SplitNumbered(table.Names[c]) is null),
        ];
        if (columns.Label is null && !context.Options.NoLabels && words.Length > 0)
        {
            string first = columns.Describe(words[0]);
            if (words.Length > 1)
            {
                throw columns.Place.Error(
                    $"both {first} and {columns.Describe(words[1])} may hold the labels. Name one with --label-column.");
            }

            columns.Label = columns.Take(words[0]);
            context.Warn(
                "label column",
                columns.Place,
                $"the text in {first} is read as the labels. Settle it with --label-column or --no-labels.");
            return;
        }

        foreach (int c in words)
        {
            columns.Take(c);
            context.Warn(
                $"column {c}",
                columns.Place,
                $"the column {columns.Describe(c)} holds text and is left out. Confirm that with --ignore-column.");
        }
    }

    private static bool HoldsWords(IEnumerable<string> cells) =>
        cells.Where(cell => !NumberText.IsMissing(cell)).ToArray() is { Length: > 0 } filled
        && filled.All(cell => char.IsLetter(cell[0]) && SampleRow.IsText(cell));
}
