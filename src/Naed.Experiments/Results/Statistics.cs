namespace Naed.Experiments;

internal static class Statistics
{
    // Accuracies closer than this differ by rounding alone.
    private const double Tie = 1e-9;

    /// <summary>From 1 for the smallest; equal values share the mean of their ranks.</summary>
    public static double[] Ranks(IReadOnlyList<double> values) =>
        [
            .. values.Select(v =>
                values.Count(other => other < v - Tie) + ((values.Count(other => Math.Abs(other - v) <= Tie) + 1) / 2.0)),
        ];

    /// <summary>
    /// The exact two-sided p-value of Wilcoxon's signed-rank test, given the ties. Zero differences are dropped.
    /// </summary>
    public static double Wilcoxon(IEnumerable<double> differences)
    {
        double[] nonzero = [.. differences.Where(d => Math.Abs(d) > Tie)];
        int[] doubledRanks = [.. Ranks([.. nonzero.Select(Math.Abs)]).Select(rank => (int)(2 * rank))];
        int positive = doubledRanks.Where((_, i) => nonzero[i] > 0).Sum();

        // chance[s] is that of a rank sum s when every sign is the toss of a coin.
        double[] chance = new double[1 + Math.Min(positive, doubledRanks.Sum() - positive)];
        chance[0] = 1;
        foreach (int rank in doubledRanks)
        {
            for (int sum = chance.Length - 1; sum >= 0; sum--)
                chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
        }

        return Math.Min(1, 2 * chance.Sum());
    }

    /// <summary>Holm's step-down adjustment of a family of p-values, in their own order.</summary>
    public static double[] Holm(IReadOnlyList<double> p)
    {
        double[] adjusted = new double[p.Count];
        double running = 0;
        foreach (var (place, i) in Enumerable.Range(0, p.Count).OrderBy(i => p[i]).Index())
            adjusted[i] = running = Math.Min(1, Math.Max(running, (p.Count - place) * p[i]));
        return adjusted;
    }

    public static int Sign(double difference) => Math.Abs(difference) <= Tie ? 0 : Math.Sign(difference);
}
