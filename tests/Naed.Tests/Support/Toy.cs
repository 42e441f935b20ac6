using System.Collections.Concurrent;

namespace Naed.Tests;

/// <summary>Small generated data sets that any model can learn, and models of them.</summary>
internal static class Toy
{
    /// <summary>Labels that would do harm if they were taken for anything but text.</summary>
    public static readonly string[] Hostile =
    [
        "=1+1,\"x\"",
        "</pre><script>document.title='run'</script>",
        "*/ ??/ \\ %s $_{é😀}",
    ];

    private static readonly ConcurrentDictionary<string, Lazy<Classifier>> Models = new();

    /// <summary>Class k is a noisy wave with k + 1 periods about the level k.</summary>
    public static SeriesSet Waves(
        int count = 48,
        int length = 30,
        int channels = 1,
        int classes = 2,
        int seed = 0,
        bool ragged = false)
    {
        var rng = new Rng(seed);
        return new SeriesSet(
            Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    int k = i % classes,
                        samples = ragged ? length - rng.Below(length / 3) : length;
                    double[] Wave(int channel) =>
                        [
                            .. Enumerable
                                .Range(0, samples)
                                .Select(t =>
                                    k + double.SinPi((2.0 * (k + 1) * t / length) + (channel / 2.0)) + (0.2 * rng.Normal())),
                        ];
                    return Series.FromChannels([.. Enumerable.Range(0, channels).Select(Wave)], $"class {k}");
                }));
    }

    /// <summary>Two channels, three hostile labels, unequal lengths, uneven times and gaps.</summary>
    public static SeriesSet Awkward(int count = 48, int seed = 0)
    {
        var rng = new Rng(seed);
        return new(Waves(count, channels: 2, classes: 3, seed: seed, ragged: true).Select((s, i) => new Series(
            [.. s.Times.ToArray().Select(t => 100 + (0.5 * t) + rng.Uniform(0, 0.3))],
            [.. s.Values.ToArray().Select((value, j) => j < s.Values.Length - 1 && rng.Below(12) == 0 ? double.NaN : value)],
            s.Channels,
            Hostile[i % 3])));
    }

    /// <summary>Trained on <see cref="Awkward"/>, once for all tests.</summary>
    public static Classifier Model(string spec) =>
        Models.GetOrAdd(spec, _ => new(() => Classifier.Train(Awkward(), Quick(spec)))).Value;

    public static TrainingOptions Quick(string model) =>
        new()
        {
            Model = model,
            Steps = 120,
            Starts = model.StartsWith("bank", StringComparison.Ordinal) || model == "ensemble" ? 1 : 4,
            BatchSize = 32,
        };

    public static SeriesSet Map(this SeriesSet data, Func<int, int, double, double> change) => new(data.Select((s, i) =>
        new Series(s.Times.ToArray(), [.. s.Values.ToArray().Select((value, j) => change(i, j, value))], s.Channels, s.Label)));

    public static double[] Probabilities(this Classifier classifier, SeriesSet data) =>
        [.. classifier.Predict(data).SelectMany(p => p.Probabilities)];

    public static float[] Coefficients(this Classifier classifier) => [.. classifier.Fitted.Bank.Coefficients];

    public static Equations EquationsOf(Bank bank, Preprocessing preprocessing, IReadOnlyList<string> labels) =>
        new(new("custom", new ClassObjective(labels), preprocessing, bank, new(), new()));

    /// <summary>One block with one input, no scaling, and a time unit of half the model's.</summary>
    public static Classifier ByHand(Term[] terms, float[] beta, float[] forcing, float[] readout)
    {
        var preprocessing = new PreprocessingFit().Fit(Waves(2, length: 201)) with
        {
            TimeScale = 2,
            ChannelScalings = [new(0, 1)],
            InputScalings = [new(0, 1)],
        };
        var bank = new Bank(new(forcing.Length, terms), [new(1, 1, beta, forcing, readout)], [0, 0]);
        return new(new FittedModel("custom", new ClassObjective(["a", "b"]), preprocessing, bank, new(), new()));
    }
}
