using Naed.Basics;

namespace Naed.Data;

/// <summary>From a data argument to a data set: find the files, read them, label them, time them and cut them.</summary>
internal sealed class DataSetReader(string path, ReadOptions options)
{
    private readonly List<string> warnings = [];

    public static SeriesSet Read(string path, ReadOptions options) => new DataSetReader(path, options).Read();

    private SeriesSet Read()
    {
        options.Validate();
        var budget = new ReadBudget();
        var files = FileList.Of(path, options, warnings.Add);
        var labels = LabelFile.Read(options, budget);
        bool many = FileList.IsMany(path);
        var source = new InputPlace(many ? path : files[0].Path);
        ReadContext ContextOf(DataFile file) => new(file.Path, options, budget)
        {
            OneOfMany = many,

            // A file for each channel, with labels by position, has a series in each row.
            RowsAreSamples = file.Channel is not null && labels?.Count > 1 ? false : null,
            LabelsElsewhere = file.Label is not null || labels is not null || (many && options.ForPrediction),
            LabelCount = many && file.Channel is null ? null : labels?.Count,
        };
        var parts = new ManyFiles(source.Source, ContextOf, options, warnings.Add).Read(files);
        TellOnceOfEachKind(parts);

        var named = parts.SelectMany(part => Named(part, qualify: many || parts.Count > 1)).ToList();
        named = named.ConvertAll(entry => (Timed(entry.Series), entry.Names));
        var series = labels?.Apply(named, warnings.Add) ?? named.ConvertAll(entry => entry.Series);
        if (options.ForPrediction && options.Window is not null)
            series = series.ConvertAll(one => one.Label is not null ? one : one.With(one.Facts with { Target = null }));
        series = TargetReader.Settle(series, options, source);
        series = options.EachSample ? series : new Windowing(options.Window, options.Stride, warnings.Add).Cut(series, source);

        var first = parts[0].Content;
        return new(series, first.Channels)
        {
            Source = source.Source,
            ReaderNotes = [.. warnings.Distinct().Select(Escape.Plain)],
            Reading = [.. first.Reading, .. Notes(files, parts.Count, many)],
            Recipe = ReadingRecipe.Of(options, first),
            ReadWithColumns = parts.Exists(part => part.Content.LeftOutColumns) && options.ModelChannels.Count == 0 && path != "-"
                ? channels => Read(path, options with { ModelChannels = channels })
                : null,
        };
    }

    private IEnumerable<(string, string)> Notes(List<DataFile> files, int parts, bool many)
    {
        if (many || parts > 1)
            yield return (many ? "files" : "sheets", $"{(many ? files.Count : parts)}");
        if (options.Window is { } window)
            yield return ("window", $"{window}, every {options.Stride ?? window}");
    }

    private void TellOnceOfEachKind(List<FilePart> parts)
    {
        // Damage is told of each file; how the files were read, only once.
        foreach (var same in parts
                .SelectMany(part => part.Content.Warnings.Select(own => (part.Content.Source, own)))
                .GroupBy(w => w.own.Kind))
        {
            string[] others = [.. same.Skip(1).Select(warning => warning.Source)];
            warnings.Add(
                same.First().own.Text
                    + (
                        others.Length == 0 ? ""
                        : same.Key is "cut off" or "zeros" or "ragged" or "wild time"
                            ? $" The like holds for {string.Join(", ", others)}."
                        : $" The like holds for {others.Length} more of the files."));
        }
    }

    /// <summary>The file's series with what its path says of them, and the names by which a label file may call each.</summary>
    private IEnumerable<(Series Series, string[] Names)> Named(FilePart part, bool qualify)
    {
        var (file, content) = part;
        string[] pieces = options.LabelFile is null ? [] : file.Recording.Split('/', Path.DirectorySeparatorChar);
        string[] fileNames =
        [
            .. pieces.Select((_, i) => string.Join('/', pieces[i..]))
                .SelectMany(tail => new[] { tail, tail[..^pieces[^1].Length] + FileList.Stem(tail) }),
        ];
        string[] sheet = content.Source.Length > file.Recording.Length ? [content.Source[(file.Recording.Length + 1)..]] : [];
        foreach (var (i, series) in content.Series.Index())
        {
            var facts = series.Facts with { Group = file.Group ?? series.Group };
            bool labelled = facts.Target is not null;
            if (file.Label is not null
                && !options.NoLabels
                && !(labelled && (file.LabelIsGuess || facts.Target!.Task.HasNumbers())))
            {
                if (labelled
                    && !LabelText.Same(facts.Label, file.Label)
                    && !warnings.Exists(own => own.EndsWith("its path.", StringComparison.Ordinal)))
                {
                    warnings.Add(
                        $"{content.Source}: has other labels inside than {Wording.Quote(file.Label)}, which is taken " +
                        "from its path.");
                }

                facts = facts with { Target = new ClassLabel(file.Label) };
            }

            // Where windows share a name, it must be that of their recording.
            string? inner = series.Name ?? (content.Series.Count > 1 ? $"{i}" : null);
            if (qualify || (inner is null && (options.Window is not null || facts.Spans is not null || facts.Origin!.Line == 0)))
                facts = facts with { Name = Escape.Plain(inner is null ? content.Source : $"{content.Source}:{inner}") };
            else if (options.Window is not null || facts.Spans is not null)
                facts = facts with { Name = inner };
            string[] names = options.LabelFile is null
                ? []
                : [facts.Name ?? $"{i}", .. new[] { series.Name }.OfType<string>(), .. sheet, .. fileNames];
            yield return (facts == series.Facts ? series : series.With(facts), names);
        }
    }

    /// <summary>The rate turns sample numbers into seconds. Other times stay as they are, and it only tells their unit.</summary>
    private Series Timed(Series series)
    {
        if ((options.Rate ?? options.Remembered.Rate) is not { } rate || series.Facts.Origin is not { } origin)
            return series;
        double interval = series.Length > 1 ? Intervals.Of([series]).Pace : 1;
        if (origin.SecondsPerUnit is { } unit)
        {
            if (options.Rate is not null && series.Length > 1 && Math.Abs(Math.Log(rate * unit * interval)) > 0.1
                && !warnings.Exists(own => own.EndsWith("ReadOptions.Rate is not used.", StringComparison.Ordinal)))
            {
                warnings.Add(
                    $"{origin.File}: has its own times, at {Digits.Significant(1 / (unit * interval))} Hz, so ReadOptions.Rate " +
                    "is not used."
                );
            }

            return series;
        }

        if (interval != 1 || !double.IsInteger(series.Times[0]))
            return series.With(series.Facts with { Origin = origin with { SecondsPerUnit = 1 / (rate * interval) } });
        var timed = series.WithTimes([.. series.Times.ToArray().Select(t => t / rate)]);
        return timed.With(timed.Facts with { Origin = origin with { SecondsPerUnit = 1 } });
    }
}
