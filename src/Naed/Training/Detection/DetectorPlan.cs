using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Learns normal running, or more of it. It takes no gradient step, and needs no libtorch.</summary>
internal static class DetectorPlan
{
    /// <summary>Raise it when a change moves a detector's results.</summary>
    public const int Revision = 1;

    public const string Spec = "detector";

    public const double UsualFalseAlarms = 0.01;

    // A stretch is no normal running if its held-out score is so many times the top of the others'. Only a little can be.
    private const double Foreign = 2.5, MostForeign = 0.1;

    // Data without noise has scores near 0, of which a multiple means nothing.
    private const float LeastTop = 0.3f;

    private static readonly string[] FaultWords = ["anomal", "fault", "attack", "outlier", "failure"];

    /// <param name="given">Recordings, with or without labels.</param>
    /// <param name="old">A detector to add them to.</param>
    /// <param name="options">Checked.</param>
    /// <param name="progress">Hears of each probe.</param>
    /// <param name="cancellation">A detector is of no use before its end, so this throws.</param>
    public static FittedModel Fit(
        SeriesSet given, FittedModel? old, TrainingOptions options, IProgress<TrainingProgress>? progress,
            CancellationToken cancellation)
    {
        var before = old?.Learned as NormalRunning;
        if (before is not null && options.FalseAlarms is { } share && share != before.FalseAlarms)
        {
            throw new InputException(
                $"The detector is set to {Digits.Significant(before.FalseAlarms)} false alarms, and another share needs its " +
                $"old " +
                "data. Leave out TrainingOptions.FalseAlarms, or train on all the data.");
        }

        var label = NormalLabel.Of(given, options.Normal, before?.Label);
        List<string> warnings = [.. new[] { label.Warning }.OfType<string>()];
        var data = Normal(old?.Aligned(given) ?? given, label, options);
        var meter = new ProgressMeter(progress);
        meter.Expect(2L * (ProbeDesign.Of(0, ChannelState.MostBlocks).Count() + 1) * data.ChannelNames.Count);
        (CrossFit, Preprocessing) Learn(SeriesSet recordings)
        {
            var normal = new NormalData(recordings);
            var preprocessing = old?.Preprocessing ?? Prepare(recordings);
            var start = before ?? new(preprocessing.ChannelScalings, ClocksOf(normal, preprocessing), [])
            {
                FalseAlarms = options.FalseAlarms ?? UsualFalseAlarms,
            };
            return (CrossFit.Of(start, normal, options, () =>
            {
                cancellation.ThrowIfCancellationRequested();
                meter.Step(0);
            }), preprocessing);
        }

        var (fit, prepared) = Learn(data);
        bool holdsOut = before is null || fit.Data.Measured.Length >= CrossFit.FewestToHoldOut;
        if (fit.Data.Measured.Length >= CrossFit.FewestToHoldOut && !options.KeepWildValues
            && WithoutForeign(fit, warnings) is { } cleaned)
        {
            (fit, prepared) = Learn(cleaned);
        }

        warnings.AddRange(OfChannels(fit, prepared, isNew: before is null));
        var model = fit.Model with
        {
            Samples = fit.Model.Samples + fit.Data.Measured.Length,
            Threshold = Thresholds.Of(fit, centred: false, _ => holdsOut),
            CentredThreshold = Thresholds.Of(fit, centred: true, _ => holdsOut),
            Label = before?.Label ?? label.Name,
        };
        if (!holdsOut)
        {
            warnings.Add(
                $"The {Wording.Count(fit.Data.Measured.Length, "added sample")} are too few to hold any out, so the share of " +
                $"false " +
                $"alarms is that of the earlier data. To know it for this kind of running, add {CrossFit.FewestToHoldOut} or " +
                $"more.");
        }

        meter.Finish(0);
        var range = DataRange.Of(fit.Data.Recordings);
        var reading = old?.Reading ?? ReadingRecipe.For(given) with { Task = TaskKind.Detection, Window = null, Stride = null };
        return new(Spec, AlarmTask.Instance, old is null ? prepared : prepared with { Range = prepared.KnownRange.With(range) },
            model, new(), reading)
        {
            TrainedOn = new([.. Fingerprint.Of(given).Hashes.Union(old?.TrainedOn?.Hashes ?? []).Order().Take(Fingerprint.Size)]),
            Validation = holdsOut ? Thresholds.Validate(fit, warnings) : old?.Validation?.Warning(warnings),
        };
    }

    // What is not normal becomes a gap. No source is named, since the warnings go into the model file.
    private static SeriesSet Normal(SeriesSet data, NormalLabel label, TrainingOptions options)
    {
        if (data.Task.HasNumbers())
        {
            throw new InputException(
                $"{data.Source}: has targets, and a detector watches all channels alike. Leave out ReadOptions.TargetColumns; " +
                $"or " +
                "train a simulation, whose PredictionOptions.Filter scores the innovations.");
        }

        if (options.Normal is { } name && !data.Labels.Any(own => LabelText.Same(own, name)))
        {
            throw new InputException(
                $"{data.Source}: has no label {Wording.Quote(name)}. " + (data.Labels.Count > 0
                    ? $"Choose TrainingOptions.Normal from: {Wording.List(data.Labels)}."
                    : "Name their column with ReadOptions.LabelColumn, or leave out TrainingOptions.Normal."));
        }

        Series[] normal =
        [
            .. from own in data.Zip(label.Verdicts(data))
               where own.Second.Contains(true)
               let series = NormalData.Without(own.First, t => own.Second[t] != true)
               select series.With(series.Facts with { Target = null }),
        ];
        if (normal.Length == 0)
        {
            throw new InputException(
                $"{data.Source}: has no sample of normal running. If one of its labels is that, name it with " +
                $"TrainingOptions.Normal.");
        }

        return options.KeepWildValues ? data.With(normal) : WildValues.Remove(data.With(normal));
    }

    private static Preprocessing Prepare(SeriesSet data)
    {
        var fitted = new PreprocessingFit { Memory = PreprocessingFit.Duration }.Fit(data);
        return fitted with { TimeScale = Intervals.Of(data).Pace is > 0 and var pace ? fitted.Step / pace : fitted.TimeScale };
    }

    private static ChannelClock[] ClocksOf(NormalData data, Preprocessing preprocessing) =>
        [.. preprocessing.Channels.Select((_, c) => data.ClockOf(c) ?? new(preprocessing.Step / preprocessing.TimeScale, 0))];

    // The centred score tells where a fault is: around its peak, as far as a third of it.
    private static SeriesSet? WithoutForeign(CrossFit fit, List<string> warnings)
    {
        var (data, scores) = (fit.Data, fit.Centred);
        float top = Math.Max(CrossFit.Top(Array.ConvertAll(data.Measured, sample => scores[sample])), LeastTop);
        var (foreign, places, count) = (new bool[scores.Length], new List<string>(), 0);
        foreach (int peak in data.Measured.Where(sample => scores[sample] > Foreign * top)
            .OrderByDescending(sample => scores[sample]))
        {
            if (foreign[peak])
                continue;
            int s = Array.BinarySearch(data.Firsts, peak) is var at && at < 0 ? ~at - 1 : at, from = peak, to = peak + 1;
            float edge = Math.Max(top, scores[peak] / 3);
            while (from > data.Firsts[s] && !foreign[from - 1] && scores[from - 1] > edge)
                from--;
            while (to < data.Firsts[s + 1] && !foreign[to] && scores[to] > edge)
                to++;
            if (count + to - from > MostForeign * data.Measured.Length)
                break;
            foreign.AsSpan(from..to).Fill(true);
            count += to - from;
            places.Add(Digits.Significant(data.Recordings[s].Times[peak - data.Firsts[s]], 10)
                + (data.Recordings.Count > 1 ? $" of series {s}" : ""));
        }

        if (count == 0)
            return null;
        warnings.Add(
            $"{Wording.Count(count, "sample")} of the normal data are unlike all the rest, and are left out as faults: around " +
            $"the time " +
            $"{Wording.List(places)}. " +
            "If they are normal, their like will raise further false alarms; TrainingOptions.KeepWildValues learns them.");
        return data.Recordings.With(
            data.Recordings.Select((series, s) => NormalData.Without(series, t => foreign[data.Firsts[s] + t])));
    }

    private static IEnumerable<string> OfChannels(CrossFit fit, Preprocessing preprocessing, bool isNew)
    {
        var probes = fit.Model.Probes.ToLookup(probe => probe.Channel);
        string? Names(Func<int, bool> chosen) =>
            preprocessing.Channels.Where((_, c) => chosen(c)).ToList() is [_, ..] names ? Wording.List(names) : null;
        if (Names(fit.Drifting.Contains) is { } drifting)
        {
            yield return $"The normal data drifts in {drifting}: the level differs between its stretches or recordings. Only a " +
                "level far beyond it raises an alarm there, and new data may give more false alarms. Record for longer.";
        }

        if (isNew && Names(c => probes[c].Count() == 1) is { } constant)
        {
            yield return $"The normal data never changes in {constant}, so a change there raises an alarm. If such a column " +
                $"marks " +
                "faults, name it with ReadOptions.LabelColumn or ReadOptions.IgnoreColumns.";
        }

        bool MarksFaults(int c) => probes[c].Count() > 1
            && FaultWords.Any(word => preprocessing.Channels[c].Contains(word, StringComparison.OrdinalIgnoreCase))
            && fit.Data.Values(c).SelectMany(own => own).All(own => own.Value is 0 or 1);
        if (Names(MarksFaults) is { } marks)
        {
            yield return $"The column {marks} seems to mark faults, but is watched as a channel, and its faults are learned as " +
                "normal. Name it with ReadOptions.LabelColumn.";
        }

        if (Names(c => !probes.Contains(c)) is { } empty)
            yield return $"The detector has learned too few values of {empty}, and does not watch there.";
    }
}
