using System.Runtime.InteropServices;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads a table with one series in each row: UCR text, or wide CSV.</summary>
internal static class WideReader
{
    public static FileContent Read(Table table, Columns columns, ReadContext context)
    {
        bool guessed = columns.Label is null && context.GuessesLabels;
        if (guessed)
            columns.Label = columns.Take(LabelColumnGuess.Choose(table, columns, context));
        int? label = context.Options.NoLabels ? null : columns.Label;
        if (label is not null)
            context.Note("label column", columns.Describe(label.Value));
        if (label is null && context.GuessesLabels && table.Names[0].Length == 0 && !SampleRow.Counts(table.SampleOf(0)))
            columns.Guess(0, Role.Ignored, "has no name, and is left out", columns.As(Role.Label, 0));

        var free = columns.Free.ToHashSet();
        var values = DecimalMarkFinder.Find(table, c => c >= table.Names.Length || free.Contains(c), context);
        var (channels, times) = ArrangeSamples(table, columns, values, context);
        var rows = new List<(Series Series, int Line)>();
        var samples = new List<double>();
        foreach (var row in table.Rows())
        {
            CheckLength(row, table, columns, context);
            samples.Clear();
            for (int t = 0; t < channels[0].Columns.Length; t++)
            {
                foreach (var channel in channels)
                    samples.Add(values.Read(row, channel.Columns[t]));
            }

            // Without a header, a later row may be longer than those sampled.
            for (int c = table.Names.Length; c < row.Width; c++)
                samples.Add(values.Read(row, c));
            var facts = new SeriesFacts(label is { } column ? row.LabelAt(column) : null, row.NameAt(columns.Series))
            {
                Group = row.GroupAt(columns.Group),
                Origin = new(context.Path, row.Line),
            };
            rows.Add(
                (
                    context.Factory.FromSamples(CollectionsMarshal.AsSpan(samples), channels.Length, times, facts, row.Place),
                    row.Line));
        }

        if (columns.Channel is { } channelColumn)
            return JoinChannels(rows, [.. table.Rows().Select(row => row.Text(channelColumn))], times, context);
        if (guessed && label is not null && table.Names[label.Value] is not ("y" or "Y"))
            LabelColumnGuess.Verify(table, columns, rows, context);
        if (!context.OneOfMany && rows.TrueForAll(row => row.Series.Length == 1))
        {
            context.Decide(
                new("rows", "series")
                {
                    Place = context.File,
                    Reason = "every series has one sample.",
                    Rivals = [RowLayout.Long],
                });
        }

        return context.Finish(
            table.Header is null && label == 0 ? DataFormat.Ucr : DataFormat.WideCsv,
            rows,
            WideChannel.Names(channels));
    }

    /// <summary>Rows of one name are one series. Without names, a series ends where a channel comes again.</summary>
    private static FileContent JoinChannels(
        List<(Series Series, int Line)> rows,
        string[] channelOf,
        double[] times,
        ReadContext context)
    {
        string[] names =
        [
            .. LabelText.Sort(
                channelOf.Select((name, i) => LabelText.Check(name, "channel name", context.Line(rows[i].Line))).Distinct()),
        ];
        List<(Series, int)> joined = [];
        foreach (var same in rows.Index()
                .GroupBy(row => (row.Item.Series.Group, row.Item.Series.Name ?? (object)(row.Index / names.Length))))
        {
            var (first, line) = same.First().Item;
            var place = context.Line(line);
            var byChannel = same.ToLookup(row => channelOf[row.Index].Trim(), row => row.Item.Series);
            if (same.Count() != byChannel.Count || same.Any(row => row.Item.Series.Channels > 1))
            {
                throw place.Error(
                    "this series has one channel twice. Give each channel one row, and each series a name of its own.");
            }

            if (same.Any(row => row.Item.Series.Label is { } label && !LabelText.Same(label, first.Label)))
                throw place.Error("the channels of this series have different labels. Give each series one label.");
            if (byChannel.Count < names.Length)
                context.Warn("empty channel", place, $"this series has only {byChannel.Count} of the {names.Length} channels.");
            double[][] channels = [.. names.Select(name => byChannel[name].FirstOrDefault()?.Values.ToArray() ?? [])];
            joined.Add((context.Factory.FromChannels(channels, times, null, place).With(first.Facts), line));
        }

        return context.Finish(DataFormat.WideCsv, joined, names);
    }

    /// <summary>Names that are all numbers or dates are the samples' times, unless they only count the columns.</summary>
    private static (WideChannel[] Channels, double[] Times) ArrangeSamples(
        Table table,
        Columns columns,
        ValueReader values,
        ReadContext context)
    {
        int[] free = [.. columns.Free];
        if (table.Header is null)
        {
            return (
                [new("", [.. free.SkipWhile(c => c < columns.Label && table.SampleOf(c).All(cell => cell.Length == 0))])],
                []);
        }

        if (free.Length == 0 || !free.All(c => SampleRow.IsNumeric(table.Names[c])))
            return (SampleColumns.Arrange(columns, DataFormat.WideCsv, context), []);

        var reader = new TimeReader(context, values, table.Names);
        var stamps = free.Select(c => (Column: c, Stamp: reader.Read(table.Names[c], columns.Place.At(c + 1)))).ToArray();

        // The grid checks the times, and leaves each column's number at the place of its time.
        var grid = new SampleGrid(context);
        foreach (var (column, stamp) in stamps)
            grid.Add(stamp, 0, [column], columns.Place.Line);
        if (stamps.DistinctBy(entry => entry.Stamp).Count() < stamps.Length)
        {
            throw columns.Place.Error(
                "two columns are named by the same time. Rename one, or leave it out with ReadOptions.IgnoreColumns.");
        }

        var axis = grid.Build(1, default, columns.Place);
        int[] order = Array.ConvertAll(axis.Values.ToArray(), column => (int)column);
        return ([new("", order)], SampleRow.Counts(order.Select(c => table.Names[c])) ? [] : axis.Times.ToArray());
    }

    private static void CheckLength(RowCursor row, Table table, Columns columns, ReadContext context)
    {
        int expected = table.Header is null ? table.Sample[0].Count : table.Names.Length;
        if (table.Header is null ? row.Count == expected : row.Count >= expected)
            return;
        string fault = $"has {Wording.Count(row.Count, "cell")}, not {expected}";
        if (columns.Label > columns.Free.FirstOrDefault() && (table.Header is null || columns.Label >= row.Count))
            throw row.Place.Error($"{fault}, so its label is out of place. Pad a short series with empty cells or NaN.");
        context.Warn("ragged", row.Place, $"{fault}, and is read as a series of another length. Check that it is not cut off.");
    }
}
