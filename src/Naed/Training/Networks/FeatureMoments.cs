using Naed.Dynamics;

namespace Naed.Training;

/// <summary>The mean and spread of each feature of a bank, which convert between a plain and a normalised read-out.</summary>
internal sealed record FeatureMoments(double[] Mean, double[] Spread)
{
    /// <summary>Added to each variance, so that a constant feature is not divided by zero.</summary>
    public const double Epsilon = 1e-5;

    public static FeatureMoments Of(IReadOnlyList<float[]> features)
    {
        int width = features[0].Length;
        double[] mean = new double[width], variance = new double[width];
        foreach (float[] row in features)
        {
            for (int f = 0; f < width; f++)
                mean[f] += (double)row[f] / features.Count;
        }

        foreach (float[] row in features)
        {
            for (int f = 0; f < width; f++)
                variance[f] += (row[f] - mean[f]) * (row[f] - mean[f]) / features.Count;
        }

        return new(mean, [.. variance.Select(v => Math.Sqrt(v + Epsilon))]);
    }

    /// <summary>From weights of (f - mean) / spread to weights of f.</summary>
    public Bank Fold(Bank bank) => Substitute(bank, f => 1 / Spread[f], f => -Mean[f] / Spread[f]);

    /// <summary>From weights of f to weights of (f - mean) / spread.</summary>
    public Bank Unfold(Bank bank) => Substitute(bank, f => Spread[f], f => Mean[f]);

    // A (scale * f + shift) + b = (A scale) f + (b + A shift)
    private static Bank Substitute(Bank bank, Func<int, double> scale, Func<int, double> shift)
    {
        int width = bank.Form.Outputs.Count;
        double[] bias = bank.Scores([.. Enumerable.Range(0, bank.Blocks.Count * width).Select(f => (float)shift(f))]);
        return bank with
        {
            Blocks =
            [
                .. bank.Blocks.Select(
                    (block, g) => block with { A = [.. block.A.Select((a, i) => (float)(a * scale((g * width) + (i % width))))] }
                ),
            ],
            Bias = [.. bias.Select(b => (float)b)],
        };
    }
}
