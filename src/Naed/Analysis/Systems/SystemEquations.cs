using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>
/// The entries of a simulation by the names that are printed, and its vector field with every input at its centre.
/// </summary>
internal sealed class SystemEquations(OutputModel model, IReadOnlyList<string> outputs) : IVectorField
{
    public OutputModel Model => model;

    public StateSpace System { get; } = model.System;

    public int States => System.States;

    public int TermCount => System.Columns;

    /// <summary>The columns of a rate, in the order in which they are printed.</summary>
    public int[] RateColumns =>
        [.. Enumerable.Range(0, System.FirstInput), .. Enumerable.Range(System.FirstTerm, System.Terms.Length),
            .. InputsAndCurves];

    /// <summary>Those of an output.</summary>
    public int[] OutputColumns => [.. Enumerable.Range(1, States), .. InputsAndCurves, 0];

    public int[] ProjectionColumns => [.. Enumerable.Range(1, System.FirstTerm - 1), 0];

    /// <summary>What was estimated, apart from the coefficients of splines.</summary>
    public IEnumerable<Entry> Estimated => System.Entries.Where(entry => !System.IsOfSpline(entry) && ErrorOf(entry) > 0);

    /// <summary>Those within two standard errors of zero.</summary>
    public IEnumerable<Entry> Unsettled => Estimated.Where(entry => Math.Abs(System.Printed(entry)) < 2 * ErrorOf(entry));

    private IEnumerable<int> InputsAndCurves =>
        Enumerable.Range(System.FirstInput, System.Inputs).Concat(Enumerable.Range(System.FirstCurve, System.Curves.Length));

    /// <summary>In the printed unit; 0 for what was not estimated.</summary>
    public double ErrorOf(Entry entry) => (model.Errors?[entry.Row][entry.Column] ?? 0) * Math.Abs(System.UnitOf(entry));

    /// <summary>Whether a curve is a named function of one variable, which is then printed in it.</summary>
    public bool IsInline(int curve) => System.Rows[System.ProjectionRow(curve)] is var row
        && System.Curves[curve] != CurveKind.Spline && row[0] == 0 && row.Count(weight => weight != 0) == 1;

    /// <summary>A state, an output, <c>delay</c> or a projection.</summary>
    public string RowName(int row) =>
        row < States ? System.Units.Names[row]
            : row < System.Sums ? outputs[row - States] : row == System.Sums ? "delay" : $"z{(row - System.Sums + 1) / 2}";

    public string ColumnName(Entry entry) =>
        ColumnName(entry.Row == System.Sums ? System.FirstInput + entry.Column : entry.Column);

    public string ColumnName(int column) =>
        column == 0 ? "1"
        : column < System.FirstTerm ? System.Units.Names[column - 1]
        : column < System.FirstCurve ? System.Terms[column - System.FirstTerm].Name
        : column - System.FirstCurve is var k && System.Curves[k] == CurveKind.Spline ? $"curve{k + 1}(z{k + 1})"
        : IsInline(k) ? CurveFormula(k).Format(v => System.Units.Names[v], value => Digits.Significant(value, PrintedDigits.Most))
        : Curve.Formula(System.Curves[k], Expr.Variable(k)).Format(v => $"z{v + 1}");

    /// <summary>The same as a formula of the states and inputs, with every digit. A spline has none.</summary>
    public string ColumnFormula(int column) =>
        column >= System.FirstCurve && System.Curves[column - System.FirstCurve] != CurveKind.Spline
            ? CurveFormula(column - System.FirstCurve).Format(v => System.Units.Names[v])
        : column >= System.FirstTerm && column < System.FirstCurve
            ? System.Terms[column - System.FirstTerm].Formula.Format(v => System.Units.Names[v])
        : ColumnName(column);

    /// <summary>The equation may be an output's too, and an input may have its number.</summary>
    public Entry Find(string equation, string term)
    {
        List<string> rows = [.. Enumerable.Range(0, System.Sums).Select(RowName)], columns = [.. RateColumns.Select(ColumnName)];
        term = System.Units.Find(term) is >= 0 and int v ? System.Units.Names[v] : term;
        return new(Wording.Find(rows, equation, "equation"), RateColumns[Wording.Find(columns, term, "term")]);
    }

    public Vector<double> At(Vector<double> h) => Near(h).Rates * System.Units.Preprocessing.TimeScale;

    public Matrix<double> Jacobian(Vector<double> h) => Near(h).A * System.Units.Preprocessing.TimeScale;

    public Linearisation Near(IEnumerable<double> h) => Linearisation.At(System, [.. h, .. System.Units.InputShifts]);

    public IReadOnlyList<FixedPoint> FixedPoints(double reach) =>
    [
        .. FixedPointSearch.In(this, CreateVector.Dense<double>(States), reach, System.IsLinear)
            .Select(point => point with { State = [.. point.State.Select((h, i) => h * System.Units.States[i])] }),
    ];

    private Expr CurveFormula(int curve) => Curve.Formula(
        System.Curves[curve],
        ProjectionColumns.Select(column =>
            System.Printed(new(System.ProjectionRow(curve), column)) * (column == 0 ? 1 : Expr.Variable(column - 1)))
            .Aggregate((a, b) => a + b));
}
