using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>The columns and sums of a <see cref="StateSpace"/> at one point. Entries that stay zero cost nothing.</summary>
internal sealed class SystemField
{
    private readonly ExprTape tape;
    private readonly (int Column, int Register, double Scale)[] terms;
    private readonly int[] firstOfRow, columns;
    private readonly double[] coefficients, units;
    private readonly int firstCurve, sums;
    private StateSpace model;

    /// <param name="model">The system.</param>
    /// <param name="free">Entries that may become other than zero; null if no derivatives are wanted.</param>
    public SystemField(StateSpace model, IReadOnlyCollection<Entry>? free)
    {
        (this.model, units, firstCurve, sums) = (model, model.Units.Variables, model.FirstCurve, model.Sums);
        HashSet<Entry> moving = [.. free ?? []];
        Used = [.. model.Entries.Where(entry => entry.Row < sums && (model[entry] != 0 || moving.Contains(entry)))];
        columns = Array.ConvertAll(Used, entry => entry.Column);
        firstOfRow = [.. Enumerable.Range(0, sums + 1).Select(row => Used.Count(entry => entry.Row < row))];
        int[] used = [.. columns.Where(column => column >= model.FirstTerm && column < firstCurve).Distinct()];
        SystemTerm TermAt(int column) => model.Terms[column - model.FirstTerm];
        var partials =
            (free is null ? [] : used).SelectMany(column => TermAt(column).Partials, (column, own) => (column, own)).ToList();
        tape = new(units.Length, [.. used.Select(column => TermAt(column).Formula), .. partials.Select(one => one.own.Slope)]);
        terms = [.. used.Select((column, j) => (column, tape.Results[j], 1 / TermAt(column).Size))];
        Partials = partials
            .Select((one, j) =>
                (one.column,
                    Slope: (1 +
                    one.own.Variable, tape.Results[used.Length + j], units[one.own.Variable] / TermAt(one.column).Size)))
            .ToLookup(one => one.column, one => one.Slope);
        (coefficients, Values, Curves) =
            (new double[Used.Length], new double[model.Columns], new CurvePoint[model.Curves.Length]);
        Values[0] = 1;
        Load(model);
    }

    /// <summary>The entries of beta and C that count, row by row.</summary>
    public Entry[] Used { get; }

    /// <summary>Xi. The caller writes the states and the inputs.</summary>
    public double[] Values { get; }

    public CurvePoint[] Curves { get; }

    /// <summary>For a term's column, its derivative by another column is Scale times that of <see cref="Registers"/>.</summary>
    public ILookup<int, (int Column, int Register, double Scale)> Partials { get; }

    public double[] Registers => tape.Registers;

    /// <summary>Takes the numbers of a system that differs only in the free entries.</summary>
    public void Load(StateSpace other)
    {
        model = other;
        for (int e = 0; e < Used.Length; e++)
            coefficients[e] = other[Used[e]];
    }

    /// <summary>Fills in the terms and the curves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        double[] values = Values, registers = tape.Registers;
        if (terms.Length > 0)
        {
            for (int v = 0; v < units.Length; v++)
                registers[v] = values[1 + v] * units[v];
            tape.Run();
            foreach (var (column, register, scale) in terms)
                values[column] = registers[register] * scale;
        }

        for (int k = 0; k < Curves.Length; k++)
        {
            double[] projection = model.Rows[sums + 1 + (2 * k)];
            double z = 0;
            for (int j = 0; j < projection.Length; j++)
                z += projection[j] * values[j];
            ref var point = ref Curves[k];
            point.Z = z;
            if (model.Curves[k] == CurveKind.Spline)
            {
                (values[firstCurve + k], point.Slope, point.First, point.B0, point.B1, point.B2) =
                    Curve.Spline(model.Rows[sums + 2 + (2 * k)], z);
            }
            else
            {
                (values[firstCurve + k], point.Slope) = Curve.Named(model.Curves[k], z);
            }
        }
    }

    /// <summary>The rate of a state, or after those an output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe double Sum(int row)
    {
        double sum = 0;
        fixed (double* weights = coefficients, values = Values)
        fixed (int* column = columns)
        {
            for (int e = firstOfRow[row], end = firstOfRow[row + 1]; e < end; e++)
                sum += weights[e] * values[column[e]];
        }

        return sum;
    }

    /// <summary>A curve's argument and slope, and a spline's basis there.</summary>
    public struct CurvePoint
    {
        public double Z, Slope, B0, B1, B2;
        public int First;
    }
}
