using System.Runtime.CompilerServices;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// Signals on which a smaller model imitates a teacher: training series, and blends of them. The teacher judges each blend, so
/// none can erase a class, and they show what it does between the few series that there are.
/// </summary>
/// <param name="Signals">The training series come first.</param>
/// <param name="Originals">Their indices.</param>
internal sealed record TransferSet(Signal[] Signals, int[] Originals)
{
    /// <summary>It holds at most so many series as they are.</summary>
    public const int MostOriginals = 8192;

    // And about so many numbers.
    private const long MostValues = 40_000_000;

    /// <summary>Blends make up for the series that the data has fewer than <paramref name="size"/>.</summary>
    public static TransferSet From(TrainingSet data, int size, Rng rng, int threads, int[]? without = null)
    {
        int[] order = [.. rng.Permutation(data.Count).Except(without ?? [])];
        long most = Math.Max(64, MostValues / (long)order.Take(64).Average(i => data[i].Values.Length + data[i].Length));
        int originals = (int)Math.Min(Math.Min(order.Length, MostOriginals), most);
        Rng[] streams = [.. Enumerable.Range(0, (int)Math.Max(0, Math.Min(size, most) - originals)).Select(_ => rng.Fork())];
        var signals = new Signal[originals + streams.Length];
        Workers.For(signals.Length, threads, i => signals[i] = i < originals
            ? data[order[i]]
            : Blend(
                data[order[i % order.Length]], data[order[streams[i - originals].Below(order.Length)]], streams[i - originals]));
        return new(signals, order[..originals]);
    }

    /// <summary>[signals, features].</summary>
    public unsafe Tensor Features(Bank bank, int threads)
    {
        int width = bank.FeatureCount;
        var rows = empty([Signals.Length, width], ScalarType.Float32);
        fixed (float* pinned = rows.Floats())
        {
            // Signals of like length share a batch.
            nint address = (nint)pinned;
            var byLength = Enumerable.Range(0, Signals.Length).OrderBy(i => Signals[i].Length);
            foreach (int[] batch in Batching.Split(byLength, i => Signals[i].Values.Length, 256))
            {
                bank.ForFeatures(Array.ConvertAll(batch, i => Signals[i]), threads, (s, row) =>
                    row.CopyTo(new Span<float>((float*)address + ((long)batch[s] * width), width)));
            }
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
