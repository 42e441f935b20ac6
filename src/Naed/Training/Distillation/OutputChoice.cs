using Naed.Modules;
using static System.Numerics.Tensors.TensorPrimitives;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// Orthogonal least squares: takes, one by one, the feature that explains most of what is left for each parameter.
/// </summary>
/// <remarks>
/// With q the orthonormal directions taken so far: along = q^T X, left = residual^T X, and norms = |x|^2 - sum along^2. A round
/// chooses among the most promising features alone, and the others catch up after it, by one product of matrices.
/// </remarks>
internal sealed class OutputChoice
{
    private const int Pool = 320, Round = 32;

    // Added to what is left of each feature's squared norm, so that one which the others almost give is not taken for its
    // rounding.
    private const float Novelty = 1e-4f;

    private readonly Tensor x, left, norms;
    private readonly OutputPrices prices;
    private Tensor along;

    public OutputChoice(Imitation imitation, OutputPrices prices)
    {
        (x, this.prices) = (imitation.Features, prices);
        (left, norms, along) =
            (imitation.Scores.t().mm(x), Imitation.ColumnSquares(x), empty([0, x.shape[1]], ScalarType.Float32));
    }

    /// <summary>Features, each with the parameters that it and those before it need.</summary>
    public List<(int Feature, int Total)> Chosen { get; } = [];

    private int Spent => Chosen.Count > 0 ? Chosen[^1].Total : 0;

    /// <summary>Takes these, whatever they explain.</summary>
    public void Take(int[] features)
    {
        Array.ForEach(features, Pay);
        if (features.Length > 0)
            CatchUp(features);
    }

    /// <summary>Takes the best of these that fits the budget.</summary>
    public void TakeBest(int[] features, int budget)
    {
        if (Among(features, count: 1, budget) is [_] taken)
            CatchUp(taken);
    }

    /// <summary>Goes on until there are so many features, or no other fits the budget.</summary>
    public void Extend(int most, int budget, CancellationToken cancellation)
    {
        while (Chosen.Count < most && !cancellation.IsCancellationRequested)
        {
            float[] gains = [.. Imitation.ColumnSquares(left).Floats()];
            int[] all = [.. Enumerable.Range(0, gains.Length)];
            Rate(gains, norms.Floats(), all, budget);
            Array.Sort(gains, all);
            int[] taken = Among([.. all.Skip(Math.Max(all.Length - Pool, gains.Count(gain => gain < 0)))],
                Math.Min(Round, most - Chosen.Count), budget);
            if (taken.Length == 0)
                break;
            CatchUp(taken);
        }
    }

    private static Tensor Index(int[] features) => tensor(Array.ConvertAll(features, f => (long)f));

    private void Pay(int feature) => Chosen.Add((feature, Spent + prices.Pay(feature)));

    // From squared products with the residual to gains for each parameter; -1 beyond the budget.
    private void Rate(float[] gains, ReadOnlySpan<float> squares, int[] features, int budget)
    {
        for (int i = 0, room = budget - Spent; i < gains.Length; i++)
        {
            gains[i] = prices.Of(features[i]) is var price && price <= room
                ? gains[i] / (Math.Max(squares[i], 0) + Novelty) / price
                : -1;
        }
    }

    private int[] Among(int[] pool, int count, int budget)
    {
        if (pool.Length == 0)
            return [];
        using var scope = NewDisposeScope();
        Tensor index = Index(pool), own = x.index_select(1, index), earlier = along.index_select(1, index);
        var gram = own.t().mm(own).sub_(earlier.t().mm(earlier));
        float[][] rest = [.. left.index_select(1, index).Floats().ToArray().Chunk(pool.Length)];
        float[] squares = [.. norms.index_select(0, index).Floats()], gains = new float[pool.Length];
        List<float[]> directions = [];
        while (directions.Count < count)
        {
            Array.Clear(gains);
            Array.ForEach(rest, row => MultiplyAdd(row, row, gains, gains));
            Rate(gains, squares, pool, budget);
            int best = IndexOfMax<float>(gains);
            if (!(gains[best] >= 0))
                break;
            Pay(pool[best]);
            float[] direction = [.. gram.Floats().Slice(best * pool.Length, pool.Length)];
            directions.ForEach(before => MultiplyAdd(before, -before[best], direction, direction));
            float length = MathF.Sqrt(Math.Max(squares[best], 0) + Novelty);
            Divide(direction, length, direction);
            Array.ForEach(rest, row => MultiplyAdd(direction, -row[best] / length, row, row));
            for (int i = 0; i < pool.Length; i++)
                squares[i] -= direction[i] * direction[i];
            directions.Add(direction);
        }

        return [.. Chosen.TakeLast(directions.Count).Select(one => one.Feature)];
    }

    // With L L^T the Gram matrix of what is new in these features, their directions are L^-1 times their rows.
    private void CatchUp(int[] features)
    {
        using var scope = NewDisposeScope();
        var index = Index(features);
        var rows = x.index_select(1, index).t().mm(x).sub_(along.index_select(1, index).t().mm(along));
        var gram = rows.index_select(1, index).to(ScalarType.Float64);
        gram.diagonal().Gain(tensor((double)Novelty));
        var inverse = linalg.inv(linalg.cholesky(gram)).to(ScalarType.Float32);
        var added = inverse.mm(rows);
        left.sub_(left.index_select(1, index).mm(inverse.t()).mm(added));
        norms.sub_(Imitation.ColumnSquares(added));
        along = cat([along, added]).MoveToOuterDisposeScope();
    }
}
