using Naed.Basics;

namespace Naed.Data;

/// <summary>Makes one recording of an instrument's signals, at the rate of the fastest, with annotations as its labels.</summary>
internal static class SignalReader
{
    public static FileContent Read(DecodedSignals file, ReadContext context)
    {
        if (!file.Signals.Exists(signal => signal.Length > 0))
        {
            throw context.File.Error(
                "holds no samples. If it holds a recording's annotations, give it as ReadOptions.LabelFile.");
        }

        string[] names = ChannelChoice.MadeDistinct(file.Signals.Select((signal, c) =>
            signal.Name.Trim().Length == 0 ? $"x{c + 1}" : LabelText.Check(signal.Name, "channel name", context.File)));
        int[]? chosen = ChannelChoice.MatchAll(names, context.ChannelPatterns);
        int[] used = chosen is null
            ? [.. Enumerable.Range(0, names.Length)]
            : [.. chosen.Union(ChannelChoice.MatchAll(names, context.Options.WantedTargets, byNumber: false) ?? [])];
        var series = Join(Array.ConvertAll(used, c => file.Signals[c] with { Name = names[c] }), context);
        if (Track(file.Tracks, context) is { } track)
            series = series.With(series.Facts with { Target = Labels(track.Spans.Value, series, context.File) });
        var content = context.Finish(file.Format, [(series, 0)], Array.ConvertAll(used, c => names[c]));
        return content with { RowsAreSamples = true, ChannelsChosen = chosen is not null, Heeds = Heeded.Labels };
    }

    /// <summary>The samples that lie in each span. One that reaches into the next ends there.</summary>
    public static SampleLabels Labels(IEnumerable<Annotation> annotations, Series series, InputPlace place)
    {
        double slack = 1e-6 * Intervals.Of([series]).Median;
        int FirstFrom(double time) => SortedTimes.FirstFrom(series.Times, time - slack);
        var spans = annotations.OrderBy(span => span.Start).ToList();
        List<LabelSpan> labelled = [];
        foreach (var (i, (start, end, label)) in spans.Index())
        {
            var (from, to) = (FirstFrom(start), FirstFrom(i + 1 < spans.Count ? Math.Min(end, spans[i + 1].Start) : end));
            if (to > from && label.Trim().Length > 0)
                labelled.Add(new(from, to - from, LabelText.Check(label, "label", place)));
        }

        return new(labelled);
    }

    private static Series Join(StoredSignal[] signals, ReadContext context)
    {
        var fastest = signals.MaxBy(signal => (signal.Rate, signal.Length))!;
        if (!signals.All(signal => signal.Rate is > 1e-12 and < 1e15))
            throw context.File.Error("states a rate that is no positive number, so it is damaged. Save or fetch it again.");
        double[] TimesOf(StoredSignal signal, int count) =>
            [.. Enumerable.Range(0, count).Select(t => signal.Times?.Invoke(t) ?? t / signal.Rate)];
        int length = context.Limit(fastest.Length, signals.Length);
        double[] values = context.Factory.Allocate(length, signals.Length, context.File), times = TimesOf(fastest, length);
        ArrayReader.CheckTimes(times, length, context.File);
        foreach (var (c, signal) in signals.Index())
        {
            int count = (int)Math.Min(signal.Length, (length * signal.Rate / fastest.Rate) + 2);
            double[] own = new double[count];
            for (int t = 0; t < count; t++)
                own[t] = signal.Values(t);
            if (own.Any(double.IsInfinity))
                throw context.File.Error($"the channel {Wording.Quote(signal.Name)} has an infinite value. Write NaN for a gap.");
            if (signal.Rate != fastest.Rate)
                own = Resampling.Interpolate(TimesOf(signal, count), own, times);
            for (int t = 0; t < Math.Min(length, own.Length); t++)
                values[(t * signals.Length) + c] = own[t];
        }

        if (!values.AsSpan().ContainsAnyExcept(double.NaN))
            throw context.File.Error("has no values. Check that the sensors were connected.");
        if (signals.MinBy(signal => signal.Rate) is { } slowest && slowest.Rate != fastest.Rate
            && context.Options is { Resample: null, ModelChannels: [] })
        {
            context.Decide(new("clocks", "joined")
            {
                Place = context.File,
                Reason =
                    $"its channels run at rates from {Digits.Significant(slowest.Rate)} Hz ({Wording.Quote(slowest.Name)}) " +
                    $"to {Digits.Significant(fastest.Rate)} Hz, so the slower are interpolated.",
                Confirm = Advice.Resample(fastest.Rate),
            });
        }

        var origin = new SeriesOrigin(context.Path, 0) { SecondsPerUnit = 1 };
        return new Series(times, values, signals.Length, null).With(new() { Origin = origin });
    }

    private static AnnotationTrack? Track(List<AnnotationTrack> tracks, ReadContext context)
    {
        var options = context.Options;
        string? name = options.LabelColumn ?? options.Remembered.LabelColumn;
        var named = tracks.Find(track => track.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (options.NoLabels || (named is null && options.ForPrediction))
            return null;
        if (named is null && options.LabelColumn is not null)
        {
            string known = tracks.Count == 0 ? "none" : Wording.List([.. tracks.Select(track => track.Name)]);
            throw context.File.Error($"has no annotations {Wording.Quote(name)}. For ReadOptions.LabelColumn it has: {known}.");
        }

        var chosen = named ?? tracks.Find(track => track.IsDefault && context.GuessesLabels);
        if (chosen is not null)
            context.Note("label column", Wording.Quote(chosen.Name));
        if (named is null && options.LabelFile is null && options.WantedTargets.Count == 0 && tracks.Count > 0)
        {
            static Advice Option(AnnotationTrack track) => Advice.Column(Role.Label, track.Name) with { NeedsAllRows = true };
            context.Decide(new("annotations", chosen?.Name ?? "not used")
            {
                Place = context.File,
                Reason = chosen is null ? "its annotations are not used." : "is labelled by its annotations that have durations.",
                Confirm = chosen is null ? null : Option(chosen),
                Rivals = chosen is null
                    ? [.. tracks.Select(track => Option(track).If($"its {track.Name} are the labels"))]
                    : [LabelColumnGuess.None],
                QuietIfUnrivalled = true,
            });
        }

        return chosen;
    }
}
