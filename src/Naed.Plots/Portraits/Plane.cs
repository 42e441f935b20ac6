using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;
using ScottPlot;

namespace Naed.Plots;

/// <summary>The plane in which a block is drawn: the states Origin + Basis (x, y), with orthonormal columns in Basis.</summary>
internal sealed record Plane(Vector<double> Origin, Matrix<double> Basis, string X, string Y, string Statement)
{
    /// <summary>h1 and h2 or, for more states, the two principal axes of the points.</summary>
    public static Plane For(int states, IReadOnlyList<Vector<double>> points)
    {
        if (states == 2 || points.Count < 3)
        {
            string statement =
                states == 2 ? "" : $" Of the {states} states this is the plane of h1 and h2, with the others at zero.";
            return new(CreateVector.Dense<double>(states), CreateMatrix.DenseIdentity<double>(states, 2), "h₁", "h₂", statement);
        }

        var rows = CreateMatrix.DenseOfRowVectors(points);
        var mean = rows.ColumnSums() / points.Count;
        rows.MapIndexedInplace((_, i, value) => value - mean[i], Zeros.Include);
        var spread = rows.TransposeThisAndMultiply(rows).Svd();
        var basis = spread.U.SubMatrix(0, states, 0, 2);
        string Axis(int j) =>
            $"({string.Join(", ", basis.Column(j).Take(8).Select(v => Digits.Fixed(v, 2)))}{(states > 8 ? ", ..." : "")})";
        double share = spread.S.Sum() > 0 ? (spread.S[0] + spread.S[1]) / spread.S.Sum() : 1;
        return new(
            mean - (basis * (mean * basis)), basis, "first principal axis of h", "second principal axis of h",
            $" The {states} states are projected on their principal axes {Axis(0)} and {Axis(1)}, " +
            $"which hold {Digits.Fixed(100 * share, 0)}% of " +
            "the variance. Field and regions are those in this plane through the mean, so a trajectory may end off it.");
    }

    public Vector<double> State(double x, double y) => Origin + (Basis * CreateVector.Dense([x, y]));

    /// <summary>Of a state or of a direction.</summary>
    public Coordinates Project(Vector<double> h) => new(h * Basis.Column(0), h * Basis.Column(1));
}
