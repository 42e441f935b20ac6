using System.Runtime.CompilerServices;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Signals with the scores that a teacher gives them, for a smaller model to imitate: training series, and blends of them. The
/// teacher judges each blend, so none can erase a class, and they show what it does between the few series that there are.
/// </summary>
/// <param name="Signals">The training series come first.</param>
/// <param name="Scores">Of each signal; logits are centred.</param>
internal sealed record TransferSet(Signal[] Signals, float[][] Scores)
{
    // It holds at most about this many numbers, and this many series as they are.
    private const long MostValues = 40_000_000;
    private const int MostOriginals = 4096;

    public static TransferSet From(IScorer teacher, TrainingSet data, int blends, Rng rng, int threads)
    {
        int[] order = rng.Permutation(data.Count);
        long most = Math.Max(64, MostValues / (long)order.Take(64).Average(i => data[i].Values.Length + data[i].Length));
        int originals = (int)Math.Min(Math.Min(data.Count, MostOriginals), most / 2);
        Rng[] streams = [.. Enumerable.Range(0, (int)Math.Min(blends, most - originals)).Select(_ => rng.Fork())];
        var signals = new Signal[originals + streams.Length];
        Workers.For(signals.Length, threads, i => signals[i] = i < originals
            ? data[order[i]]
            : Blend(data[order[i % data.Count]], data[streams[i - originals].Below(data.Count)], streams[i - originals]));
        float[] Target(double[] scores)
        {
            double mean = data.Objective.ScoresAreLogits ? scores.Average() : 0;
            return Array.ConvertAll(scores, score => (float)(score - mean));
        }

        return new(signals, ForEach(signals, batch => teacher.Scores(batch, threads).Select(Target)));
    }

    public float[][] Features(Bank bank, int threads) => ForEach(Signals, batch => bank.Features(batch, threads));

    // Signals of like length share a batch.
    private static float[][] ForEach(Signal[] signals, Func<Signal[], IEnumerable<float[]>> solve)
    {
        float[][] rows = new float[signals.Length][];
        var byLength = Enumerable.Range(0, signals.Length).OrderBy(i => signals[i].Length);
        foreach (int[] batch in Batching.Split(byLength, i => signals[i].Values.Length, 256))
        {
            foreach (var (i, row) in batch.Zip(solve(Array.ConvertAll(batch, i => signals[i]))))
                rows[i] = row;
        }

        return rows;
    }

    // Mixes the other signal in, or pastes a stretch of it. Nothing is interpolated, since that would smooth the noise away.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Signal Blend(Signal signal, Signal other, Rng rng)
    {
        int inputs = signal.Inputs, length = signal.Length;
        bool mixes = rng.Below(2) == 0;
        int span = mixes ? length : (int)Math.Ceiling(rng.Uniform(0.1, 0.5) * length), start = rng.Below(length - span + 1);
        float share = mixes ? (float)rng.Uniform(0, 0.5) : 1;
        float[] values = [.. signal.Values];
        for (int t = start; t < start + span; t++)
        {
            int from = t % other.Length * inputs;
            for (int i = 0; i < inputs; i++)
                values[(t * inputs) + i] += share * (other.Values[from + i] - values[(t * inputs) + i]);
        }

        return signal with { Values = values };
    }
}
