using Naed.Dynamics;

namespace Naed.Training;

/// <summary>How much each block does to move each score with its target.</summary>
internal static class Contributions
{
    /// <summary>
    /// [block][score]: the slope of the block's part of a score against that score's target, over a sample of the data. For a
    /// class, that is its mean logit on the class's own series less that on the others. The blocks' slopes sum to the model's.
    /// </summary>
    public static double[][] Of(Bank bank, TrainingSet data, int threads) =>
        Of(bank, data.Features(bank, threads), data.SampleTargets, data.Objective.ScoresAreLogits);

    public static double[][] Of(Bank bank, IEnumerable<float[]> features, IEnumerable<float[]> targets, bool centred)
    {
        var rows = features.Zip(targets).Where(row => row.First.All(float.IsFinite)).ToList();

        // Scores are linear in the features, so the slopes of the features are enough.
        float[] FeatureSlopes(int k)
        {
            double mean = rows.Sum(row => (double)row.Second[k]) / rows.Count, variance = 0;
            double[] sums = new double[bank.FeatureCount];
            foreach (var (row, target) in rows)
            {
                double offset = target[k] - mean;
                variance += offset * offset;
                for (int f = 0; f < sums.Length; f++)
                    sums[f] += offset * row[f];
            }

            return Array.ConvertAll(sums, sum => variance > 0 ? (float)(sum / variance) : 0);
        }

        float[][] slopes = [.. Enumerable.Range(0, bank.ScoreCount).Select(FeatureSlopes)];
        return [.. bank.Parts().Select(part => slopes.Select((own, k) => part.Scores(own, centred)[k]).ToArray())];
    }

    public static Bank MostImportantFirst(Bank bank, TrainingSet data, int threads)
    {
        var ranked = bank.Blocks.Zip(Of(bank, data, threads)).OrderByDescending(pair => pair.Second.Sum());
        return bank with { Blocks = [.. ranked.Select(pair => pair.First)] };
    }
}
