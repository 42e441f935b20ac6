using System.Runtime.CompilerServices;
using Naed.Modules;
using static Naed.Modules.Scalars;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>The read-out of some features that comes nearest to a teacher's scores.</summary>
internal static class LeastSquares
{
    /// <summary>Weights [scores, features], zero outside <paramref name="used"/>, and the bias.</summary>
    /// <param name="features">Of each signal of a transfer set.</param>
    /// <param name="scores">The teacher's.</param>
    /// <param name="used">The features that may have a weight.</param>
    /// <param name="penalty">On the squared weights of standardised features, beside the mean squared error.</param>
    public static (float[] Weights, float[] Bias) Solve(float[][] features, float[][] scores, int[] used, double penalty)
    {
        using var serial = new SerialTorch();
        using var scope = NewDisposeScope();
        var (x, mean, spread) = Standardised(features, used);
        Tensor y = Matrix(scores, [.. Enumerable.Range(0, scores[0].Length)]), offset = y.mean([0]);
        var gram = x.t().mm(x).to(ScalarType.Float64);
        gram.diagonal().Gain(tensor(penalty));
        var right = x.t().mm(y - offset).to(ScalarType.Float64).Times(1 / Math.Sqrt(features.Length));
        var solution = (linalg.solve(gram, right) / spread.unsqueeze(1)).t();
        var bias = offset - solution.mv(mean.to(ScalarType.Float64));

        int width = features[0].Length;
        float[] weights = new float[scores[0].Length * width];
        var own = solution.to(ScalarType.Float32).contiguous().Floats();
        for (int i = 0; i < own.Length; i++)
            weights[(i / used.Length * width) + used[i % used.Length]] = own[i];
        return (weights, [.. bias.to(ScalarType.Float32).Floats()]);
    }

    /// <summary>[rows, columns], centred and with columns of about unit norm; and the mean and spread of each.</summary>
    public static (Tensor Matrix, Tensor Mean, Tensor Spread) Standardised(float[][] rows, int[] columns)
    {
        var x = Matrix(rows, columns);
        var mean = x.mean([0]);
        var spread = (x.sub_(mean) * x).mean([0]).Plus(FeatureMoments.Epsilon).sqrt();
        return (x.div_(spread.Times(Math.Sqrt(rows.Length))), mean, spread);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tensor Matrix(float[][] rows, int[] columns)
    {
        var matrix = empty([rows.Length, columns.Length], ScalarType.Float32);
        var values = matrix.Floats();
        for (int r = 0; r < rows.Length; r++)
        {
            for (int c = 0; c < columns.Length; c++)
                values[(r * columns.Length) + c] = rows[r][columns[c]];
        }

        return matrix;
    }
}
