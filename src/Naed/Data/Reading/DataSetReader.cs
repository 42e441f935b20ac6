using Naed.Basics;

namespace Naed.Data;

/// <summary>From a data argument to a data set: find the files, read them, time them, label them and cut them.</summary>
/// <param name="request">The path and the options.</param>
/// <param name="sources">Shared with the tryouts of this reading.</param>
/// <param name="tryout">Set if this is one.</param>
internal sealed class DataSetReader(ReadRequest request, DataSources sources, Tryout? tryout)
{
    private readonly List<string> warnings = [];
    private readonly OrderedDictionary<string, Decision> decisions = [];
    private readonly ReadBudget budget = new();
    private ReadOptions options = request.Options;
    private bool labelledByPath;

    public static SeriesSet Read(string path, ReadOptions options)
    {
        try
        {
            var sources = new DataSources();
            try
            {
                return new DataSetReader(new(path, options), sources, null).Read();
            }
            catch (InputException refusal) when (OpenQuestion.Behind(refusal).Any())
            {
                throw new Tryouts(new(path, options), sources).Answer(refusal);
            }
        }
        catch (OutOfMemoryException error)
        {
            throw DataLimits.OutOfMemory(new(path == "-" ? FileBytes.StandardInput : path), error);
        }
    }

    public SeriesSet Read()
    {
        options.Validate();
        (string path, options) = EdgeImpulseLabels.Resolve(request, warnings.Add);
        if (options is { LabelColumns.Count: > 0, LabelFile: null })
            throw new InputException("ReadOptions.LabelColumns has no effect without ReadOptions.LabelFile. Give the file too.");
        var listing = sources.List(path, options);
        warnings.AddRange(listing.Warning is null ? [] : [listing.Warning]);
        var files = tryout?.Choose(listing.Files) ?? listing.Files;
        bool many = FileList.IsMany(path);
        var source = new InputPlace(many ? path : files[0].Path);
        var whole = new ReadContext(source.Source, options, budget) { Sources = sources, Tryout = tryout };
        var labels = LabelFile.Read(whole, [.. files[0].Fields?.Keys ?? []], Decide);
        var parts = ReadFiles(files, labels, many, source);

        var clocks = new Clocks(options, Decide);
        var named = parts.SelectMany(part => Named(part, qualify: many || parts.Count > 1)
            .Select(one => one with { Series = clocks.Timed(one.Series, part.Content.Rate) })).ToList();

        // Labels and windows fit only the whole data.
        bool partial = tryout is { HasFewerRows: true } || (tryout is { HasFewerFiles: true } && labels is not null);
        var series = (partial ? null : labels?.Apply(named, warnings.Add)) ?? named.ConvertAll(one => one.Series);
        if (options.ForPrediction && options.Window is not null)
            series = series.ConvertAll(one => one.Label is not null ? one : one.With(one.Facts with { Target = null }));
        series = partial && labels is not null ? series : TargetReader.Settle(series, options, source);
        series = clocks.OnOneGrid(series, budget, source);
        var set = new SetDecisions(options, source, parts);
        if (set.OnLabels(series, labelledByPath, listing.Labels) is { } origin)
            Decide(origin);
        if (set.OnRows() is { } rows)
            decisions[rows.Aspect] = rows;
        if (!options.EachSample)
            series = new Windowing(partial ? null : options.Window, options.Stride, warnings.Add).Cut(series, source);
        if (many || parts.Count > 1)
            Decide(new(many ? "files" : "sheets", $"{(many ? files.Count : parts.Count)}"));
        if (options.Window is { } window)
            Decide(new("window", $"{window}, every {options.Stride ?? window}"));

        var tryouts = new Tryouts(request, sources);
        Decision[] judged = tryout is null ? [.. decisions.Values.Select(tryouts.Judge)] : [];
        var first = parts[0].Content;
        return new(series, first.Channels)
        {
            Source = source.Source,
            ReaderNotes =
                [.. warnings.Concat(judged.Select(own => own.Warning).OfType<string>()).Distinct().Select(Escape.Plain)],
            Decisions = [.. judged.Select(own => new ReadingDecision(own.Warning is null ? new(own.Aspect, own.Choice) : own))],
            Recipe = ReadingRecipe.Of(options, first) with
            {
                RateOverrides = clocks.Overrode ? true : null,
                Resample = clocks.Resampled,
            },
            ReadWithColumns = parts.Exists(part => part.Content.LeftOutColumns) && options.ModelChannels.Count == 0 && path != "-"
                ? Again(request)
                : null,
        };
    }

    // Static, so that the set does not keep the reader and its files alive.
    private static Func<IReadOnlyList<string>, SeriesSet> Again(ReadRequest request) =>
        channels => Read(request.Path, request.Options with { ModelChannels = channels });

    // Of two decisions on one aspect the first stands, unless only the second is in doubt.
    private void Decide(Decision decision)
    {
        if (!decisions.TryGetValue(decision.Aspect, out var earlier) || (earlier.Reason is null && decision.Reason is not null))
            decisions[decision.Aspect] = decision;
    }

    private List<FilePart> ReadFiles(List<DataFile> files, LabelFile? labels, bool many, InputPlace source)
    {
        var joined = ChannelFiles.Choice(files, options);
        var own = joined.Count == 0
            ? options
            : options with { Channels = [], Remembered = options.Remembered with { Channels = null } };
        ReadContext ContextOf(DataFile file) => new(file.Path, own, budget)
        {
            Sources = sources,
            Tryout = tryout,
            OneOfMany = many,

            // A file for each channel, with labels by position, has a series in each row.
            RowsAreSamples = file.Channel is not null && labels?.Count > 1 ? false : null,
            LabelsElsewhere = file.Label is not null || labels is not null || (many && options.ForPrediction),
            LabelCount = many && file.Channel is null ? null : labels?.Count,
        };
        files = files.FindAll(file => joined.Count == 0 || joined.Any(pattern => ChannelFiles.Names(pattern, file.Channel!)));
        var parts = new ManyFiles(source.Source, ContextOf, options, warnings.Add).Read(files);
        if (!options.ForTest)
            IdleOptions.Refuse(options, parts, source);
        TellOnceOfEachKind(parts);
        foreach (var decision in parts.SelectMany(part => part.Content.Decisions))
            Decide(decision);
        return joined.Count == 0
            ? parts
            : parts.ConvertAll(part => part with { Content = ChannelFiles.Choose(part.Content, joined) });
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
    private IEnumerable<NamedSeries> Named(FilePart part, bool qualify)
    {
        var (file, content) = part;
        string[] pieces = options.LabelFile is null ? [] : file.Recording.Split('/', Path.DirectorySeparatorChar);
        string[] fileNames =
        [
            .. pieces.Select((_, i) => string.Join('/', pieces[i..]))
                .SelectMany(tail => new[] { tail, tail[..^pieces[^1].Length] + FileList.Stem(tail) }),
            .. pieces.TakeLast(file.Channel is null ? 0 : 1).Select(name => FileList.Stem(name).Trim('*', '_', '-', '.', ' ')),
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

                (facts, labelledByPath) = (facts with { Target = new ClassLabel(file.Label) }, true);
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
            yield return new(facts == series.Facts ? series : series.With(facts), names, file);
        }
    }
}
