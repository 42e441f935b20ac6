using System.Collections;
using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>A data set: one or more series with the same channels.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class SeriesSet : IReadOnlyList<Series>, IDisplayable
{
    private readonly Series[] series;
    private IReadOnlyList<string>? warnings;

    /// <summary>Gathers series into a set.</summary>
    /// <param name="series">Those that have names for their channels keep them, and are put in the order of the first.</param>
    /// <param name="channelNames">Names the channels as they stand. Without any names, they are x1, x2, ...</param>
    public SeriesSet(IEnumerable<Series> series, IEnumerable<string>? channelNames = null)
    {
        this.series = [.. Given.Copy(series)];
        if (this.series.Length == 0)
            throw new InputException("The data set is empty. Give at least one series.");
        ChannelNames = Given.Copy(
            channelNames ?? this.series[0].Facts.ChannelNames ?? ChannelChoice.Numbered(this.series[0].Channels),
            nameof(channelNames));
        int odd = Array.FindIndex(this.series, s => s.Channels != ChannelNames.Count);
        if (odd >= 0)
        {
            throw new InputException(
                $"Series {odd} has {this.series[odd].Channels} channels, but {ChannelNames.Count} were expected. " +
                "Give every series the same channels.");
        }

        var names = ChannelChoice.AreNamed(ChannelNames) ? ChannelNames : null;
        Series Named(Series one) =>
            one.Facts.ChannelNames is var own && (own?.SequenceEqual(ChannelNames) ?? names is null) ? one
            : channelNames is null && own is not null && ChannelChoice.Find(own, ChannelNames) is { } source
                ? one.WithChannels(source)
            : one.With(one.Facts with { ChannelNames = names });
        var ofSamples = this.series.SelectMany(s => s.Facts.Spans ?? []).Select(span => span.Label);
        var spellings = LabelText.ChooseSpellings(this.series.Select(s => s.Label).OfType<string>().Concat(ofSamples));
        this.series = Array.ConvertAll(this.series, s => Named(s.Label is null ? s : s.WithLabel(spellings[s.Label])));
        Labels = [.. LabelText.Sort(spellings.Values.Distinct())];
    }

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> ChannelNames { get; }

    /// <summary>Each class once: numbers by value, then text. Empty if no series has one.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The name of each number that a model should predict. Empty for labels.</summary>
    public IReadOnlyList<string> TargetNames => [.. FirstTarget?.Names ?? []];

    /// <summary>What the reader found odd but could read, and pauses: what matters for data that is only scored.</summary>
    public IReadOnlyList<string> ReadingWarnings => [.. ReaderNotes, .. DataChecks.Pauses(this)];

    /// <summary>What the set holds, and how it was read.</summary>
    public DataSummary Summary => new(this);

    /// <summary><see cref="ReadingWarnings"/>, and what would mislead a model, such as a wild value.</summary>
    public IReadOnlyList<string> Warnings => warnings ??= [.. ReadingWarnings, .. DataChecks.Warnings(this)];

    /// <inheritdoc/>
    public int Count => series.Length;

    /// <summary>What its targets call for.</summary>
    internal TaskKind Task => FirstTarget?.Task ?? TaskKind.Classification;

    /// <summary>What to call the set in a message: its file, if it came from one.</summary>
    internal string Source { get; init; } = "The data set";

    /// <inheritdoc cref="DataSummary.Decisions"/>
    internal IReadOnlyList<ReadingDecision> Decisions { get; init; } = [];

    /// <summary>Each group once, in the order of labels.</summary>
    internal string[] Groups => [.. LabelText.Sort(series.Select(one => one.Group).OfType<string>().Distinct())];

    internal IReadOnlyList<string> ReaderNotes { get; init; } = [];

    /// <summary>What a model of this data must remember to read more of it.</summary>
    internal ReadingRecipe Recipe { get; init; } = new();

    /// <summary>Reads the data again with the named columns as channels. Null unless some were left out as bookkeeping.</summary>
    internal Func<IReadOnlyList<string>, SeriesSet>? ReadWithColumns { get; init; }

    private Target? FirstTarget => Array.Find(series, one => one.Facts.Target is not null)?.Facts.Target;

    /// <inheritdoc/>
    public Series this[int index] => series[index];

    /// <summary>Reads a file, a folder, a pattern of files, or standard input. The content decides the format.</summary>
    /// <param name="path">A path; a pattern with *, {label}, {group} and {channel}; or - for standard input.</param>
    /// <param name="options">What the files leave open.</param>
    /// <exception cref="InputException">A file is unreadable, malformed, too large, or has two plausible readings.</exception>
    public static SeriesSet Read(string path, ReadOptions? options = null) =>
        DataSetReader.Read(Given.NotNull(path), options ?? new());

    /// <summary>Copies one-channel series, which may differ in length.</summary>
    /// <param name="values">Indexed by series, then sample. NaN is a gap.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet FromArrays(double[][] values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return ArrayReader.ReadSet(values.Length, i => [values[i]], labels);
    }

    /// <summary>Copies one-channel series.</summary>
    /// <param name="values">Indexed by series, then sample. NaN is a gap, or padding at the end.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet FromArrays(double[,] values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return ArrayReader.ReadSet(values.GetLength(0), i => [ArrayReader.Along(values, 1, t => values[i, t])], labels);
    }

    /// <summary>Copies series of several channels.</summary>
    /// <param name="values">Indexed by series, channel, then sample, as in aeon. NaN is a gap, or padding at the end.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet FromArrays(double[,,] values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return ArrayReader.ReadSet(
            values.GetLength(0),
            i => ArrayReader.Along(values, 1, c => ArrayReader.Along(values, 2, t => values[i, c, t])),
            labels);
    }

    /// <summary>The same series, each in the group of whoever or whatever it was recorded from.</summary>
    public SeriesSet WithGroups(IReadOnlyList<string> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        if (groups.Count != Count)
        {
            throw new InputException(
                $"There are {Count} series but {Wording.Count(groups.Count, "group")}. Give one for each series.");
        }

        return With(
            series.Select(
                (one, i) => one.With(one.Facts with { Group = LabelText.Check(groups[i] ?? "", "group", new($"Series {i}")) })));
    }

    /// <summary>The same series, each with a number in place of its label, for a <see cref="Regressor"/>.</summary>
    public SeriesSet WithTargets(IReadOnlyList<double> targets, string name = "y")
    {
        ArgumentNullException.ThrowIfNull(targets);
        name = LabelText.Check(Given.NotNull(name), "target's name", new(Source));
        return targets.Count == Count && targets.All(double.IsFinite)
            ? With(series.Zip(targets, (one, value) => one.With(one.Facts with { Target = new SeriesNumber(name, value) })))
            : throw new InputException($"There are {Count} series, and each needs one finite target. Give that many numbers.");
    }

    /// <summary>
    /// The same series with some channels as measured outputs, and no longer inputs, for a <see cref="Simulator"/>.
    /// </summary>
    public SeriesSet WithOutputs(params IEnumerable<string> channels)
    {
        if (ChannelChoice.Find(ChannelNames, Given.Copy(channels)) is not { Length: > 0 } outputs)
        {
            throw new InputException(
                $"{Source}: each output must be one of its channels. Choose from: {Wording.List(ChannelNames)}.");
        }

        string[] names = Array.ConvertAll(outputs, c => ChannelNames[c]);
        return With(
            series.Select(one => NumericTargets.FromChannels(one, outputs, names)),
            NumericTargets.InputNames(ChannelNames, outputs));
    }

    /// <summary>Sets the series of some groups apart, to be scored only.</summary>
    public (SeriesSet Train, SeriesSet Test) SplitByGroups(params IEnumerable<string> testGroups) =>
        TestGroups.SetApart(this, [.. Given.Copy(testGroups)]);

    /// <summary>The two sides of each fold that <see cref="TrainedModel.Validate"/> would use.</summary>
    /// <remarks>
    /// Whole groups are held out if there are any to spare, and else whole recordings. Only the sole recording of a class is
    /// divided, into stretches that share no sample.
    /// </remarks>
    /// <exception cref="InputException">Nothing can be held out.</exception>
    public IReadOnlyList<(SeriesSet Train, SeriesSet Held)> Split(int? folds = null, int seed = 0) =>
        [.. Folds.ForValidation(this.For(Task), folds, seed).Sides()];

    /// <summary>Reads test data as this set was read, and makes sure that a model of this set can be scored on it.</summary>
    /// <param name="path">As for <see cref="Read"/>.</param>
    /// <param name="options">Those that this set was read with.</param>
    /// <param name="labelFile">The test data's own, in place of <see cref="ReadOptions.LabelFile"/>.</param>
    public SeriesSet ReadTest(string path, ReadOptions? options = null, string? labelFile = null)
    {
        options = ReadingRecipe.ForTest(this.For(Task), options ?? new(), labelFile);
        var test = Read(path, options);
        if (test.FirstTarget is null && options is { LabelFile: not null, LabelFileIsBorrowed: true })
        {
            throw new InputException(
                $"{path}: has no labels, and those of ReadOptions.LabelFile are not its own. Give SeriesSet.ReadTest's " +
                "labelFile.");
        }

        DataMatch.Aligned(test.For(Task), ChannelNames);
        return test;
    }

    /// <summary>The same series with the times 0, 1, 2, ...</summary>
    public SeriesSet WithoutTimes() =>
        With(series.Select(one => one.WithTimes([.. Enumerable.Range(0, one.Length).Select(t => (double)t)])));

    /// <summary>Cuts each series into windows that span no long pause. A model of them remembers the window.</summary>
    /// <param name="window">In samples, or as a time such as <c>"2.5s"</c>.</param>
    /// <param name="stride">From the start of one window to that of the next; the window's length by default.</param>
    public SeriesSet Windows(WindowLength window, WindowLength? stride = null)
    {
        Windowing.Check(window, stride);
        List<string> leftOut = [];
        return new(new Windowing(window, stride, leftOut.Add).Cut(series, new(Source)), ChannelNames)
        {
            Source = Source,
            ReaderNotes = [.. ReaderNotes, .. leftOut],
            Decisions = Decisions,
            Recipe = Recipe with { Window = window.ToString(), Stride = stride?.ToString() },
        };
    }

    /// <summary>Writes .csv (long), .ts, .arff, or .tsv or .txt (UCR), by the extension; a further .gz compresses.</summary>
    /// <exception cref="InputException">
    /// The format cannot hold the data, or the path cannot be written. No file is changed.
    /// </exception>
    public void Write(string path) => DataFileWriter.Write(this, path);

    /// <summary>Writes the rows that an exported program reads: series, label, time and the channels, as CSV.</summary>
    public void WriteRows(TextWriter output) => LongWriter.Write(this, Given.NotNull(output), whole: false);

    /// <inheritdoc/>
    public IEnumerator<Series> GetEnumerator() => series.AsEnumerable().GetEnumerator();

    /// <summary>The numbers of series, samples, channels and classes.</summary>
    public override string ToString()
    {
        int shortest = series.Min(s => s.Length), longest = series.Max(s => s.Length);
        return $"{Count} series of {(shortest == longest ? "" : $"{shortest} to ")}{Wording.Count(longest, "sample")}, " +
            $"{Wording.Count(ChannelNames.Count, "channel")}, " +
            (Task.HasNumbers() ? $"the target {Wording.List(TargetNames)}" : Wording.Count(Labels.Count, "label"));
    }

    string IDisplayable.ToHtml()
    {
        var rows = ClassCounts().Take(30).Select(own => new[] { own.Label, $"{own.Count}" });
        return $"<p>{Escape.Html(ToString())}</p>\n" +
            (Labels.Count == 0 ? "" : new TextTable(["class", Task.IsEachSample() ? "samples" : "series"], rows).ToHtml());
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The series of each of <see cref="Labels"/>, or its samples where those have the labels.</summary>
    internal (string Label, int Count)[] ClassCounts()
    {
        var (indexOf, counts) = (LabelText.Indexer(Labels), new int[Labels.Count]);
        foreach (var span in series.SelectMany(one => one.Label is { } label ? [new(0, 1, label)] : one.Facts.Spans ?? []))
            counts[indexOf(span.Label)] += span.Count;
        return [.. Labels.Zip(counts)];
    }

    internal SeriesSet Subset(IEnumerable<int> indices) => With(indices.Select(i => series[i]));

    /// <summary>Other series from the same source.</summary>
    internal SeriesSet With(IEnumerable<Series> others, IEnumerable<string>? channelNames = null) =>
        new(others, channelNames ?? ChannelNames) { Source = Source, Recipe = Recipe };

    /// <summary>Each series, and its first sample that the window before it does not hold too.</summary>
    internal IEnumerable<(Series Series, int From)> WithoutOverlap() => series.Select((one, i) =>
        i > 0 && (series[i - 1].Facts.Stretch, one.Facts.Stretch) is ({ } before, { } own)
            && before.Recording == own.Recording && before.Offset <= own.Offset
            ? (one, Math.Clamp(before.Offset + series[i - 1].Length - own.Offset, 0, one.Length - 1))
            : (one, 0));
}
