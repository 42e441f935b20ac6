using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives series the labels of a file of their own: by position, by name, or as spans of time.</summary>
internal sealed class LabelFile(LabelTable table, ReadContext context)
{
    public static LabelFile? Read(ReadOptions options, ReadBudget budget)
    {
        if (options.LabelFile is not { } path)
            return null;
        var context = new ReadContext(
            path,
            new()
            {
                Encoding = options.Encoding,
                DayFirst = options.DayFirst,
                LabelFileIsBorrowed = options.LabelFileIsBorrowed,
            },
            budget);
        var table = LabelTable.Read(context);
        return options.LabelFileIsBorrowed && table.Name is null ? null : new(table, context);
    }

    /// <summary>The number of labels, if they go by position.</summary>
    public int? Count => table is { Name: null, Start: null } ? table.Rows.Count : null;

    /// <summary>Each series comes with the names by which the file may call it, the most exact first.</summary>
    public List<Series> Apply(List<(Series Series, string[] Names)> data, Action<string> warn)
    {
        var rows = table.Rows;
        bool unnamed = data.TrueForAll(entry => entry.Series.Name is null);
        if (table.Start is null && (table.Name is null || (unnamed && rows.Count == data.Count && data.Count > 1)))
            return ByPosition(data.ConvertAll(entry => entry.Series));
        if (table.Name is not { } column)
        {
            return data is [var (only, _)]
                ? [WithSpans(only, rows)]
                : throw context.File.Error(
                    $"has spans but no names, and the data has {data.Count} recordings. Add a column 'file'.");
        }

        static string Key(string name) => LabelText.Key(name.Replace('\\', '/').TrimStart('.', '/'));
        var byName = rows.ToLookup(row => Key(row.Cells[column]));
        HashSet<string> used = [];
        List<Series> labelled = [];
        foreach (var (series, names) in data)
        {
            string key = names.Select(Key).FirstOrDefault(byName.Contains) ?? throw context.File.Error(
                $"has no label for {Wording.Quote(names[0])}. Add a row with its name, or narrow the data to what is labelled.");
            used.Add(key);
            labelled.Add(table.Start is null ? WithLabel(series, [.. byName[key]]) : WithSpans(series, [.. byName[key]]));
        }

        // An unknown first row is a header.
        if (rows.Skip(1).Where(row => !used.Contains(Key(row.Cells[column]))).ToList() is [var first, ..] unused
            && !context.Options.LabelFileIsBorrowed)
        {
            warn($"{context.Line(first.Line)}: {Wording.Quote(first.Cells[column])} is not in the data" +
                $"{(unused.Count > 1 ? $", nor are {unused.Count - 1} more" : "")}.");
        }

        return labelled;
    }

    private string? LabelOf(LabelRow row) =>
        row.Cells[table.Label] is "" or "?" ? null : LabelText.Check(row.Cells[table.Label], "label", context.Line(row.Line));

    private List<Series> ByPosition(List<Series> data)
    {
        var rows = table.Rows;
        long samples = data.Sum(series => (long)series.Length);

        // One row too many, with a word that comes only once, is a header.
        if ((rows.Count == data.Count + 1 || rows.Count == samples + 1) && SampleRow.IsText(rows[0].Cells[table.Label])
            && rows.Count(row => row.Cells[table.Label] == rows[0].Cells[table.Label]) == 1)
        {
            rows = rows[1..];
        }

        if (rows.Count == data.Count)
            return [.. data.Zip(rows, (series, row) => WithLabel(series, [row]))];
        if (rows.Count != samples)
        {
            throw context.File.Error(
                $"has {Wording.Count(rows.Count, "label")}, but the data has {data.Count} series with " +
                $"{Wording.Count(samples, "sample")} " +
                "in all. Give one label for each series or each sample, or a column of names beside the labels.");
        }

        int passed = 0;
        return data.ConvertAll(series =>
        {
            var spans = LabelSpan.Runs(series.Length, t => LabelOf(rows[passed + t]));
            passed += series.Length;
            return series.With(series.Facts with { Target = new SampleLabels(spans) });
        });
    }

    private Series WithLabel(Series series, List<LabelRow> rows)
    {
        string label = LabelOf(rows[0]) ?? throw context.Line(rows[0].Line).Error("the label is empty. Fill it in.");
        foreach (var other in rows.Where(row => !LabelText.Same(LabelOf(row), label)))
            throw context.Line(other.Line).Error($"gives another label than line {rows[0].Line} to one name. Keep one of them.");
        return series.With(Grouped(series, rows[0]) with { Target = new ClassLabel(label) });
    }

    private SeriesFacts Grouped(Series series, LabelRow row) => table.Group is { } column
        ? series.Facts with { Group = series.Group ?? LabelText.Check(row.Cells[column], "group", context.Line(row.Line)) }
        : series.Facts;

    // A span holds its end too, unless the next one starts there.
    private Series WithSpans(Series series, List<LabelRow> rows)
    {
        var reader = new TimeReader(context, new(context), rows.Select(row => row.Cells[table.Start!.Value]));
        double TimeAt(LabelRow row, int column)
        {
            var (stamp, place) = (reader.Read(row.Cells[column], context.Line(row.Line).At(column + 1)), context.Line(row.Line));
            return stamp.Kind == StampKind.Number ? stamp.Seconds
                : series.Facts.Origin?.Start is { } start && start.Kind == stamp.Kind ? stamp.Since(start)
                : stamp.Kind is StampKind.Clock or StampKind.Duration ? stamp.Since(default)
                : throw place.Error("has a date, but the data's times are no dates of that kind. Write both alike.");
        }

        var spans = rows.Select(row => (Row: row, Start: TimeAt(row, table.Start!.Value), End: TimeAt(row, table.End!.Value)))
            .Select(span => table.EndIsDuration ? span with { End = span.Start + span.End } : span)
            .OrderBy(span => span.Start)
            .ToList();
        double slack = 1e-6 * Intervals.Of([series]).Median;
        int FirstFrom(double time) => table.InSamples
            ? (int)Math.Clamp(Math.Ceiling(time), 0, series.Length)
            : series.Times.BinarySearch(time) is var found && found < 0 ? ~found : found;
        List<LabelSpan> labelled = [];
        foreach (var (i, (row, start, end)) in spans.Index())
        {
            double next = i + 1 < spans.Count ? spans[i + 1].Start : double.MaxValue;
            if (end < start || next < end - slack)
            {
                throw context
                    .Line(row.Line)
                    .Error("this span ends before it starts, or after the next one starts. Correct its times.");
            }

            int from = FirstFrom(start - slack),
                to = Math.Min(FirstFrom(end + Math.Max(slack, 1e-9 * (end - start))), FirstFrom(next - slack));
            if (to > from && LabelOf(row) is { } label)
                labelled.Add(new(from, to - from, label));
        }

        return series.With(Grouped(series, rows[0]) with { Target = new SampleLabels(labelled) });
    }
}
