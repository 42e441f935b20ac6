using MathNet.Numerics.Statistics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Recordings of normal running, laid end to end, with the fold that holds out each sample.</summary>
/// <remarks>
/// A small recording or group stays whole. A large one is cut into a stretch for each fold, because it may be the only one of
/// its kind of running, which the other folds must know.
/// </remarks>
internal sealed class NormalData
{
    public const int FoldCount = 4;

    /// <summary>A channel drifts if the means of the folds make up more than this share of its variance.</summary>
    public const double MostDrift = 0.2;

    public NormalData(SeriesSet recordings)
    {
        Recordings = recordings;
        Firsts = [0, .. recordings.Select(series => series.Length)];
        for (int s = 1; s < Firsts.Length; s++)
            Firsts[s] += Firsts[s - 1];
        bool[][] measured =
        [
            .. recordings.Select(series => Enumerable.Range(0, series.Length)
                .Select(t => series.Values.Slice(t * series.Channels, series.Channels).ContainsAnyExcept(double.NaN)).ToArray()),
        ];
        Measured = [.. measured.SelectMany(own => own).Index().Where(sample => sample.Item).Select(sample => sample.Index)];
        Folds = new byte[Firsts[^1]];
        long[] filled = new long[FoldCount];
        foreach (var unit in Enumerable.Range(0, recordings.Count).GroupBy(s => recordings[s].Group ?? (object)s))
        {
            long size = unit.Sum(s => (long)measured[s].AsSpan().Count(true)), seen = 0;
            int? whole = 2 * FoldCount * size <= Measured.Length ? Array.IndexOf(filled, filled.Min()) : null;
            HoldsOutWhole &= whole is not null;
            foreach (var (s, t) in unit.SelectMany(s => Enumerable.Range(0, recordings[s].Length), (s, t) => (s, t)))
            {
                int fold = whole ?? (int)Math.Min(FoldCount - 1, FoldCount * seen / size), count = measured[s][t] ? 1 : 0;
                (Folds[Firsts[s] + t], seen, filled[fold]) = ((byte)fold, seen + count, filled[fold] + count);
            }
        }
    }

    public SeriesSet Recordings { get; }

    /// <summary>Where each recording starts, and where the last ends.</summary>
    public int[] Firsts { get; }

    /// <summary>The samples that have a value.</summary>
    public int[] Measured { get; }

    public byte[] Folds { get; }

    /// <summary>Whether no recording is cut.</summary>
    public bool HoldsOutWhole { get; } = true;

    /// <summary>The series with gaps in place of some samples.</summary>
    public static Series Without(Series series, Func<int, bool> leftOut)
    {
        double[]? values = null;
        foreach (int t in Enumerable.Range(0, series.Length).Where(leftOut))
            (values ??= [.. series.Values]).AsSpan(t * series.Channels, series.Channels).Fill(double.NaN);
        return values is null ? series : series.WithValues(values, series.Channels);
    }

    /// <summary>The share of a variance that lies between the folds, from each one's count, sum and sum of squares.</summary>
    public static double Drift(IReadOnlyList<(double Count, double Sum, double Squares)> folds)
    {
        double ofMean = Math.Pow(folds.Sum(fold => fold.Sum), 2) / folds.Sum(fold => fold.Count);
        return (folds.Where(fold => fold.Count > 0).Sum(fold => fold.Sum * fold.Sum / fold.Count) - ofMean)
            / (folds.Sum(fold => fold.Squares) - ofMean);
    }

    /// <summary>The times and the values that a channel has in each recording, with the sample of each.</summary>
    public IEnumerable<(double Time, double Value, int Sample)[]> Values(int channel) => Recordings.Select((series, s) =>
        Enumerable.Range(0, series.Length).Where(t => !double.IsNaN(series[t, channel]))
            .Select(t => (series.Times[t], series[t, channel], Firsts[s] + t)).ToArray());

    public bool Drifts(int channel, Scaling scaling)
    {
        var folds = new (double Count, double Sum, double Squares)[FoldCount];
        foreach (var (_, value, sample) in Values(channel).SelectMany(own => own))
        {
            var (z, (count, sum, squares)) = (scaling.Apply(value), folds[Folds[sample]]);
            folds[Folds[sample]] = (count + 1, sum + z, squares + (z * z));
        }

        return folds.Sum(fold => fold.Squares) > 1e-6 && Drift(folds) > MostDrift;
    }

    /// <summary>Null if no recording has two values of the channel.</summary>
    public ChannelClock? ClockOf(int channel)
    {
        double[] spans = [.. Values(channel).SelectMany(own => own.Zip(own.Skip(1), (a, b) => b.Time - a.Time))];
        if (spans.Length == 0)
            return null;
        double median = ArrayStatistics.OrderStatisticInplace(spans, (spans.Length + 1) / 2);
        var clock = new ChannelClock(spans.Where(span => span <= 1.5 * median).Average(), 0);
        return clock with
        {
            Bridged = Math.Min(clock.Missing(ArrayStatistics.QuantileInplace(spans, 0.99)),
            ChannelClock.MostBridged)
        };
    }

    /// <summary>Stops at each sample at which a probe could be read, whatever its stride.</summary>
    public void Visit(NormalRunning model, Probe probe, Action<int, ReadOnlySpan<float>> read)
    {
        var states = new ChannelStates(model, probe.Needs);
        foreach (var (s, series) in Recordings.Index())
        {
            states.Follow(series, t =>
            {
                if (probe.CanBeRead(states.Channels) && probe.HasNews(states.Channels))
                    read(Firsts[s] + t, probe.View(states.Channels, states.Room));
            });
        }
    }
}
