using System.Runtime.InteropServices;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads a table with one sample in each row, in any order. Its free columns are the channels.</summary>
internal sealed class LongReader(Table table, ColumnRoles roles, ReadContext context)
{
    private readonly Columns columns = roles.Columns;
    private readonly OrderedDictionary<(string? Group, string? Name), GatheredRows> series = [];
    private readonly int[] valueColumns = [.. roles.Columns.Free, .. roles.Columns.Targets];
    private readonly int[] keyColumns = [.. roles.Columns.Series, .. new[] { roles.Columns.Group }.OfType<int>()];
    private readonly Dictionary<string, string?> labels = [];
    private (string[] Cells, GatheredRows Rows)? previous;

    /// <summary>Whether a change of label starts a new piece. Inside a named series, it is more likely a slip.</summary>
    private bool LabelMayChange =>
        columns.Series.Count == 0
        || context.Options.Window is not null
        || context.Options.ForPrediction
        || !(context.Options.AllSeriesColumns.Count > 0 || ColumnNames.Is(table.Names[columns.Series[0]], ColumnNames.Series));

    public FileContent Read()
    {
        if (valueColumns.Length == 0)
            throw columns.Place.Error("has no column of values. Add one beside the series, times and labels.");
        DataLimits.CheckShape(1, valueColumns.Length, columns.Place);
        if (columns.Time is null && columns.Channel is not null)
        {
            throw columns.Place.Error(
                "has a channel column but no time column to line the channels up. Name one with ReadOptions.TimeColumn.");
        }

        string[] channels = ChannelNames();
        GatherRows(channels);
        bool namesRepeat = series.Keys.DistinctBy(key => key.Name).Count() < series.Count;
        List<(Series Series, int Line)> rows =
            [.. series.SelectMany(entry => Build(entry.Key.Group, entry.Key.Name, namesRepeat, entry.Value, channels.Length))];
        if (context.Options.Format != DataFormat.Columns)
            RecordingGuess.Record(table, roles, [.. rows.Select(row => row.Series)], context);
        string Described(params IEnumerable<int?> own) =>
            string.Join(", ", own.OfType<int>().Select(columns.Describe).DefaultIfEmpty("none"));
        context.Note("series column", Described(columns.Series.Cast<int?>()));
        context.Note("time column", Described(columns.Time));
        context.Note("label column", Described(columns.Label));
        return context.Finish(DataFormat.LongCsv, rows, channels);
    }

    private void GatherRows(string[] channels)
    {
        var channelOf = channels.Index().ToDictionary(channel => channel.Item, channel => channel.Index);
        var values = DecimalMarkFinder.Find(table, c => c == columns.Time || valueColumns.Contains(c), context);
        var times = new TimeReader(context, values,
            table.Rows().Select(row => TimeReader.CellOf(row, columns.Time!.Value, columns.Clock).ToString()));
        double[] sample = new double[valueColumns.Length];
        int openLine = table.OpenLine, needed = 1 + valueColumns.Append(columns.Label ?? 0).Append(columns.Time ?? 0).Max();
        foreach (var row in table.Rows())
        {
            if (row.Line == openLine && previous is not null && IsCutOff(row, needed))
            {
                context.Warn("cut off", row.Place, "is cut off, and is left out. The whole samples before it are kept.");
                break;
            }

            if (row.Width > table.Names.Length)
                throw row.Place.Error($"has {row.Width} cells, not {table.Names.Length}. Give every row the same columns.");
            if (row.Count < needed)
            {
                context.Warn(
                    "ragged",
                    row.Place,
                    $"has {Wording.Count(row.Count, "cell")}, not {needed}; the last are read as empty.");
            }

            var gathered = RowsOf(row);
            var grid = gathered.Grid;
            if (row.AfterBlank)
                gathered.AfterBlank.Add(grid.Rows.Count);
            var stamp = columns.Time is { } time
                ? times.Read(row, time, columns.Clock)
                : new(StampKind.Number, grid.Rows.Count);
            for (int c = 0; c < sample.Length; c++)
                sample[c] = values.Read(row, valueColumns[c]);
            grid.Add(
                stamp,
                columns.Channel is { } channel ? channelOf[row.Text(channel).Trim()] : 0,
                sample,
                row.Line,
                LabelOf(row));
        }
    }

    // A last line without a line break: too short, ending in half a number, or ending in the start of the label before it.
    private bool IsCutOff(RowCursor row, int needed)
    {
        int last = needed - 1;
        string cell = row.Text(last);
        if (row.Count < needed)
            return true;
        if (cell.Length == 0)
            return table.Sample.All(other => other.Line == row.Line || other[last].Length > 0);
        return last == columns.Label
            ? previous!.Value.Rows.Grid.Rows[^1].Label is { } before && before.Length > cell.Length && !LabelText.IsNumber(cell)
                && before.StartsWith(cell, StringComparison.Ordinal) && !labels.ContainsKey(cell)
            : last != columns.Time && !NumberText.IsNumber(cell) && cell.All(c => char.IsAsciiDigit(c) || "+-.eE".Contains(c));
    }

    private IEnumerable<(Series, int)> Build(string? group, string? name, bool namesRepeat, GatheredRows gathered, int channels)
    {
        var grid = gathered.Grid;
        string? label = context.Options.EachSample ? null : SettleLabels(grid.Rows, name);
        var parts = columns.Channel is not null
            ? [Range.All]
            : new RowOrder(grid, context).Recordings(name is null ? gathered.AfterBlank : null, timed: columns.Time is not null);
        name = name is null ? group : namesRepeat ? $"{group}/{name}" : name;
        double? unit = columns.Time is { } time
            ? TimeUnits.OfName(table.Units?[time] ?? "") ?? TimeUnits.OfName(table.Names[time])
            : null;
        foreach (var (i, part) in parts.Index())
        {
            var rows = CollectionsMarshal.AsSpan(grid.Rows)[part];
            int line = rows[0].Line;
            for (int t = 0; columns.Time is null && t < rows.Length; t++)
                rows[t].Stamp = new(StampKind.Number, t);
            var facts = new SeriesFacts(label, parts.Count > 1 && name is not null ? $"{name}/{i + 1}" : name) { Group = group };
            yield return (grid.Build(part, channels, facts, context.Line(line), unit), line);
        }
    }

    /// <summary>The one label of all rows, which may stand in only some. Where labels differ, the rows keep their own.</summary>
    private string? SettleLabels(List<StampedRow> rows, string? name)
    {
        var span = CollectionsMarshal.AsSpan(rows);
        string[] spellings = [.. rows.Select(row => row.Label).OfType<string>().Distinct()];
        string? other = Array.Find(spellings, label => !LabelText.Same(label, spellings[0]));
        if (other is null
            && (name is not null || rows.Count(row => row.Label is not null) is var given && (given <= 1 || given == rows.Count)))
        {
            foreach (ref var row in span)
                row.Label = null;
            return spellings.MinBy(label => label.Length);
        }

        if (!LabelMayChange)
        {
            throw OpenQuestion.Ask(
                context.Line(rows.Find(row => row.Label == other).Line),
                $"series {name} has two labels, {Wording.Quote(spellings[0])} and {Wording.Quote(other)}. Give each series one " +
                "label, or cut it with ReadOptions.Window.",
                [columns.Option(Role.Group, columns.Series[0]).If("it is to be cut where the label changes")],
                "Check the series column too.");
        }

        // Merged cells leave a label in only the first row of its stretch.
        bool heads = !rows.Zip(rows.Skip(1)).Any(pair => pair.First.Label is not null && pair.Second.Label is not null);
        for (int i = 1; heads && rows[0].Label is not null && i < span.Length; i++)
            span[i].Label ??= span[i - 1].Label;
        return null;
    }

    private string[] ChannelNames()
    {
        if (columns.Channel is { } channel)
        {
            if (valueColumns.Length > 1)
            {
                throw columns.Place.Error(
                    "has a channel column and several columns of values. Leave out the rest with ReadOptions.IgnoreColumns.");
            }

            // Sorted, so that the order of the rows cannot change the order of the channels.
            var named = table.Rows().Select(row => LabelText.Check(row.Text(channel), "channel name", row.Place.At(channel + 1)));
            return [.. LabelText.Sort(named.Distinct())];
        }

        if (table.Header is null)
            return ChannelChoice.Numbered(valueColumns.Length);
        string[] names = [.. valueColumns.Select(c => LabelText.Check(table.Names[c], "column name", columns.Place.At(c + 1)))];
        if (context.Options.Format == DataFormat.Columns)
            return ChannelChoice.Numbered(names.Length);
        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            context.Decide(new("channel names", "numbered")
            {
                Place = columns.Place,
                Reason = $"two columns are named {Wording.Quote(twice)}, so the later get a number.",
                Rivals = 3 * names.Distinct().Count() > 2 * names.Length
                    ? []
                    : [Advice.Format(DataFormat.Columns).If("each column is a series")],
            });
        }

        return ChannelChoice.MadeDistinct(names);
    }

    private string? LabelOf(RowCursor row)
    {
        if (context.Options.NoLabels || context.Options.WantedTargets.Count > 0 || columns.Label is not { } column)
            return null;
        var known = labels.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(row[column], out string? label) ? label : known[row[column]] = row.LabelAt(column);
    }

    private GatheredRows RowsOf(RowCursor row)
    {
        bool same = previous is not null;
        for (int k = 0; same && k < keyColumns.Length; k++)
            same = row[keyColumns[k]].SequenceEqual(previous!.Value.Cells[k]);
        return same ? previous!.Value.Rows : Find(row);
    }

    private GatheredRows Find(RowCursor row)
    {
        var key = (row.GroupAt(columns.Group), row.NameAt(columns.Series));
        if (!series.TryGetValue(key, out var gathered))
        {
            DataLimits.Check(series.Count + 1, DataLimits.SeriesCount, "time signal", row.Place);
            series[key] = gathered = new(new(context), []);
            if (keyColumns.Length == 0)
                gathered.Grid.Expect(table.Lines, valueColumns.Length);
        }

        previous = (Array.ConvertAll(keyColumns, c => row[c].ToString()), gathered);
        return gathered;
    }

    /// <summary>The rows of one series, and the indices of those that follow a blank line.</summary>
    private sealed record GatheredRows(SampleGrid Grid, HashSet<int> AfterBlank);
}
