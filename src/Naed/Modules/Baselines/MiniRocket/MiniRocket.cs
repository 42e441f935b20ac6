using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Modules;

/// <summary>
/// MiniRocket (Dempster, Schmidt and Webb, 2021): a fixed transform and a linear read-out, [classes, features].
/// </summary>
internal sealed record MiniRocket(RocketTransform Transform, float[] Weights, float[] Bias) : IScorer
{
    public int Parameters => Weights.Concat(Bias).Count(value => value != 0);

    public IReadOnlyList<NamedArray> Arrays =>
        [
            new(
                "dilations",
                [Transform.Scales.Count, 2],
                [.. Transform.Scales.SelectMany(s => new float[] { s.Dilation, s.Levels })]),
            new("channels", [Transform.Channels.Count, Transform.Inputs], [.. Transform.Channels.SelectMany(Mask)]),
            new("thresholds", [Transform.Features], Transform.Thresholds),
            new("readout", [Bias.Length, Transform.Features], Weights),
            new("bias", [Bias.Length], Bias),
        ];

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads)
    {
        double[][] scores = new double[signals.Count][];
        int width = Transform.Features;
        Workers.For(signals.Count, threads, s =>
        {
            using var features = new Scratch(width);
            Transform.Apply(signals[s], features.Span);
            scores[s] =
            [
                .. Bias.Select((b, k) => (double)b + TensorPrimitives.Dot(Weights.AsSpan(k * width, width), features.Span)),
            ];
        });
        return scores;
    }

    private IEnumerable<float> Mask(int[] channels) =>
        Enumerable.Range(0, Transform.Inputs).Select(c => channels.Contains(c) ? 1f : 0);
}
