namespace Naed.Tests;

/// <summary>Small generated data sets that any model can learn.</summary>
internal static class Toy
{
    /// <summary>Class k is a noisy wave with k + 1 periods about the level k.</summary>
    public static SeriesSet Waves(int count = 48, int length = 30, int channels = 1, int classes = 2, int seed = 0, bool ragged = false)
    {
        var rng = new Rng(seed);
        return new SeriesSet(Enumerable.Range(0, count).Select(i =>
        {
            int k = i % classes, samples = ragged ? length - rng.Below(length / 3) : length;
            double[] Wave(int channel) =>
                [.. Enumerable.Range(0, samples).Select(t => k + double.SinPi((2.0 * (k + 1) * t / length) + (channel / 2.0)) + (0.2 * rng.Normal()))];
            return Series.FromChannels([.. Enumerable.Range(0, channels).Select(Wave)], $"class {k}");
        }));
    }

    public static TrainingOptions Quick(string model) => new() { Model = model, Steps = 120, Starts = model.StartsWith("bank", StringComparison.Ordinal) ? 1 : 4, BatchSize = 32 };

    public static double[] Probabilities(this Classifier classifier, SeriesSet data) => [.. classifier.Predict(data).SelectMany(p => p.Probabilities)];

    public static float[] Coefficients(this Classifier classifier) => [.. ((Bank)classifier.Model).Coefficients];
}
