using Naed.Basics;
using Naed.Data;

namespace Naed.Modules;

/// <summary>
/// 84 kernels of nine taps, three of weight 2 and six of weight -1, at several dilations. Each feature is the share of one
/// convolution that lies above a threshold.
/// </summary>
/// <param name="Inputs">The channels of a signal.</param>
/// <param name="Scales">Each dilation, and the number of thresholds that each kernel has at it.</param>
/// <param name="Channels">For each dilation and kernel, the channels whose convolutions are summed.</param>
/// <param name="Thresholds">By dilation, then kernel.</param>
internal sealed record RocketTransform(
    int Inputs, IReadOnlyList<(int Dilation, int Levels)> Scales, IReadOnlyList<int[]> Channels, float[] Thresholds)
{
    public const int Taps = 9;

    private const int FeaturesPerKernel = 10_000 / 84;
    private const int MostDilations = 32;

    /// <summary>The three taps of weight 2 of each kernel.</summary>
    public static IReadOnlyList<int[]> Kernels { get; } =
    [
        .. from a in Enumerable.Range(0, Taps)
           from b in Enumerable.Range(0, a)
           from c in Enumerable.Range(0, b)
           select new[] { c, b, a },
    ];

    public int Features => Thresholds.Length;

    /// <summary>Each kernel's thresholds are quantiles of its convolution with one example, spaced by the golden ratio.</summary>
    public static RocketTransform Draw(int length, int inputs, Func<Signal> example, Rng rng)
    {
        var scales = ScalesFor(length);
        List<int[]> channels = [];
        List<float> thresholds = [];
        foreach (var ((dilation, levels), kernel) in scales.SelectMany(scale => Kernels.Select(kernel => (scale, kernel))))
        {
            int count = (int)Math.Pow(Math.Min(inputs, Taps) + 1, rng.Uniform());
            channels.Add([.. rng.Permutation(inputs)[..count].Order()]);
            using var convolution = new Convolution(example(), dilation);
            var sorted = convolution.With(kernel, channels[^1]);
            sorted.Sort();
            for (int level = 0; level < levels; level++)
            {
                double position = (thresholds.Count + 1) * (1 + Math.Sqrt(5)) / 2 % 1 * (sorted.Length - 1);
                thresholds.Add(float.Lerp(sorted[(int)position], sorted[(int)Math.Ceiling(position)], (float)(position % 1)));
            }
        }

        return new(inputs, scales, channels, [.. thresholds]);
    }

    /// <summary>Every other convolution leaves out the ends, where the kernel hangs over, unless nothing would be left.</summary>
    public void Apply(Signal signal, Span<float> features)
    {
        int first = 0;
        foreach (var (d, (dilation, levels)) in Scales.Index())
        {
            using var convolution = new Convolution(signal, dilation);
            int overhang = 2L * (Taps / 2) * dilation < signal.Length ? Taps / 2 * dilation : 0;
            for (int k = 0; k < Kernels.Count; k++, first += levels)
            {
                convolution.With(Kernels[k], Channels[(d * Kernels.Count) + k]);
                convolution.SharesAbove(Thresholds.AsSpan(first, levels), (d + k) % 2 * overhang, features.Slice(first, levels));
            }
        }
    }

    // Dilations are spread exponentially up to the length; one that occurs more often gets more of the features.
    private static (int Dilation, int Levels)[] ScalesFor(int length)
    {
        double largest = Math.Max(1, (length - 1.0) / (Taps - 1));
        var counts = Enumerable.Range(0, MostDilations).CountBy(i => (int)Math.Pow(largest, i / (MostDilations - 1.0))).ToArray();
        int[] levels = [.. counts.Select(entry => entry.Value * FeaturesPerKernel / MostDilations)];
        for (int i = 0; levels.Sum() < FeaturesPerKernel; i++)
            levels[i % levels.Length]++;
        return [.. counts.Select(entry => entry.Key).Zip(levels)];
    }
}
