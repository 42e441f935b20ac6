using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Finds the few other channels that tell most of each, by forward selection on a summary of their past.</summary>
internal static class Partners
{
    // The value and its square, the mean and the slope of the near block, and the mean of the far one.
    private const int Terms = 5;

    private const int Rows = 4096;

    /// <summary>For each of some channels, the best of the others first.</summary>
    public static int[][] Of(NormalRunning model, NormalData data, int[] channels, int farBlock, int threads, Rng rng)
    {
        int size = 1 + (Terms * channels.Length);
        var states = new ChannelStates(model, channels.SelectMany(c => new[] { (c, Probe.NearBlock), (c, farBlock) }));
        var gram = new Gram(size);
        foreach (var series in data.Recordings)
        {
            states.Follow(series, _ =>
            {
                if (rng.Below(data.Measured.Length) >= Rows || !channels.Any(c => states.Channels[c].IsFresh))
                    return;
                var row = gram.Next();
                row[0] = 1;
                foreach (var (i, own) in channels.Select(c => states.Channels[c]).Index())
                {
                    double[] terms = [own.Value, own.Value * own.Value, own[Probe.NearBlock][0], own[Probe.NearBlock][1],
                        own[farBlock][0]];
                    terms.CopyTo(row[(1 + (Terms * i))..]);
                }
            });
        }

        double[] sums = gram.ToArray();

        // The last entry of Cholesky's factor is the root of the squares that a fit leaves.
        double Residual(int target, IEnumerable<int> partners)
        {
            int[] columns = [0, .. partners.SelectMany(i => Enumerable.Range(1 + (Terms * i), Terms)), 1 + (Terms * target)];
            int n = columns.Length;
            double[] part = new double[n * n];
            for (int i = 0; i < part.Length; i++)
                part[i] = sums[(columns[i / n] * size) + columns[i % n]] + (i % (n + 1) == 0 ? 1e-6 * sums[0] : 0);
            Triangular.Factor(part, n);
            return part[^1];
        }

        int[][] chosen = new int[channels.Length][];
        Workers.For(channels.Length, threads, target =>
        {
            List<int> partners = [];
            while (partners.Count < Math.Min(Probe.MostPartners, channels.Length - 1))
            {
                partners.Add(Enumerable.Range(0, channels.Length).Except([target, .. partners])
                    .MinBy(other => Residual(target, partners.Append(other))));
            }

            chosen[target] = [.. partners.Select(i => channels[i])];
        });
        return chosen;
    }
}
