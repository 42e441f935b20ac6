using MathNet.Numerics.LinearAlgebra;

namespace Naed.Dynamics;

/// <summary>Where a number stands in <see cref="StateSpace.Rows"/>.</summary>
internal readonly record struct Entry(int Row, int Column);

/// <summary>
/// dh/dt = beta Xi and y = C Xi in scaled variables and model time. The columns Xi are 1, the states, the inputs x(t - delay),
/// the terms, and the curves w = f(z), each of a projection z of the columns before the terms.
/// </summary>
/// <param name="Units">To the data's units.</param>
/// <param name="Terms">The nonlinear formulas.</param>
/// <param name="Curves">The kind of each curve.</param>
/// <param name="Rows">
/// Those of beta and of C; the delays; and for each curve its projection and its spline's coefficients.
/// </param>
internal sealed record StateSpace(SystemUnits Units, SystemTerm[] Terms, CurveKind[] Curves, double[][] Rows)
{
    public int States => Units.States.Length;

    public int Inputs => Units.InputShifts.Length;

    public int Outputs => Units.Outputs.Count;

    /// <summary>The rows of beta and C. That of the delays is the next.</summary>
    public int Sums => States + Outputs;

    public int FirstInput => 1 + States;

    public int FirstTerm => FirstInput + Inputs;

    public int FirstCurve => FirstTerm + Terms.Length;

    public int Columns => FirstCurve + Curves.Length;

    public double[] Delays => Rows[Sums];

    /// <summary>The part of beta that multiplies the states.</summary>
    public Matrix<double> A => Matrix<double>.Build.Dense(States, States, (i, j) => Rows[i][1 + j]);

    public IEnumerable<Entry> Entries => Rows.SelectMany((row, i) => row.Select((_, j) => new Entry(i, j)));

    public bool IsLinear => Rows.Take(Sums).All(row => !row.AsSpan(FirstTerm).ContainsAnyExcept(0));

    public ref double this[Entry entry] => ref Rows[entry.Row][entry.Column];

    public static StateSpace Zero(SystemUnits units) => new(
        units,
        [],
        [],
        [
            .. Enumerable.Range(0, units.States.Length + units.Outputs.Count).Select(_ => new double[1 + units.Variables.Length]),
            new double[units.InputShifts.Length],
        ]);

    /// <summary>The row of a curve's projection. That of its spline is the next.</summary>
    public int ProjectionRow(int curve) => Sums + 1 + (2 * curve);

    /// <summary>A curve's z at these columns Xi.</summary>
    public double Argument(int curve, double[] columns) => Project(Rows[ProjectionRow(curve)], columns);

    /// <summary>Onto as many of the columns as there are weights.</summary>
    public static double Project(double[] weights, double[] columns) =>
        System.Numerics.Tensors.TensorPrimitives.Dot<double>(weights, columns.AsSpan(0, weights.Length));

    public bool IsOfSpline(Entry entry) => entry.Row > Sums && (entry.Row - Sums) % 2 == 0;

    public StateSpace Copy() => this with { Rows = Array.ConvertAll(Rows, row => (double[])row.Clone()) };

    /// <summary>With -rate (h - centre) added to dh/dt.</summary>
    public StateSpace Leaking(double rate, double[] centre)
    {
        var model = Copy();
        foreach (var (i, row) in model.Rows[..States].Index())
            (row[0], row[1 + i]) = (row[0] + (rate * centre[i]), row[1 + i] - rate);
        return model;
    }

    /// <summary>With one more curve, which nothing uses yet.</summary>
    public StateSpace WithCurve(double[] projection, double[] spline) => this with
    {
        Curves = [.. Curves, CurveKind.Spline],
        Rows = [.. Rows.Select((row, i) => i < Sums ? [.. row, 0] : (double[])[.. row]), projection, spline],
    };

    /// <summary>What an entry is multiplied by to have the data's units.</summary>
    public double UnitOf(Entry entry)
    {
        var (row, column) = entry;
        if (row == Sums || IsOfSpline(entry))
            return row == Sums ? 1 / Units.Preprocessing.TimeScale : 1;
        double ofRow = row < States
            ? Units.Preprocessing.TimeScale * Units.States[row]
            : row < Sums ? Units.Outputs[row - States].Scale : 1;
        return ofRow
            / (column == 0 || column >= FirstCurve
                ? 1
                : column < FirstTerm ? Units.Variables[column - 1] : Terms[column - FirstTerm].Size);
    }

    /// <summary>An entry in the data's units. An output's constant has its centre in it, which it may cancel.</summary>
    public double Printed(Entry entry)
    {
        double centre = entry.Column == 0 && entry.Row >= States && entry.Row < Sums
            ? Units.Outputs[entry.Row - States].Centre
            : 0;
        double value = centre + (this[entry] * UnitOf(entry));
        return Math.Abs(value) < 1e-14 * Math.Abs(centre) ? 0 : value;
    }
}
