using Naed.Dynamics;
using Naed.Modules;
using static System.Numerics.Tensors.TensorPrimitives;

namespace Naed.Training;

/// <summary>
/// Orthogonal least squares: takes, one by one, the feature that explains most of what is left for each parameter.
/// </summary>
internal static class OutputChoice
{
    private const int MostFeatures = 768;

    // Added to what is left of each feature's squared norm, so that one which the others almost give is not taken for its
    // rounding.
    private const float Novelty = 1e-3f;

    /// <summary>
    /// Features, each with the parameters that it and those before it need. At least one, and else within the budget.
    /// </summary>
    public static List<(int Feature, int Total)> InOrder(
        Bank bank,
        float[][] features,
        float[][] scores,
        int budget,
        CancellationToken cancellation)
    {
        using var serial = new SerialTorch();
        using var scope = TorchSharp.torch.NewDisposeScope();
        int width = bank.FeatureCount, count = bank.ScoreCount;
        var x = LeastSquares.Standardised(features, [.. Enumerable.Range(0, width)]).Matrix;

        // With q the orthonormal directions taken so far: along[j] = X^T q_j, left = X^T residual, and norms = |x|^2 - sum
        // along^2.
        float[][] left =
        [
            .. LeastSquares.Matrix(scores, [.. Enumerable.Range(0, count)]).t().mm(x).Floats().ToArray().Chunk(width),
        ];
        float[] norms = [.. (x * x).sum(dim: 0).Floats()],
            gains = new float[width];
        List<float[]> along = [];
        List<(int Feature, int Total)> chosen = [];
        var prices = new Prices(bank);
        for (int total = 0; chosen.Count < Math.Min(MostFeatures, features.Length / 3) && !cancellation.IsCancellationRequested;)
        {
            Array.Clear(gains);
            Array.ForEach(left, row => MultiplyAdd(row, row, gains, gains));
            int[] now = prices.Now();
            int[] affordable = [.. Enumerable.Range(0, width).Where(f => now[f] <= budget - total)];
            if (affordable.Length == 0)
                break;
            int best = affordable.MaxBy(f => gains[f] / (Math.Max(norms[f], 0) + Novelty) / now[f]);
            chosen.Add((best, total += now[best]));
            prices.Pay(best);

            using var step = TorchSharp.torch.NewDisposeScope();
            float[] direction = [.. x.t().mv(x.select(1, best)).Floats()];
            along.ForEach(earlier => MultiplyAdd(earlier, -earlier[best], direction, direction));
            float length = MathF.Sqrt(Math.Max(norms[best], 0) + Novelty);
            Divide(direction, length, direction);
            Array.ForEach(left, row => MultiplyAdd(direction, -row[best] / length, row, row));
            for (int f = 0; f < width; f++)
                norms[f] -= direction[f] * direction[f];
            along.Add(direction);
        }

        return chosen;
    }

    /// <summary>
    /// The parameters that each feature would add: its weights, and its level, projection and block unless they are there.
    /// </summary>
    internal sealed class Prices(Bank bank)
    {
        private readonly Part[] parts = bank.Parts();
        private readonly bool[] taken = new bool[bank.FeatureCount];

        public void Pay(int feature) => taken[feature] = true;

        public int[] Now()
        {
            int[] prices = new int[taken.Length];
            foreach (var part in parts)
            {
                var own = taken.AsSpan(part.Offset, part.OutputCount);
                int block = own.Contains(true) ? 0 : part.Block.Beta.Concat(part.Block.B).Count(value => value != 0);
                for (int f = 0; f < own.Length; f++)
                {
                    int p = f / Filter.LevelCount;
                    int ramp = part.Filter is not { } filter ? 0
                        : own.Slice(p * Filter.LevelCount, Filter.LevelCount).Contains(true) ? 1
                        : 1 + Filter.States - filter.Projections.AsSpan(p * Filter.States, Filter.States).Count(0f);
                    prices[part.Offset + f] = own[f] ? int.MaxValue : bank.ScoreCount + block + ramp;
                }
            }

            return prices;
        }
    }
}
