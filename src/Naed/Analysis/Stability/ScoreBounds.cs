using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>Natural logarithms of bounds on the change of W z, where z are the class scores; see docs/stability.md.</summary>
/// <param name="bank">The model.</param>
/// <param name="blocks">The growth of each of its blocks.</param>
/// <param name="duration">T, in the data's unit.</param>
/// <param name="step">The spacing at which impulse responses are sampled.</param>
internal sealed class ScoreBounds(Bank bank, IReadOnlyList<BlockGrowth> blocks, double duration, double step)
{
    private const int MostSamples = 20_000;

    private readonly int samples = (int)Math.Clamp(Math.Ceiling(duration / step), 200, MostSamples);

    public bool IsLinear => blocks.All(block => block.IsLinear);

    private double Spacing => duration / samples;

    /// <summary>For each method, the bound for each unit of the integral of |eta|.</summary>
    public IEnumerable<(BoundMethod Method, double Log)> Lipschitz(Matrix<double> w)
    {
        // A kick at s has grown by exp(rate (t - s)) at t.
        double From(Func<BlockGrowth, double> rate) =>
            Sum(w, block => (Math.Max(0, rate(block) * duration), LogMeanExp(rate(block) * duration)));
        yield return (BoundMethod.Gronwall, From(block => block.Lipschitz));
        yield return (BoundMethod.LogarithmicNorm, From(block => block.LogarithmicNorm));

        // In a wide block M + M^T has no positive eigenvalue, so a kick never grows.
        double wide = bank.Filters.Select((filter, g) => Steepness(w, filter) * blocks[bank.Blocks.Count + g].B.L2Norm()).Sum();
        if (IsLinear && wide + Responses(w).Max(own => own.Final.L2Norm() + own.Averages) is var peak && double.IsFinite(peak))
            yield return (BoundMethod.ImpulseResponse, Math.Log(peak));
    }

    /// <summary>The bound for each unit of sup |W(t)|, where eta dt = dW.</summary>
    public double Wiener(Matrix<double> w) => Sum(w, block =>
        {
            // |change of h(t)| <= |B| sup |W| (1 + Lipschitz t mean(exp(mu s))), which never exceeds Gronwall's exp(Lipschitz t).
            double growth = Softmax.LogSumExp([
                0,
                Math.Log(block.Lipschitz * duration) + LogMeanExp(block.LogarithmicNorm * duration),
            ]);
            return (growth, Math.Min(growth, LogMeanExp(block.Lipschitz * duration)));
        });

    /// <summary>The expected squared change under unit white noise, for a linear equation without averages.</summary>
    public double Variance(Matrix<double> w)
    {
        double[] squares = [.. Responses(w).Select(response => Math.Pow(response.Final.FrobeniusNorm(), 2))];
        return Spacing * (squares.Sum() - ((squares[0] + squares[^1]) / 2));
    }

    // ln((exp(x) - 1) / x)
    private static double LogMeanExp(double x) =>
        Math.Abs(x) < 1e-6 ? x / 2 : Math.Max(x, 0) + Math.Log((1 - Math.Exp(-Math.Abs(x))) / Math.Abs(x));

    // The most that a wide block's outputs together change for each unit of its state's largest change.
    private double Steepness(Matrix<double> w, Filter filter) =>
        (w * Matrix<double>.Build.Dense(bank.ScoreCount, filter.OutputCount, (k, f) => filter.A[(k * filter.OutputCount) + f]))
        .ColumnNorms(2).Select((weight, f) => weight * filter.Steepness(f)).Sum();

    // The weights of the final state; and for each state, the most that the averaged terms together change for each unit of it.
    private (Matrix<double> Final, Vector<double> Averages) Readout(Matrix<double> w, int g)
    {
        var (m, width) = (bank.Form.States, bank.Form.Outputs.Count);
        var a = w * Matrix<double>.Build.Dense(bank.ScoreCount, width, (k, f) => bank.Blocks[g].A[(k * width) + f]);
        var averages = blocks[g].AverageSlopes is { } slopes
            ? a.ColumnNorms(2).SubVector(m, width - m) * slopes
            : CreateVector.Dense<double>(m);
        return (a.SubMatrix(0, a.RowCount, 0, m), averages);
    }

    // The sum over the blocks of |B| (|A| exp(atEnd) + |slope of the averages| exp(onAverage))
    private double Sum(Matrix<double> w, Func<BlockGrowth, (double AtEnd, double OnAverage)> growth)
    {
        double[] parts =
        [
            .. blocks.SelectMany((block, g) =>
            {
                var ((atEnd, onAverage), forcing) = (growth(block), block.B.L2Norm());
                if (g >= bank.Blocks.Count)
                    return [Math.Log(forcing * Steepness(w, bank.Filters[g - bank.Blocks.Count])) + atEnd];
                var (final, averages) = Readout(w, g);
                return new[] { Math.Log(forcing * final.L2Norm()) + atEnd, Math.Log(forcing * averages.L2Norm()) + onAverage };
            }),
        ];
        return parts.All(double.IsNegativeInfinity) ? double.NegativeInfinity : Softmax.LogSumExp(parts);
    }

    // For a unit kick at each time before the end: its effect through the final states, and a bound on that through the averages.
    private IEnumerable<(Matrix<double> Final, double Averages)> Responses(Matrix<double> w)
    {
        // Row-major arrays, since a bank has many small blocks and a matrix for each would cost more than its arithmetic.
        var (m, n) = (bank.Form.States, bank.Inputs);
        var trained = blocks.Take(bank.Blocks.Count).ToList();
        var readouts =
            trained.Select((_, g) => Readout(w, g)).Select(own => (Final: own.Final.ToRowMajorArray(), own.Averages)).ToArray();
        double[][] advance = [.. trained.Select(block => MatrixExponential.Of(block.Linear * Spacing).ToRowMajorArray())];
        double[][] kicks = [.. trained.Select(block => block.B.ToRowMajorArray())];
        double[] next = new double[m * n];
        void AddProduct(double[] sum, double[] left, double[] kick)
        {
            for (int row = 0; row < sum.Length / n; row++)
            {
                for (int j = 0; j < m; j++)
                {
                    for (int i = 0; i < n; i++)
                        sum[(row * n) + i] += left[(row * m) + j] * kick[(j * n) + i];
                }
            }
        }

        double integral = 0, before = 0;
        for (int sample = 0; sample <= samples; sample++)
        {
            double[] sum = new double[w.RowCount * n];
            double now = 0;
            for (int g = 0; g < kicks.Length; g++)
            {
                AddProduct(sum, readouts[g].Final, kicks[g]);
                for (int j = 0; j < m; j++)
                    now += readouts[g].Averages[j] * TensorPrimitives.Norm<double>(kicks[g].AsSpan(j * n, n));
                Array.Clear(next);
                AddProduct(next, advance[g], kicks[g]);
                (kicks[g], next) = (next, kicks[g]);
            }

            var final = Matrix<double>.Build.DenseOfRowMajor(w.RowCount, n, sum);
            (integral, before) = (integral + (sample == 0 ? 0 : Spacing * Math.Max(before, now)), now);
            yield return double.IsFinite(final.L1Norm() + now)
                ? (final, integral / duration)
                : (final.Map(_ => 1.0), double.PositiveInfinity);
        }
    }
}
