using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>
/// The averages of a detector through whole recordings, laid end to end. It takes one probe at a time, so that memory does not
/// grow with their number.
/// </summary>
internal sealed class Traces(NormalRunning model, IReadOnlyList<Series> recordings)
{
    public int Length { get; } = recordings.Sum(series => series.Length);

    /// <summary>The score of each sample of a recording.</summary>
    public static float[] Scores(NormalRunning model, Series series, bool centred, int threads)
    {
        if (centred)
        {
            var sum = new ScoreSum(series.Length, centred);
            foreach (var ((probe, indicator), averages) in model.Indicators.Zip(new Traces(model, [series]).Centred(threads)))
                sum.Add(probe, indicator, averages);
            return sum.Finish();
        }

        var (state, scores) = (new DetectorState(model), new float[series.Length]);
        for (int t = 0; t < scores.Length; t++)
        {
            double span = t == 0 ? 0 : series.Times[t] - series.Times[t - 1];
            scores[t] = state.Take(span, series.Values.Slice(t * series.Channels, series.Channels));
        }

        return scores;
    }

    /// <summary>Works on several probes at once, and hands the results over in order.</summary>
    public static IEnumerable<T> InOrder<T>(int probes, int threads, Func<int, T> work) =>
        Enumerable.Range(0, probes).Chunk(2 * threads).SelectMany(batch =>
        {
            var results = new T[batch.Length];
            Workers.For(batch.Length, threads, i => results[i] = work(batch[i]));
            return results;
        });

    /// <summary>The centred averages of each of <see cref="NormalRunning.Indicators"/>.</summary>
    public IEnumerable<float[]> Centred(int threads) =>
        InOrder(model.Probes.Length, threads, p => Centred(model.Probes[p], Causal(_ => model.Probes[p]))).SelectMany(own => own);

    /// <summary>[indicators][samples] of a probe whose numbers may differ from sample to sample.</summary>
    public float[][] Causal(Func<int, Probe> probeAt)
    {
        var (states, first) = (new ChannelStates(model, probeAt(0).Needs), 0);
        float[] averages = new float[probeAt(0).Indicators.Length];
        float[][] traces = Array.ConvertAll(averages, _ => new float[Length]);
        foreach (var series in recordings)
        {
            states.Follow(series, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (t) =>
            {
                probeAt(first + t).Advance(states.Channels, averages, states.Room);
                for (int i = 0; i < averages.Length; i++)
                    traces[i][first + t] = averages[i];
            });
            first += series.Length;
        }

        return traces;
    }

    /// <summary>Averages once more backwards, which undoes the lag, and moves each to the middle of its window.</summary>
    public float[][] Centred(Probe probe, float[][] causal)
    {
        double interval = model.Clocks[probe.Channel].Interval;
        return [.. causal.Zip(probe.Indicators, (trace, indicator) =>
        {
            var (centred, first) = ((float[])trace.Clone(), 0);
            foreach (var series in recordings)
            {
                Centre(centred.AsSpan(first, series.Length), series.Times, indicator.Memory, probe.Window / 2, interval);
                first += series.Length;
            }

            return centred;
        })];
    }

    // Neither crosses a stretch without readings.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Centre(Span<float> trace, ReadOnlySpan<double> times, int memory, int shift, double interval)
    {
        for (int t = trace.Length - 2; t >= 0 && memory > 1; t--)
        {
            if (!float.IsNaN(trace[t + 1]))
                trace[t] = float.Lerp(trace[t + 1], trace[t], (float)Math.Min(1, (times[t + 1] - times[t]) / interval / memory));
        }

        for (int t = 0, from = 0; t < trace.Length && shift > 0; t++)
        {
            for (from = Math.Max(from, t); from + 1 < trace.Length && times[from + 1] - times[t] < (shift + 0.5) * interval;)
            {
                if (float.IsNaN(trace[from + 1]) && !float.IsNaN(trace[from]))
                    break;
                from++;
            }

            trace[t] = trace[from];
        }
    }
}

/// <summary>Adds up the scores of many samples, one indicator after another in their order.</summary>
internal sealed class ScoreSum(int length, bool centred)
{
    private readonly float[] squares = new float[length], pool = new float[length];
    private int channel;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Probe probe, Indicator indicator, float[] averages)
    {
        if (probe.Channel != channel)
            EndChannel();
        channel = probe.Channel;
        float strength = 0;
        for (int t = 0; t < length; t++)
        {
            strength = t > 0 && averages[t] == averages[t - 1] ? strength : indicator.Strength(averages[t], centred);
            if (indicator.IsPooled)
                pool[t] += strength;
            else
                squares[t] += strength * strength;
        }
    }

    public float[] Finish()
    {
        EndChannel();
        TensorPrimitives.Sqrt(squares, squares);
        return squares;
    }

    private void EndChannel()
    {
        TensorPrimitives.MultiplyAdd(pool, pool, squares, squares);
        Array.Clear(pool);
    }
}
