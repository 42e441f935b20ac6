using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// What a model would lose without a block or a coefficient, in one unit for all: the variance over the training series of the
/// change in the scores. A constant change does not count, since the bias takes it up.
/// </summary>
internal sealed class Saliency(Bank bank, TrainingSet data, int threads)
{
    private const int Series = 256;

    private readonly float[][] features = data.Features(bank, threads, Series);

    public double OfBlock(int g) => Variance(features.Select(row => bank.ScoresOfBlock(g, row, data.Objective.ScoresAreLogits)));

    public CoefficientMap OfCoefficients()
    {
        var losses = CoefficientMap.Of(bank, _ => 0);
        double[] spread = FeatureMoments.Of(features).Spread;
        int width = bank.Form.Outputs.Count;

        // Of a change in one logit, the part that all share means nothing.
        double share = data.Objective.ScoresAreLogits ? 1 - (1.0 / bank.ScoreCount) : 1;
        foreach (var (g, block) in bank.Blocks.Index())
        {
            for (int i = 0; i < block.A.Length; i++)
                losses.Blocks[g].A[i] = (float)(Math.Pow(block.A[i] * spread[(g * width) + (i % width)], 2) * share);
        }

        Measure(block => block.Beta, g => losses.Blocks[g].Beta);
        Measure(block => block.B, g => losses.Blocks[g].B);
        return losses;
    }

    // Blocks are independent, so one solve tries the same entry in all of them.
    private void Measure(Func<Block, float[]> part, Func<int, float[]> losses)
    {
        foreach (
            int i in Enumerable.Range(0, part(bank.Blocks[0]).Length).Where(i => bank.Blocks.Any(block => part(block)[i] != 0)))
        {
            var without = bank.Copy();
            foreach (var block in without.Blocks)
                part(block)[i] = 0;
            float[][] changes = data.Features(without, threads, Series);
            foreach (var (after, before) in changes.Zip(features))
                System.Numerics.Tensors.TensorPrimitives.Subtract(after, before, after);
            for (int g = 0; g < bank.Blocks.Count; g++)
            {
                losses(g)[i] = (float)Variance(
                    changes.Select(change => bank.ScoresOfBlock(g, change, data.Objective.ScoresAreLogits)));
            }
        }
    }

    // Summed over the scores; infinite if a solution blew up.
    private static double Variance(IEnumerable<double[]> scores)
    {
        double[][] rows = [.. scores];
        double variance = rows[0]
            .Select((_, k) => Math.Pow(ChannelMath.Moments(Array.ConvertAll(rows, row => row[k])).Deviation, 2))
            .Sum();
        return double.IsFinite(variance) ? variance : double.PositiveInfinity;
    }
}
