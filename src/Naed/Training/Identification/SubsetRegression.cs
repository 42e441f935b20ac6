using System.Numerics.Tensors;
using Naed.Basics;

namespace Naed.Training;

/// <summary>The sum of squares Total - 2 b x + x G x, to be made least over a subset of the x.</summary>
/// <param name="G">[n, n]</param>
/// <param name="B">[n]</param>
/// <param name="Total">At x = 0.</param>
internal sealed record SubsetRegression(double[] G, double[] B, double Total)
{
    private const int BeamWidth = 40;

    // A column of which others leave less than this share adds only rounding errors.
    private const double Collinear = 1e-11;

    /// <summary>The best values of some of the x, with the others at zero.</summary>
    public double[] Solve(int[] subset, double ridge = 0)
    {
        double[] l = [.. subset.SelectMany(i => subset.Select(j => G[(i * B.Length) + j] + (i == j ? ridge : 0)))];
        Triangular.Factor(l, subset.Length);
        return Triangular.Solve(l, Array.ConvertAll(subset, i => B[i]));
    }

    /// <summary>
    /// Subsets of the optional x, by their sum of squares plus their prices, the least first; from a beam search.
    /// </summary>
    /// <param name="always">Those that are in every subset, for nothing.</param>
    /// <param name="optional">The others.</param>
    /// <param name="prices">Of each x.</param>
    /// <param name="present">A subset, whose neighbours are tried whatever the beam finds.</param>
    public List<(int[] Subset, double Cost)> Search(int[] always, int[] optional, double[] prices, int[] present)
    {
        // What the columns that are always there leave of the optional ones and of b.
        int n = B.Length, k = optional.Length;
        double[] l = [.. always.SelectMany(i => always.Select(j => G[(i * n) + j]))], ofB = Array.ConvertAll(always, i => B[i]);
        Triangular.Factor(l, always.Length);
        double[][] explained = [.. optional.Select(j => Array.ConvertAll(always, i => G[(i * n) + j]))];
        foreach (double[] column in explained.Append(ofB))
            Triangular.Forward(l, always.Length, column);
        static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);
        double[][] rest =
            [.. optional.Select((i, a) => optional.Select((j, b) => G[(i * n) + j] - Dot(explained[a], explained[b])).ToArray())];
        var root =
            new Node(
                [],
                [],
                [.. rest.Select((row, a) => row[a])],
                [.. optional.Select((j, a) => B[j] - Dot(explained[a], ofB))],
                Total - Dot(ofB, ofB),
                0);

        bool Adds(Node node, int a) => node.Left[a] > Collinear * G[optional[a] * (n + 1)] && !node.Chosen.Contains(a);
        double CostWith(Node node, int a) => node.Cost - (node.Slope[a] * node.Slope[a] / node.Left[a]) + prices[optional[a]];
        Node With(Node node, int a)
        {
            if (!Adds(node, a))
                return node;
            double[] direction = [.. rest[a]], left = new double[k], slope = new double[k];
            foreach (double[] earlier in node.Directions)
                TensorPrimitives.MultiplyAdd(earlier, -earlier[a], direction, direction);
            TensorPrimitives.Divide(direction, Math.Sqrt(node.Left[a]), direction);
            for (int b = 0; b < k; b++)
            {
                (left[b], slope[b]) =
                    (node.Left[b] - (direction[b] * direction[b]),
                        node.Slope[b] - (direction[b] * node.Slope[a] / Math.Sqrt(node.Left[a])));
            }

            return new(
                [.. node.Chosen, a],
                [.. node.Directions, direction],
                left,
                slope,
                CostWith(node, a),
                node.Key ^ Rng.Mix((ulong)a + 1));
        }

        int[] now = Array.ConvertAll(present, j => Array.IndexOf(optional, j));
        var seeds = now.Append(-1).Select(without => now.Where(a => a != without).Aggregate(root, With))
            .ToLookup(node => node.Chosen.Length);
        List<Node> found = [root], beam = [root];
        for (int size = 1; size <= k && size <= 3 + Math.Max(now.Length, found.MinBy(node => node.Cost)!.Chosen.Length); size++)
        {
            var longer =
                beam.SelectMany(
                    node => Enumerable.Range(0, k).Where(a => Adds(node, a)), (node, a) => (node, a, Cost: CostWith(node, a)))
                .OrderBy(own => own.Cost).DistinctBy(own => own.node.Key ^ Rng.Mix((ulong)own.a + 1)).Take(BeamWidth);
            found.AddRange(
                beam = [.. longer.Select(own => With(own.node, own.a)).Concat(seeds[size]).DistinctBy(node => node.Key)]);
        }

        return [.. found.OrderBy(node => node.Cost)
            .Select(node => (node.Chosen.Select(a => optional[a]).Order().ToArray(), node.Cost))];
    }

    // Gram-Schmidt in the space of the columns: what is left of each one's square, and of its product with b.
    private sealed record Node(int[] Chosen, double[][] Directions, double[] Left, double[] Slope, double Cost, ulong Key);
}
