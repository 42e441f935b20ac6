using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Naed.Dynamics;

/// <summary>A system near one point: d(dh)/dt = A dh + B dx and dy = C dh + D dx, scaled as the system is.</summary>
/// <param name="Point">The states, and then the inputs.</param>
/// <param name="Sums">The rates there, and then the outputs.</param>
/// <param name="Slopes">[A B; C D]</param>
/// <param name="States">The size of A.</param>
internal sealed record Linearisation(double[] Point, Vector<double> Sums, Matrix<double> Slopes, int States)
{
    public Matrix<double> A => Slopes.SubMatrix(0, States, 0, States);

    public Matrix<double> B => Slopes.SubMatrix(0, States, States, Point.Length - States);

    public Matrix<double> C => Slopes.SubMatrix(States, Sums.Count - States, 0, States);

    public Matrix<double> D => Slopes.SubMatrix(States, Sums.Count - States, States, Point.Length - States);

    public Vector<double> Rates => Sums.SubVector(0, States);

    public bool IsFinite => double.IsFinite(Sums.Sum() + Slopes.RowSums().Sum());

    /// <summary>The plain form of what <see cref="SystemField"/> and <see cref="Sensitivities"/> do quickly.</summary>
    public static Linearisation At(StateSpace model, double[] point)
    {
        double[] units = model.Units.Variables, printed = [.. point.Select((value, v) => value * units[v])];
        double[] values = [1, .. point, .. new double[model.Columns - model.FirstTerm]];
        var slopes = Matrix<double>.Build.Dense(model.Columns, point.Length, (column, v) => column == 1 + v ? 1 : 0);
        foreach (var (j, term) in model.Terms.Index()
            .Where(own => model.Rows.Take(model.Sums).Any(row => row[model.FirstTerm + own.Index] != 0)))
        {
            values[model.FirstTerm + j] = term.Formula.At(printed) / term.Size;
            foreach (var (v, slope) in term.Partials)
                slopes[model.FirstTerm + j, v] = slope.At(printed) * units[v] / term.Size;
        }

        foreach (var (k, kind) in model.Curves.Index())
        {
            double[] projection = model.Rows[model.ProjectionRow(k)];
            double z = projection.Select((weight, j) => weight * values[j]).Sum();
            (values[model.FirstCurve + k], double slope) = Curve.At(kind, model.Rows[model.ProjectionRow(k) + 1], z);
            slopes.SetRow(model.FirstCurve + k, Array.ConvertAll(projection[1..], weight => slope * weight));
        }

        var rows = Matrix<double>.Build.DenseOfRowArrays(model.Rows[..model.Sums]);
        return new(point, rows * CreateVector.Dense(values), rows * slopes, model.States);
    }

    /// <summary>
    /// At the fixed point under these inputs that Newton's method finds within some reach; null if it finds none.
    /// </summary>
    public static Linearisation? AtRest(StateSpace model, double[] from, double[] inputs, double reach)
    {
        var h = CreateVector.Dense<double>([.. from]);
        for (int step = 0; step < 40 && At(model, [.. h, .. inputs]) is { IsFinite: true } here; step++)
        {
            if (here.Rates.InfinityNorm() < 1e-12)
                return (h - CreateVector.Dense(from)).InfinityNorm() < reach ? here : null;
            var move = here.A.Solve(here.Rates);
            h -= move * Math.Min(1, reach / 2 / move.InfinityNorm());
        }

        return null;
    }

    /// <summary>C (s I - A)^-1 B + D</summary>
    public Matrix<Complex> Response(Complex s) =>
        (C.ToComplex() * ((s * Matrix<Complex>.Build.DenseIdentity(States)) - A.ToComplex()).Solve(B.ToComplex())) +
            D.ToComplex();
}
