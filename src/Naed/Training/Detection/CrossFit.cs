using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// A detector's probes, and the score that each sample of its normal data gets from probes that have not seen it.
/// </summary>
/// <param name="Model">Without new thresholds.</param>
/// <param name="Data">What it has learned from.</param>
/// <param name="Causal">For each sample.</param>
/// <param name="Centred">For each sample.</param>
/// <param name="Drifting">The channels whose level does not come back.</param>
internal sealed record CrossFit(NormalRunning Model, NormalData Data, float[] Causal, float[] Centred, int[] Drifting)
{
    /// <summary>The stretches whose peaks give the top of normal running.</summary>
    public const int Stretches = 16;

    /// <summary>Fewer further samples are examples of what is normal, and none of them is held out.</summary>
    public const int FewestToHoldOut = ProbeDesign.WindowsNeeded * 128;

    // In standard deviations of the channel: less than this is never strange.
    private const float LeastSpread = 0.01f;

    // New data goes beyond the top that was seen: the more, the fewer windows there were. In a channel that drifts it goes
    // further,
    // and furthest in what rests on its level. So spreads are widened.
    private const float MarginOfOneWindow = 15, OfDriftingWave = 2, OfDriftingLevel = 8;

    /// <summary>Learns from the data; on top of what the model knows, if it has probes.</summary>
    public static CrossFit Of(NormalRunning model, NormalData data, TrainingOptions options, Action step)
    {
        var (rng, isNew, count) = (new Rng(options.Seed), model.Probes.Length == 0, data.Measured.Length);
        IEnumerable<T> Each<T>(int probes, Func<int, T> work) => Traces.InOrder(probes, options.Threads, p =>
        {
            step();
            return work(p);
        });
        Probe[] probes = isNew ? Drawn(model, data, options.Threads, rng) : model.Probes;
        var (codes, fits) = ProbeDesign.Share(
            [
                .. Each(probes.Length, p => probes[p].TermCount > 0 ? ProbeFit.OfFit(model, probes[p], data)
                : ProbeFit.Unchanged(probes[p]))
                    .OfType<ProbeFit>(),
            ],
            options.Pruning?.MaxParameters,
            mayDrop: isNew);
        var pools =
            fits.ToLookup(fit => fit.Whole.Channel, fit => fit.Whole.Indicators.Sum(own => own.IsPooled ? own.Weight : 0));
        Rng[] rngs = [.. fits.Select(_ => rng.Fork())];
        bool[] drifts = [.. model.Scalings.Select((scaling, c) => data.Drifts(c, scaling))];
        var (traces, learned) = (new Traces(model, data.Recordings), new List<Probe>());
        ScoreSum causal = new(traces.Length, centred: false), centred = new(traces.Length, centred: true);
        (Probe Probe, float[][] Causal, float[][] Centred) Learn(int p)
        {
            var probe = fits[p].Whole;
            var fit = !probe.IsDistance ? fits[p]
                : ProbeFit.OfDistance(model, probe, data, probe.Measure == Measure.Level ? 1 : codes, rngs[p]);
            bool holdsOut = isNew || count >= Math.Max(FewestToHoldOut, ProbeDesign.WindowsNeeded * probe.Window);
            float[][] early = traces.Causal(t => holdsOut ? fit.WithoutFold[data.Folds[t]] : fit.Whole),
                middle = traces.Centred(probe, early);
            double pace = model.Clocks[probe.Channel].Interval / model.Interval;
            Indicator Calibrated(Indicator own, int i)
            {
                float margin = Margin(probe, own, drifts[probe.Channel] && holdsOut, (model.Samples + count) / pace);
                float least = probe.Measure == Measure.Repeats ? 1 : LeastSpread;
                return own with
                {
                    Weight = own.IsPooled ? own.Weight / pools[probe.Channel].Sum() : own.Weight,
                    Causal = Covering(own.Causal, early[i], least, margin),
                    Centred = Covering(own.Centred, middle[i], least, margin),
                };
            }

            return (fit.Whole with { Indicators = [.. probe.Indicators.Select(Calibrated)] }, early, middle);
        }

        foreach (var (probe, early, middle) in Each(fits.Count, Learn))
        {
            learned.Add(probe);
            foreach (var (i, indicator) in probe.Indicators.Index())
            {
                causal.Add(probe, indicator, early[i]);
                centred.Add(probe, indicator, middle[i]);
            }
        }

        int[] drifting = [.. Enumerable.Range(0, drifts.Length).Where(c => drifts[c])];
        return new(model with { Probes = [.. learned] }, data, causal.Finish(), centred.Finish(), drifting);
    }

    /// <summary>The upper quartile of the peaks of equal stretches, which a few faults among them do not move.</summary>
    public static float Top(float[] values) =>
        Enumerable.Range(0, Stretches)
            .Select(i => values[(int)((long)i * values.Length / Stretches)..(int)((i + 1L) * values.Length / Stretches)])
            .Where(part => part.Length > 0).Select(part => part.Max()).DefaultIfEmpty().Quantile(0.75);

    private static float Margin(Probe probe, Indicator indicator, bool drifts, double samples) =>
        (float)(1 + (MarginOfOneWindow * Math.Max(probe.Reach, 2 * indicator.Memory) / samples))
        * (!drifts || probe.Measure is Measure.Innovation or Measure.Repeats ? 1 : indicator.IsPooled ? OfDriftingWave
            : OfDriftingLevel);

    private static Norm Covering(Norm old, float[] averages, float least, float margin)
    {
        float[] known = Array.FindAll(averages, average => !float.IsNaN(average));
        float top = Top(known), median = known.Length > 0 ? ArrayStatistics.MedianInplace(known) : 0;

        // A tenth of the median stays in the spread, for an average that hardly varies.
        float spread = known.Length > 0 || old.Spread > 0 ? margin * (top - (0.9f * median) + least) : float.MaxValue;
        return new(Math.Max(old.Median, median), Math.Max(old.Spread, spread));
    }

    private static Probe[] Drawn(NormalRunning model, NormalData data, int threads, Rng rng)
    {
        var (blocks, varies) = (new int[model.Clocks.Length], new bool[model.Clocks.Length]);
        Workers.For(blocks.Length, threads, c =>
        {
            var values = data.Values(c).ToList();
            blocks[c] = ProbeDesign.Blocks(values.ConvertAll(own => own.Length));
            varies[c] = blocks[c] > 0 && values.SelectMany(own => own).DistinctBy(one => one.Value).Skip(1).Any();
        });
        if (blocks.Max() == 0)
        {
            throw new InputException(
                $"{data.Recordings.Source}: has too little normal running to learn from. Give a recording of at least " +
                $"{ProbeDesign.WindowsNeeded * ChannelState.Window(0)} samples, and better some thousands.");
        }

        int[] related = [.. Enumerable.Range(0, blocks.Length).Where(c => varies[c] && blocks[c] > Probe.NearBlock)];
        int far = related.Select(c => blocks[c] - 1).Append(ProbeDesign.FarBlock).Min();
        int[][] partners = related.Length > 1 ? Partners.Of(model, data, related, far, threads, rng) : [];
        var own = blocks.SelectMany((count, c) => varies[c] ? ProbeDesign.Of(c, count) : count > 0 ? [ProbeDesign.Level(c, 0)]
            : []);
        return [.. own.Concat(related.Zip(partners, (c, others) => ProbeDesign.Relation(c, far, others)))
            .OrderBy(probe => probe.Channel)];
    }
}
