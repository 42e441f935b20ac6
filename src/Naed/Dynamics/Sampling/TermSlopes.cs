using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>The values and partial derivatives of terms in double precision, with each factor computed once.</summary>
internal sealed class TermSlopes
{
    private readonly Factor[] factors;
    private readonly int[][] factorsOf;
    private readonly double[] values, slopes;

    public TermSlopes(IReadOnlyList<Term> terms)
    {
        factors = [.. terms.SelectMany(term => term.Factors).Distinct()];
        factorsOf = [.. terms.Select(term => term.Factors.Select(factor => Array.IndexOf(factors, factor)).ToArray())];
        (values, slopes) = (new double[factors.Length], new double[factors.Length]);
    }

    /// <summary>Writes Xi(h).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> h, Span<double> terms)
    {
        for (int f = 0; f < factors.Length; f++)
        {
            double z = h[factors[f].Coordinate], p = factors[f].Parameter;
            if (factors[f].Kind == FactorKind.Power)
            {
                double lower = 1;
                for (int k = 1; k < p; k++)
                    lower *= z / k;
                (values[f], slopes[f]) = (lower * z / p, lower);
            }
            else
            {
                var (scale, derived) = factors[f].Derivative;
                (values[f], slopes[f]) = (factors[f].Evaluate(z), scale * derived!.Value.Evaluate(z));
            }
        }

        for (int j = 0; j < factorsOf.Length; j++)
        {
            double product = 1;
            foreach (int f in factorsOf[j])
                product *= values[f];
            terms[j] = product;
        }
    }

    /// <summary>
    /// Writes beta DXi, [states, states], at the point last evaluated. The rows of beta are <paramref name="row"/> apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Jacobian(ReadOnlySpan<double> beta, int row, int states, Span<double> jacobian)
    {
        jacobian.Clear();
        for (int j = 0; j < factorsOf.Length; j++)
        {
            foreach (int f in factorsOf[j])
            {
                double partial = slopes[f];
                foreach (int other in factorsOf[j])
                    partial *= other == f ? 1 : values[other];
                for (int i = 0; i < states; i++)
                    jacobian[(i * states) + factors[f].Coordinate] += beta[(i * row) + j] * partial;
            }
        }
    }
}
