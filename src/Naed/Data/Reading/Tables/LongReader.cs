namespace Naed;

/// <summary>Reads a table with one sample in each row, in any order.</summary>
/// <param name="table">The rows.</param>
/// <param name="columns">Their parts; the free columns are the channels.</param>
/// <param name="clockColumn">Clock times, where the time column has only dates.</param>
/// <param name="channelColumn">The channel's name, where each row has only one value.</param>
/// <param name="context">The reading under way.</param>
internal sealed class LongReader(Table table, Columns columns, int? clockColumn, int? channelColumn, ReadContext context)
{
    private readonly OrderedDictionary<string, Gathered> series = [];
    private readonly int[] valueColumns = [.. columns.Free];

    public SeriesSet Read()
    {
        if (valueColumns.Length == 0)
            throw columns.Place.Error("has no column of values. Add one beside the series, times and labels.");
        DataLimits.CheckShape(1, valueColumns.Length, columns.Place);
        DescribeColumns();
        string[] channels = ChannelNames();
        var channelOf = channels.Index().ToDictionary(channel => channel.Item, channel => channel.Index);
        var values = DecimalMarkFinder.Find(table, c => c == columns.Time || Array.BinarySearch(valueColumns, c) >= 0, context);
        var times = new TimeReader(context, values, table.Rows().Select(TimeOf));
        double[] sample = new double[valueColumns.Length];
        foreach (var row in table.Rows())
        {
            if (row.Width > table.Names.Length)
                throw row.Place.Error($"has {row.Width} cells, not {table.Names.Length}. Give every row the same columns.");
            if (row.Count < table.Names.Length)
            {
                context.Warn(
                    "ragged",
                    row.Place,
                    $"has {Place.Count(row.Count, "cell")}, not {table.Names.Length}; the last are read as empty.");
            }

            var grid = SeriesOf(row).Grid;
            var stamp = columns.Time is { } time
                ? times.Read(TimeOf(row), row.Place.At(time + 1))
                : new(StampKind.Number, grid.Count);
            for (int c = 0; c < sample.Length; c++)
                sample[c] = values.Read(row[valueColumns[c]], row.Line, valueColumns[c] + 1);
            grid.Add(stamp, channelColumn is { } channel ? channelOf[row.Text(channel).Trim()] : 0, sample, row.Line);
        }

        List<(Series, int)> rows =
            [.. series.Values.Select(s => (s.Grid.Build(channels.Length, s.Label, s.Name, context.Line(s.Line)), s.Line))];
        return context.Finish(DataFormat.LongCsv, rows, channels);
    }

    private void DescribeColumns()
    {
        foreach (var (part, column) in new[] { ("series", columns.Series), ("time", columns.Time), ("label", columns.Label) })
            context.Note($"{part} column", column is { } c ? columns.Describe(c) : "none");
        if (columns.Series is null)
        {
            context.Warn(
                "no series",
                columns.Place,
                "has no series column, so all rows form one series. Name one with --series-column.");
        }

        if (columns.Time is null)
        {
            context.Warn(
                "no time",
                columns.Place,
                "has no time column, so the rows are taken in order. Name one with --time-column.");
        }

        if (columns.Time is null && channelColumn is not null)
        {
            throw columns.Place.Error(
                "has a channel column but no time column to line the channels up. Name one with --time-column.");
        }

        if (columns.Label is null && !context.Options.NoLabels)
        {
            context.Warn(
                "no label",
                columns.Place,
                "has no label column. Name one with --label-column, or confirm with --no-labels.");
        }
    }

    private string[] ChannelNames()
    {
        if (channelColumn is { } channel)
        {
            if (valueColumns.Length > 1)
            {
                throw columns.Place.Error(
                    "has a channel column and several columns of values. Leave out the rest with --ignore-column.");
            }

            // Sorted, so that the order of the rows cannot change the order of the channels.
            var named = table.Rows().Select(row => Label.Check(row.Text(channel), "channel name", row.Place.At(channel + 1)));
            return [.. Label.Sort(named.Distinct())];
        }

        string[] names =
        [
            .. valueColumns.Select(
                (c, i) => table.Header is null ? $"x{i + 1}" : Label.Check(table.Names[c], "column name", columns.Place.At(c + 1))
            ),
        ];
        foreach (var (name, _) in names.CountBy(name => name).Where(count => count.Value > 1))
            throw columns.Place.Error($"two columns are named {Place.Quote(name)}. Rename one.");
        return names;
    }

    private string TimeOf(RowCursor row) =>
        clockColumn is { } clock ? $"{row[columns.Time!.Value]} {row[clock]}" : row.Text(columns.Time!.Value);

    private Gathered SeriesOf(RowCursor row)
    {
        string? name = columns.Series is { } id ? Label.Check(row.Text(id), "series name", row.Place.At(id + 1)) : null;
        if (!series.TryGetValue(name ?? "", out var gathered))
        {
            DataLimits.Check(series.Count + 1, DataLimits.SeriesCount, "time signal", row.Place);
            series[name ?? ""] = gathered = new(name, row.Line, new(context));
        }

        if (context.Options.NoLabels || columns.Label is not { } column || row.LabelAt(column) is not { } label)
            return gathered;
        gathered.Label ??= label;
        if (label != gathered.Label && Label.Key(label) != Label.Key(gathered.Label))
        {
            throw row.Place.Error(
                $"{(name is null ? "the one series" : $"series {name}")} has two labels, {Place.Quote(gathered.Label)} and " +
                $"{Place.Quote(label)}. Give each series one label, or tell series apart with --series-column.");
        }

        if (label.Length < gathered.Label.Length)
            gathered.Label = label;
        return gathered;
    }

    private sealed record Gathered(string? Name, int Line, SampleGrid Grid)
    {
        public string? Label { get; set; }
    }
}
