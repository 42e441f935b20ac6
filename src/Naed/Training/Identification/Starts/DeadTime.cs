using Naed.Basics;

namespace Naed.Training;

/// <summary>
/// A first estimate of each input's dead time: how many of its latest values a linear prediction can do without.
/// </summary>
internal static class DeadTime
{
    private const int OutputLags = 6, MostLags = 120, MostColumns = 400;
    private const double Step = 0.1;

    // The values that are left out may have this share of what the whole input tells, beyond chance.
    private const double Slight = 0.02;

    /// <summary>In model time; those that are given stay.</summary>
    public static double[] Estimate(ShootingData data)
    {
        double[] delays = [.. data.Constraints.Delays.Select(delay => delay ?? 0)];
        int[] inputs = data.Inputs;
        var even = EvenRuns.Of(data, Step, delays);
        int p = data.Outputs.Count, n = Math.Max(1, inputs.Length), first = 1 + (OutputLags * p);
        int lags = new[] { MostLags, MostColumns / n, even.Samples / (6 * n), even.Runs.Max(run => run.Length) / 4 }.Min();
        if (lags < OutputLags || inputs.Length == 0)
            return delays;
        int size = first + (n * lags) + p, count = 0;
        var gram = new Gram(size);
        foreach (double[][] run in even.Runs)
        {
            for (int t = lags; t < run.Length; t++, count++)
            {
                var row = gram.Next();
                row[0] = 1;
                for (int i = 0; i < OutputLags * p; i++)
                    row[1 + i] = run[t - 1 - (i / p)][i % p];
                for (int i = 0; i < n * lags; i++)
                    row[first + i] = run[t - lags + 1 + (i % lags)][p + inputs[i / lags]];
                run[t].AsSpan(0, p).CopyTo(row[(size - p)..]);
            }
        }

        double[] sums = gram.ToArray();
        foreach (int c in Enumerable.Range(0, n).Where(c => data.Constraints.Delays[inputs[c]] is null))
        {
            // With this input's values last, the oldest first, the factor has what each adds to those before it.
            int[] order =
                [.. Enumerable.Range(0, size).OrderBy(j => j >= size - p ? 2 : j >= first && (j - first) / lags == c ? 1 : 0)];
            double[] l = [.. order.SelectMany(i => order.Select(j => sums[(i * size) + j] * (i == j ? 1 + 1e-9 : 1)))];
            Triangular.Factor(l, size);
            double Gain(int lag) => Enumerable.Range(size - p, p).Sum(k =>
                Math.Pow(l[(k * size) + size - p - 1 - lag], 2)
                    / (1e-300 +
                    (l.AsSpan((k * size) + size - p, k - size + p + 1).ToArray().Sum(x => x * x) / Math.Max(1, count - size))));
            double[] gains = [.. Enumerable.Range(0, lags).Select(Gain)];

            // Without any effect, a sum of gains is chi-squared.
            double Chance(int values) => (p * values) + (3 * Math.Sqrt(2 * p * values));
            int idle = Enumerable.Range(1, lags).TakeWhile(d => gains[..d].Sum() < Chance(d) + (Slight * gains.Sum())).Count();
            delays[inputs[c]] = idle < lags ? Math.Max(0, idle - 1) * even.Step : 0;
        }

        return delays;
    }
}
