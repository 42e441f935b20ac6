using MathNet.Numerics.LinearAlgebra;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>The adjoint of the exact step of wide blocks.</summary>
internal static class FilterSensitivity
{
    /// <summary>[point, input] of the even grid: the gradient of score[k] - score[rival].</summary>
    public static double[] Of(FilterBank bank, Signal signal, int k, int rival)
    {
        float[] grid = EvenGrid.Of(signal, bank.Step);
        double[] gradient = new double[grid.Length];
        foreach (var filter in bank.Filters)
            Add(filter, bank.Step, grid, (k, rival), gradient);
        return gradient;
    }

    private static void Add(Filter filter, double step, float[] grid, (int Own, int Rival) scores, double[] gradient)
    {
        int inputs = filter.Mix.Length, points = grid.Length / inputs, width = filter.Levels.Length;
        var (advance, before, after) = filter.ExactStep(step);
        double[] u = [.. grid.Chunk(inputs).Select(x => x.Zip(filter.Mix, (value, weight) => (double)value * weight).Sum())];
        var states = new Vector<double>[points];
        states[0] = CreateVector.Dense<double>(Filter.States);
        for (int t = 1; t < points; t++)
            states[t] = (advance * states[t - 1]) + (before * u[t - 1]) + (after * u[t]);

        int reads = (points + filter.Stride - 1) / filter.Stride;
        var adjoint = CreateVector.Dense<double>(Filter.States);
        for (int t = points - 1; t > 0; t--, adjoint = advance.TransposeThisAndMultiply(adjoint))
        {
            // A ramp has slope 1 where it is not cut.
            var outputs = t % filter.Stride == 0 ? filter.OutputsAt(states[t].AsArray()) : [];
            foreach (var (f, _) in outputs.Index().Where(output => Math.Abs(output.Item) < 1))
            {
                double weight = (filter.A[(scores.Own * width) + f] - filter.A[(scores.Rival * width) + f]) / reads;
                for (int i = 0; i < Filter.States; i++)
                    adjoint[i] += weight * filter.Projections[(f / Filter.LevelCount * Filter.States) + i];
            }

            for (int i = 0; i < inputs; i++)
            {
                gradient[(t * inputs) + i] += filter.Mix[i] * (adjoint * after);
                gradient[((t - 1) * inputs) + i] += filter.Mix[i] * (adjoint * before);
            }
        }
    }
}
