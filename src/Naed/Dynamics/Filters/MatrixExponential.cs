using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Naed.Dynamics;

internal static class MatrixExponential
{
    /// <summary>By its Taylor series, after halving until that converges at once.</summary>
    public static Matrix<double> Of(Matrix<double> matrix)
    {
        int n = matrix.RowCount;
        int halvings = matrix.L1Norm() is > 0.5 and < double.PositiveInfinity and var norm ? Math.ILogB(norm) + 2 : 0;
        double[] small = (matrix / Math.ScaleB(1, halvings)).ToColumnMajorArray(), sum = new double[n * n];

        // Horner's rule: sum = I + small sum / k
        for (int k = 13; k >= 1; k--)
        {
            sum = Product(small, sum, n, 1.0 / k);
            for (int i = 0; i < n; i++)
                sum[(i * n) + i]++;
        }

        for (; halvings > 0; halvings--)
            sum = Product(sum, sum, n, 1);
        return Matrix<double>.Build.Dense(n, n, sum);
    }

    // Column-major. The library's own product costs ten times as much for matrices this small.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Product(double[] a, double[] b, int n, double scale)
    {
        double[] product = new double[n * n];
        for (int column = 0; column < n * n; column += n)
        {
            for (int k = 0; k < n; k++)
            {
                double weight = scale * b[column + k];
                for (int i = 0; i < n; i++)
                    product[column + i] += a[(k * n) + i] * weight;
            }
        }

        return product;
    }
}
