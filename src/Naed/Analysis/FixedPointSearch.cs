using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Newton's method from many seeded starts. It finds isolated fixed points, and cannot promise to find all.</summary>
internal static class FixedPointSearch
{
    private const int Iterations = 40;

    /// <summary>Those in the box, nearest the origin first. That of an affine field is given wherever it lies.</summary>
    public static IReadOnlyList<FixedPoint> In(IVectorField field, Vector<double> centre, double reach, bool affine)
    {
        var rng = new Rng(0);
        int starts = affine ? 1 : Math.Clamp(200_000 / (field.States * field.States * field.TermCount), 4, 400);
        List<Vector<double>> found = [];
        for (int start = 0; start < starts; start++)
        {
            if (Solve(
                    field,
                    centre.Map(c => start == 0 ? c : c + rng.Uniform(-reach, reach), Zeros.Include),
                    affine ? double.MaxValue : reach / 4)
                    is { } h
                && (affine || (h - centre).InfinityNorm() <= reach)
                && found.All(other => (other - h).L2Norm() > 1e-3 * reach))
            {
                found.Add(h);
            }
        }

        FixedPoint Describe(Vector<double> h) =>
            new(
                [.. h],
                [.. field.Jacobian(h).Evd().EigenValues.OrderByDescending(e => e.Real).ThenByDescending(e => e.Imaginary)]);
        return [.. found.OrderBy(h => h.L2Norm()).Select(Describe)];
    }

    private static Vector<double>? Solve(IVectorField field, Vector<double> h, double longestStep)
    {
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            var step = field.Jacobian(h).LU().Solve(field.At(h));
            double length = step.L2Norm();
            if (!double.IsFinite(length))
                return null;
            h -= step * Math.Min(1, longestStep / length);

            // A user's terms are evaluated in float32. For the others, this last step has squared the error.
            if (length < 1e-5 * (1 + h.L2Norm()))
                return h;
        }

        return null;
    }
}
