namespace Naed;

/// <summary>How much each block does to tell each class from the others.</summary>
internal static class Contributions
{
    /// <summary>
    /// [block][class]: the block's score for the class, less its mean score for all classes, averaged over the series of that
    /// class minus the same over the other series. It is in logits, and sums over the blocks to the whole model's.
    /// </summary>
    public static double[][] Of(Bank bank, IReadOnlyList<float[]> features, IReadOnlyList<int> classes)
    {
        // Scores are linear in the features, so the means of the features are enough.
        int width = features[0].Length;
        double[][] sums = [.. bank.Bias.Select(_ => new double[width])];
        double[] total = new double[width];
        int[] counts = new int[bank.Classes];
        foreach (var (row, k) in features.Zip(classes).Where(pair => pair.First.All(float.IsFinite)))
        {
            counts[k]++;
            for (int f = 0; f < width; f++)
                (sums[k][f], total[f]) = (sums[k][f] + row[f], total[f] + row[f]);
        }

        int all = counts.Sum();
        float[][] contrasts =
        [
            .. counts.Select((count, k) => sums[k]
                .Select((sum, f) => count == 0 || count == all ? 0 : (float)((sum / count) - ((total[f] - sum) / (all - count))))
                .ToArray()),
        ];
        return [.. bank.Blocks.Select((_, g) => contrasts.Select((contrast, k) => bank.CentredScores(g, contrast)[k]).ToArray())];
    }

    public static Bank MostImportantFirst(Bank bank, IReadOnlyList<float[]> features, IReadOnlyList<int> classes) =>
        bank with
        {
            Blocks =
            [
                .. bank.Blocks
                    .Zip(Of(bank, features, classes))
                    .OrderByDescending(pair => pair.Second.Sum())
                    .Select(pair => pair.First),
            ],
        };
}
