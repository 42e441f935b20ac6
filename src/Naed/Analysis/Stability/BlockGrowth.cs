using MathNet.Numerics.LinearAlgebra;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>Bounds, over all states, on how fast two solutions of one block can part. All norms are Euclidean.</summary>
internal sealed class BlockGrowth
{
    public BlockGrowth(VectorField field, BlockForm form)
    {
        // The Jacobian is Linear + N(h), with |N| at most 'rest' entry by entry.
        var terms = form.Terms!;
        Matrix<double> Part(bool linear) => Slopes(terms, form.States, j => IsUsed(field, j) && terms[j].Degree == 1 == linear);
        Matrix<double> linearSlopes = Part(true), otherSlopes = Part(false), rest = field.Beta.PointwiseAbs() * otherSlopes;
        (Linear, B, IsLinear) = (field.Beta * linearSlopes, field.B, rest.L1Norm() == 0);
        Lipschitz = field.Beta.L2Norm() * (linearSlopes + otherSlopes).L2Norm();
        LogarithmicNorm = Math.Min(Lipschitz, TopOfSymmetricPart(Linear) + TopOfSymmetricPart(rest));
        AverageSlopes = form.Outputs.Averages.Count == 0 ? null : Slopes(form.Outputs.Averages, form.States, _ => true);
    }

    public Matrix<double> Linear { get; }

    public Matrix<double> B { get; }

    public bool IsLinear { get; }

    /// <summary>|beta| times the Lipschitz constant of the dictionary.</summary>
    public double Lipschitz { get; }

    public double LogarithmicNorm { get; }

    /// <summary>[averaged term, state]: the largest partial derivative; null without averages.</summary>
    public Matrix<double>? AverageSlopes { get; }

    /// <summary>The first term in use whose slope has no bound, or null.</summary>
    public static Term? Unbounded(VectorField field, BlockForm form) =>
        form.Terms!.Where((_, j) => IsUsed(field, j))
            .Concat(form.Outputs.Averages)
            .FirstOrDefault(term => term.Derivatives().Any(derivative => derivative.Term.Degree > 0));

    private static bool IsUsed(VectorField field, int term) => field.Beta.Column(term).L1Norm() > 0;

    // Every factor but a power is at most 1 in size, so the derivative's scale bounds it.
    private static Matrix<double> Slopes(IReadOnlyList<Term> terms, int states, Func<int, bool> wanted)
    {
        var slopes = Matrix<double>.Build.Dense(terms.Count, states);
        foreach (int j in Enumerable.Range(0, terms.Count).Where(wanted))
        {
            foreach (var (coordinate, scale, _) in terms[j].Derivatives())
                slopes[j, coordinate] = Math.Abs(scale);
        }

        return slopes;
    }

    private static double TopOfSymmetricPart(Matrix<double> matrix) =>
        ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Max(e => e.Real);
}
