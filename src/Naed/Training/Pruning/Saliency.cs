namespace Naed;

/// <summary>
/// What a model would lose without a block or a coefficient, in one unit for all: the variance over the training series of the
/// change in the class scores. A constant change does not count, since the bias takes it up.
/// </summary>
internal sealed class Saliency(Bank bank, TrainingSet data, int threads)
{
    private const int Series = 256;

    private readonly float[][] features = data.Features(bank, threads, Series);

    public double OfBlock(int g) => Variance(features.Select(row => bank.CentredScores(g, row)));

    /// <summary>The model's shape, with the loss for each coefficient in its place.</summary>
    public Bank OfCoefficients()
    {
        var losses = bank.Zip(bank, (_, _) => 0);
        double[] spread = FeatureMoments.Of(features).Spread;
        int width = bank.Form.Features;
        foreach (var (g, block) in bank.Blocks.Index())
        {
            for (int i = 0; i < block.A.Length; i++)
            {
                losses.Blocks[g].A[i] = (float)(
                    Math.Pow(block.A[i] * spread[(g * width) + (i % width)], 2) * (1 - (1.0 / bank.Classes)));
            }
        }

        // Blocks are independent, so one solve tries the same entry in all of them.
        foreach (var part in new Func<Block, float[]>[] { block => block.Beta, block => block.B })
        {
            foreach (
                int i in Enumerable
                    .Range(0, part(bank.Blocks[0]).Length)
                    .Where(i => bank.Blocks.Any(block => part(block)[i] != 0)))
            {
                var without = bank.Zip(bank, (value, _) => value);
                foreach (var block in without.Blocks)
                    part(block)[i] = 0;
                float[][] changes =
                [
                    .. data.Features(without, threads, Series)
                        .Zip(features, (after, before) => after.Zip(before, (a, b) => a - b).ToArray()),
                ];
                for (int g = 0; g < bank.Blocks.Count; g++)
                    part(losses.Blocks[g])[i] = (float)Variance(changes.Select(change => bank.CentredScores(g, change)));
            }
        }

        return losses;
    }

    // Summed over the classes; infinite if a solution blew up.
    private static double Variance(IEnumerable<double[]> scores)
    {
        double[][] rows = [.. scores];
        double variance = rows[0]
            .Select((_, k) => Math.Pow(Channel.Moments(Array.ConvertAll(rows, row => row[k])).Deviation, 2))
            .Sum();
        return double.IsFinite(variance) ? variance : double.PositiveInfinity;
    }
}
