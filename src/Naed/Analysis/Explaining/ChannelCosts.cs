using System.Collections.Concurrent;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>What it costs a model to lose a channel, when that is swapped for another series' (permutation importance).</summary>
/// <param name="model">The model.</param>
/// <param name="rows">Aligned series, each with the one that lends its channels; null lends gaps.</param>
/// <param name="threads">The most threads to use.</param>
internal sealed class ChannelCosts(FittedModel model, IReadOnlyList<(Series Own, Series? Donor)> rows, int threads)
{
    // Two channels that add up cost as much apart as together. If each is useless without the other, it is twice as much.
    private const double Jointly = 1.5;

    private readonly ConcurrentDictionary<(int, int), double[][]> scores = new();

    /// <summary>Of each row as it is.</summary>
    public double[][] Scores => Without(-1, -1);

    /// <summary>The merit that is lost with each channel, and two that only work together, if the main ones do.</summary>
    public (double[] Costs, (int, int)? Together) Weigh(Func<double[][], double> merit)
    {
        var names = model.Preprocessing.Channels;
        if (names.Count == 1)
            return ([1], null);
        double whole = merit(Scores);
        double[] costs = [.. names.Select((_, c) => whole - merit(Without(c, c)))];
        int[] main = [.. Enumerable.Range(0, names.Count).OrderByDescending(c => costs[c]).Take(2).Order()];
        var (a, b) = (costs[main[0]], costs[main[1]]);
        bool together = Math.Min(a, b) > (Jointly - 1) * Math.Max(a, b)
            && whole - merit(Without(main[0], main[1])) is > 0 and var both
            && a + b > Jointly * both && Math.Min(a, b) > Findings.Listable * costs.Sum(cost => Math.Max(0, cost));
        return (costs, together ? (main[0], main[1]) : null);
    }

    private double[][] Without(int first, int second) => scores.GetOrAdd((first, second), _ =>
    {
        // The donor is cut or repeated to the own series' length.
        Series Swapped(Series own, Series? donor)
        {
            double[] values = [.. own.Values];
            foreach (int c in new[] { first, second }.Where(c => c >= 0).Distinct())
            {
                for (int t = 0; t < own.Length; t++)
                    values[(t * own.Channels) + c] = donor?[t % donor.Length, c] ?? double.NaN;
            }

            return own.WithValues(values, own.Channels);
        }

        // A solution that blows up has no opinion.
        return Array.ConvertAll(
            model.LastScores([.. rows.Select(row => Swapped(row.Own, row.Donor))], threads),
            own => own.All(double.IsFinite) ? own : new double[own.Length]);
    });
}
