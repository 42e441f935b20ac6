using Naed.Basics;

namespace Naed.Data;

/// <summary>A series, and what a label file may call it.</summary>
/// <param name="Series">As read.</param>
/// <param name="Names">The most exact first.</param>
/// <param name="File">Its path, with what a pattern's fields match.</param>
internal sealed record NamedSeries(Series Series, string[] Names, DataFile File);

/// <summary>Gives series the labels of a file of their own: by position, by name, or as spans of time.</summary>
internal sealed class LabelFile(LabelTable table, ReadContext context, Action<Decision> decide)
{
    /// <summary>Of a file that holds an instrument's annotations, and so no table.</summary>
    private List<Annotation>? annotations;

    /// <summary>The number of labels, if they go by position.</summary>
    public int? Count => table is { Name: null, Start: null, Fields: [] } && annotations is null ? table.Rows.Count : null;

    /// <param name="data">The reading of the data, whose options name the file.</param>
    /// <param name="fields">Those of the data's pattern.</param>
    /// <param name="decide">Hears of guesses.</param>
    public static LabelFile? Read(ReadContext data, string[] fields, Action<Decision> decide)
    {
        var options = data.Options;
        if (options.LabelFile is not { } path)
            return null;
        var own = new ReadOptions
        {
            Encoding = options.Encoding,
            DayFirst = options.DayFirst,
            LabelColumns = options.LabelColumns,
            LabelFileIsBorrowed = options.LabelFileIsBorrowed,
        };
        var context = new ReadContext(path, own, data.Budget) { Sources = data.Sources, Tryout = data.Tryout };
        context.Sources.Keep(path);
        var decoded = context.Sources.Decode(context);
        if (decoded is DecodedSignals { Tracks: [var track, ..] } && own is { LabelFileIsBorrowed: false, LabelColumns: [] })
            return new(new([], 0) { Roles = [] }, context, decide) { annotations = track.Spans.Value };
        var table = decoded is DecodedSignals && own.LabelFileIsBorrowed ? null : LabelTable.Read(decoded, fields, context);
        return table is null || (own.LabelFileIsBorrowed && table is { Name: null, Group: null, Fields: [] })
            ? null
            : new(table, context, decide);
    }

    public List<Series> Apply(List<NamedSeries> data, Action<string> warn)
    {
        var (rows, all) = (table.Rows, data.ConvertAll(entry => entry.Series));
        bool unnamed = all.TrueForAll(series => series.Name is null) && rows.Count == data.Count && data.Count > 1;
        var keys = Keys(data, mayGoByPosition: table.Start is null && rows.Count == data.Count);
        if (keys.Count > 0 && !(unnamed && table.Start is null && keys is [var (name, _)] && name == table.Name))
            return ByKeys(data, keys, warn);
        if (table.Start is null && annotations is null)
            return context.Options.LabelFileIsBorrowed && table.Name is null ? all : ByPosition(all);
        return all is not [var only]
            ? throw Ask(
                $"has spans but no names, and the data has {data.Count} recordings.", "Add a column 'file'.", RowLayout.Long)
            : annotations is null ? [WithSpans(only, rows)]
            : [only.With(only.Facts with { Target = SignalReader.Labels(annotations, only, context.File) })];
    }

    // Files are often numbered 01, 02, ...
    private static string Key(string name) => name.Length > 0 && name.All(char.IsAsciiDigit)
        ? name.TrimStart('0').PadLeft(1, '0')
        : LabelText.Key(name.Replace('\\', '/').TrimStart('.', '/'));

    private InputException Ask(string cause, string remedy, params Rival[] further) =>
        OpenQuestion.Ask(context.File, cause, [.. table.Rivals, .. further], remedy);

    // The columns that tell which rows are a series' own, each with what the series may be called in it.
    private List<(int Column, Func<NamedSeries, IEnumerable<string>> Names)> Keys(List<NamedSeries> data, bool mayGoByPosition)
    {
        List<(int, Func<NamedSeries, IEnumerable<string>>)> keys =
            [.. table.Fields.Select(
                own => (own.Column, (Func<NamedSeries, IEnumerable<string>>)(one => [one.File.Fields![own.Name]])))];
        bool grouped = data.TrueForAll(one => one.Series.Group is not null);
        if (table.Name is { } name)
        {
            keys.Add((name, one => one.Names));
        }
        else if (table.Group is { } group && grouped
            && (keys.Count > 0 || !mayGoByPosition || data.DistinctBy(one => one.Series.Group).Count() == data.Count))
        {
            keys.Add((group, one => [one.Series.Group!]));
        }
        else if (table.Group is { } person && keys.Count == 0 && (table.Start is null ? table.Roles.Length == 2 : data.Count > 1))
        {
            keys.Add((person, one => one.Names));
        }

        return keys;
    }

    private List<Series> ByKeys(
        List<NamedSeries> data, List<(int Column, Func<NamedSeries, IEnumerable<string>> Names)> keys, Action<string> warn)
    {
        string KeyOf(LabelRow row) => string.Join(' ', keys.Select(key => Key(row.Cells[key.Column])));
        var byKey = table.Rows.ToLookup(KeyOf);
        HashSet<string> used = [];
        List<Series> labelled = [];
        foreach (var one in data)
        {
            string fields = string.Concat(keys.SkipLast(1).Select(key => $"{Key(key.Names(one).First())} "));
            string key = keys[^1].Names(one).Select(name => fields + Key(name)).FirstOrDefault(byKey.Contains)
                ?? (keys is [var (column, _)] && column == table.Name ? ByPartOfName(one, byKey) : null)
                ?? throw Ask($"has no label for {Wording.Quote(one.Names[0])}.",
                    "Add a row with its name, or narrow the data to what is labelled.");
            used.Add(key);
            labelled.Add(table.Start is null ? WithLabel(one.Series, [.. byKey[key]]) : WithSpans(one.Series, [.. byKey[key]]));
        }

        // An unknown first row is a header.
        if (table.Rows.Skip(1).Where(row => !used.Contains(KeyOf(row))).ToList() is [var first, ..] unused
            && !context.Options.LabelFileIsBorrowed)
        {
            warn($"{context.Line(first.Line)}: {Wording.Quote(first.Cells[keys[^1].Column])} is not in the data" +
                $"{(unused.Count > 1 ? $", nor are {unused.Count - 1} more" : "")}.");
        }

        return labelled;
    }

    // The one name that stands in the file's as whole words. A bare number could be any of its numbers.
    private string? ByPartOfName(NamedSeries one, ILookup<string, LabelRow> byKey)
    {
        string stem = FileList.Stem(one.File.Recording);
        int[] marks = [-1, .. Enumerable.Range(0, stem.Length).Where(i => !char.IsLetterOrDigit(stem[i])), stem.Length];
        var parts = marks.SelectMany(from => marks.Where(to => to > from + 1).Select(to => stem[(from + 1)..to]));
        if (parts.Where(part => part.Any(char.IsLetter) && byKey.Contains(Key(part))).Distinct().ToArray() is not [var only])
            return null;
        decide(new("label names", "parts of the files' names")
        {
            Place = context.File,
            Reason =
                $"its names are matched with parts of the files' names, such as {Wording.Quote(only)} in {Wording.Quote(stem)}.",
        });
        return Key(only);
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

        if (table.Name is { } name && rows.DistinctBy(row => row.Cells[name]).Count() < rows.Count)
        {
            decide(new("label columns", string.Join(',', table.Roles))
            {
                Place = context.File,
                Reason = $"column {table.Label + 1} is read as the labels, and column {name + 1} is not used.",
                Confirm = Advice.LabelColumns([.. table.Roles.Select(role => role == "series" ? "-" : role)]),
                Rivals = [.. table.Rivals.Where(rival => rival.Reading != $"column {table.Label + 1} holds the labels")],
            });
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

    private char DecimalMark(List<LabelRow> rows) =>
        rows.SelectMany(row => new[] { row.Cells[table.Start!.Value], row.Cells[table.End!.Value] })
            .Any(cell => cell.Contains(',') && NumberText.TryParse(cell, ',', out _) && !NumberText.TryParse(cell, '.', out _))
                ? ','
                : '.';

    // Whole numbers that go far beyond the recording's last time, but not beyond its last sample.
    private bool CountSamples(Series series, double last, bool whole)
    {
        if (!whole || last <= 2 * series.Times[^1] || last > series.Length || last < series.Length / 4.0)
            return false;
        string[] roles = [.. table.Roles.Select(role => role is "start" or "end" ? $"{role}_sample" : role)];
        decide(new("spans", "samples")
        {
            Place = context.File,
            Reason = "its spans reach far beyond the end of the recording, so they are read as numbers of samples.",
            Confirm = Advice.LabelColumns(roles),
        });
        return true;
    }

    private SeriesFacts Grouped(Series series, LabelRow row) => table.Group is { } column
        ? series.Facts with { Group = series.Group ?? LabelText.Check(row.Cells[column], "group", context.Line(row.Line)) }
        : series.Facts;

    // A span holds its end too, unless the next one starts there.
    private Series WithSpans(Series series, List<LabelRow> rows)
    {
        var reader = new TimeReader(context, new(context, DecimalMark(rows)), rows.Select(row => row.Cells[table.Start!.Value]));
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
        double slack = 1e-6 * Intervals.Of([series]).Median, last = spans.Max(span => span.End);
        bool inSamples = table.InSamples
            || CountSamples(series, last, spans.TrueForAll(own => double.IsInteger(own.Start + own.End)));
        int FirstFrom(double time) => inSamples
            ? (int)Math.Clamp(Math.Ceiling(time), 0, series.Length)
            : SortedTimes.FirstFrom(series.Times, time);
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
