using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Naed.Basics;

namespace Naed.Training;

/// <summary>
/// [e J]^T [e J] of all stretches, where J are the errors' derivatives by the initial states and the free entries.
/// </summary>
/// <remarks>
/// Each initial state touches only its own stretch, so it is eliminated there, and the cost is linear in the stretches.
/// </remarks>
/// <param name="Shared">[size, size], with size = 1 + states + entries; zero in the rows of the states.</param>
/// <param name="OfStarts">For each stretch, those rows.</param>
/// <param name="States">Of the system.</param>
/// <param name="Size">Of a row.</param>
internal sealed record NormalEquations(double[] Shared, double[][] OfStarts, int States, int Size)
{
    // An unknown that moves the scaled outputs by less than a tenth of itself is damped as if it did that much.
    private const double LeastEffect = 0.01;

    public int Entries => Size - 1 - States;

    /// <summary>The curvature and slope of the entries, once each initial state has followed them.</summary>
    /// <param name="damping">Marquardt's, relative to the diagonal.</param>
    /// <param name="count">Of the errors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Curvature, double[] Slope, double[][] Follow) Reduce(double damping, int count)
    {
        int m = States, n = Entries, first = 1 + m;
        var taken = new Gram(Size);
        double[][] follow = new double[OfStarts.Length][];
        double[] own = new double[m * m];
        for (int s = 0; s < OfStarts.Length; s++)
        {
            double[] rows = follow[s] = [.. OfStarts[s]];
            for (int i = 0; i < m; i++)
            {
                rows.AsSpan((i * Size) + 1, m).CopyTo(own.AsSpan(i * m));
                own[i * (m + 1)] += (damping * (own[i * (m + 1)] + LeastEffect)) + 1e-9;
            }

            // With own = L L^T, the rows become L^-1 rows, and then own^-1 rows.
            Triangular.Factor(own, m);
            Span<double> Row(int i) => rows.AsSpan(i * Size, Size);
            void Scale(int i) => TensorPrimitives.Multiply(Row(i), own[i * (m + 1)] > 0 ? 1 / own[i * (m + 1)] : 0, Row(i));
            for (int i = 0; i < m; i++)
            {
                for (int j = 0; j < i; j++)
                    TensorPrimitives.MultiplyAdd(Row(j), -own[(i * m) + j], Row(i), Row(i));
                Scale(i);
                Row(i).CopyTo(taken.Next());
            }

            for (int i = m - 1; i >= 0; i--)
            {
                for (int j = i + 1; j < m; j++)
                    TensorPrimitives.MultiplyAdd(Row(j), -own[(j * m) + i], Row(i), Row(i));
                Scale(i);
            }
        }

        double[] less = taken.ToArray(), curvature = new double[n * n], slope = new double[n];
        for (int i = 0; i < n; i++)
        {
            int row = (first + i) * Size;
            slope[i] = Shared[row] - less[row];
            for (int j = 0; j < n; j++)
                curvature[(i * n) + j] = Shared[row + first + j] - less[row + first + j];
            curvature[i * (n + 1)] += damping * (Shared[row + first + i] + (LeastEffect * count));
        }

        return (curvature, slope, follow);
    }

    /// <summary>An initial state after the entries have fallen by <paramref name="move"/>.</summary>
    public double[] Moved(double[] start, double[] follow, double[] move)
    {
        double[] moved = new double[States];
        for (int i = 0; i < States; i++)
        {
            moved[i] = start[i] - follow[i * Size] +
                TensorPrimitives.Dot<double>(follow.AsSpan((i * Size) + 1 + States, Entries), move);
        }

        return moved;
    }
}
