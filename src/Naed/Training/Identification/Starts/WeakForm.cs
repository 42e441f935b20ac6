using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The regression of the outputs' first or second derivatives on a dictionary, in weak form (Messenger and Bortz): under a bump
/// phi, the integral of phi y' is that of -phi' y, so no noise is differentiated.
/// </summary>
internal static class WeakForm
{
    // Half the width of a bump, in model time; and of the stretch that a rate inside a term comes from.
    private static readonly double[] Widths = [0.3, 1];
    private const double RateWidth = 0.15;

    /// <summary>For each stretch and sample, the scaled variables of some chains, as far as differences tell them.</summary>
    public static double[][][] Variables(EvenRuns even, StateSpace model)
    {
        int m = model.States, p = model.Outputs, reach = (int)Math.Max(1, RateWidth / even.Step);
        double[][] Of(double[][] run)
        {
            double[][] points =
                [.. run.Select(sample =>
                    (double[])[.. new double[m], .. sample[p..].Zip(model.Units.InputShifts, (x, shift) => x + shift)])];
            for (int i = 0; i < m; i++)
            {
                for (int t = 0; t < run.Length; t++)
                {
                    var (from, to) = (Math.Max(0, t - reach), Math.Min(run.Length - 1, t + reach));
                    points[t][i] = i < p
                        ? (run[t][i] - model.Rows[m + i][0]) / model.Rows[m + i][1 + i]
                        : (points[to][i - p] - points[from][i - p]) / (Math.Max(1, to - from) * even.Step);
                }
            }

            return points;
        }

        return Array.ConvertAll(even.Runs, Of);
    }

    /// <summary>For each last equation of chains of one or two states, its least squares over all columns.</summary>
    public static SubsetRegression[] Of(EvenRuns even, StateSpace model)
    {
        int p = model.Outputs, columns = model.Columns, order = model.States / p;
        var field = new SystemField(model, [.. Enumerable.Range(0, columns).Select(column => new Entry(0, column))]);
        double[] Columns(double[] point)
        {
            point.CopyTo(field.Values, 1);
            field.Evaluate();
            return [.. field.Values];
        }

        var gram = new Gram(columns + p);
        foreach (double[][] run in Variables(even, model).Select(points => Array.ConvertAll(points, Columns)))
        {
            foreach (int half in Widths.Select(width => (int)Math.Max(2 + order, Math.Round(width / even.Step))).Distinct())
            {
                // phi = (1 - s^2)^4. Each row is scaled to the same noise.
                double[] s = [.. Enumerable.Range(1 - half, (2 * half) - 1).Select(i => (double)i / half)];
                double[] bump = Array.ConvertAll(s, x => Math.Pow(1 - (x * x), 4)), moved = Array.ConvertAll(s, x =>
                    (order == 1 ? 8 * x * Math.Pow(1 - (x * x), 3) : 8 * ((7 * x * x) - 1) * Math.Pow(1 - (x * x), 2))
                        / Math.Pow(half * even.Step, order));
                TensorPrimitives.Subtract(moved, moved.Average(), moved);
                double scale = 1 / TensorPrimitives.Norm<double>(moved);
                for (int first = 0; first + s.Length <= run.Length; first += Math.Max(1, half / 3))
                {
                    var row = gram.Next();
                    row.Clear();
                    for (int i = 0; i < s.Length; i++)
                    {
                        TensorPrimitives.MultiplyAdd(run[first + i], scale * bump[i], row[..columns], row[..columns]);
                        for (int k = 0; k < p; k++)
                            row[columns + k] += scale * moved[i] * run[first + i][1 + k];
                    }
                }
            }
        }

        double[] sums = gram.ToArray();
        double[] curvature = [.. sums.Chunk(columns + p).Take(columns).SelectMany(row => row[..columns])];
        return [.. sums.Chunk(columns + p).Skip(columns)
            .Select((row, k) => new SubsetRegression(curvature, row[..columns], row[columns + k]))];
    }
}
