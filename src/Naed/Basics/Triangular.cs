using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Naed.Basics;

/// <summary>
/// Cholesky's method on row-major arrays. Unlike a library's, it passes over a column that those before it explain, so that
/// singular normal equations get a solution, and it allocates nothing.
/// </summary>
internal static class Triangular
{
    /// <summary>Replaces the lower triangle of a symmetric [n, n] by L, with L L^T that matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<double> a, int n)
    {
        for (int i = 0; i < n; i++)
        {
            var row = a.Slice(i * n, n);
            Forward(a, n, row[..i]);
            double rest = row[i] - Dot(row[..i], row[..i]);
            row[i] = rest > 1e-14 * row[i] ? Math.Sqrt(rest) : 0;
        }
    }

    /// <summary>b = L^-1 b</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(ReadOnlySpan<double> l, int n, Span<double> b)
    {
        for (int j = 0; j < b.Length; j++)
            b[j] = l[(j * n) + j] > 0 ? (b[j] - Dot(l.Slice(j * n, j), b[..j])) / l[(j * n) + j] : 0;
    }

    /// <summary>b = L^-T b</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(ReadOnlySpan<double> l, int n, Span<double> b)
    {
        for (int j = b.Length - 1; j >= 0; j--)
        {
            b[j] = l[(j * n) + j] > 0 ? b[j] / l[(j * n) + j] : 0;
            for (int i = 0; i < j; i++)
                b[i] -= b[j] * l[(j * n) + i];
        }
    }

    /// <summary>b = (L L^T)^-1 b</summary>
    public static double[] Solve(ReadOnlySpan<double> l, double[] b)
    {
        Forward(l, b.Length, b);
        Backward(l, b.Length, b);
        return b;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length > 32)
            return TensorPrimitives.Dot(a, b);
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
