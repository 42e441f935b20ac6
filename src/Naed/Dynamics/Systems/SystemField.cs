using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Naed.Dynamics;

/// <summary>The columns and sums of a <see cref="StateSpace"/> at one point. Columns that stay unused cost nothing.</summary>
internal sealed class SystemField
{
    private readonly ExprTape tape;
    private readonly (int Column, int Register, double Scale)[] terms;
    private readonly Product ofSums, ofCurves;
    private readonly double[] units;
    private readonly int firstCurve, sums;
    private StateSpace model;

    /// <param name="model">The system.</param>
    /// <param name="free">Entries that may become other than zero; null if no derivatives are wanted.</param>
    public SystemField(StateSpace model, IReadOnlyCollection<Entry>? free)
    {
        (this.model, units, firstCurve, sums) = (model, model.Units.Variables, model.FirstCurve, model.Sums);
        HashSet<Entry> moving = [.. free ?? []];
        Used = [.. model.Entries.Where(entry => entry.Row < sums && (model[entry] != 0 || moving.Contains(entry)))];
        int[] columns = [.. Used.Select(entry => entry.Column).Distinct().Order()];
        ofSums = new([.. Enumerable.Range(0, sums)], columns);
        ofCurves = new([.. model.Curves.Select((_, k) => model.ProjectionRow(k))], [.. Enumerable.Range(0, model.FirstTerm)]);
        int[] used = [.. columns.Where(column => column >= model.FirstTerm && column < firstCurve)];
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
        (Values, Curves) = (new double[model.Columns], new CurvePoint[model.Curves.Length]);
        Values[0] = 1;
        Load(model);
    }

    /// <summary>The entries of beta and C that count, row by row.</summary>
    public Entry[] Used { get; }

    /// <summary>Xi. The caller writes the states and the inputs.</summary>
    public double[] Values { get; }

    public CurvePoint[] Curves { get; }

    /// <summary>The rate of each state, and then each output.</summary>
    public double[] Sums => ofSums.Results;

    /// <summary>For a term's column, its derivative by another column is Scale times that of <see cref="Registers"/>.</summary>
    public ILookup<int, (int Column, int Register, double Scale)> Partials { get; }

    public double[] Registers => tape.Registers;

    /// <summary>Takes the numbers of a system that differs only in the free entries.</summary>
    public void Load(StateSpace other)
    {
        model = other;
        ofSums.Load(other);
        ofCurves.Load(other);
    }

    /// <summary>Fills in the terms, the curves and the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        double[] values = Values;
        if (terms.Length > 0)
            EvaluateTerms(values);
        if (Curves.Length > 0)
            ofCurves.Multiply(values);
        for (int k = 0; k < Curves.Length; k++)
        {
            double[] spline = model.Rows[sums + 2 + (2 * k)];
            double z = ofCurves.Results[k];
            ref var point = ref Curves[k];
            if (spline.Length > 0)
                (values[firstCurve + k], point.Slope, point.First, point.B0, point.B1, point.B2) = Curve.Spline(spline, z);
            else
                (values[firstCurve + k], point.Slope) = Curve.Named(model.Curves[k], z);
        }

        ofSums.Multiply(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateTerms(double[] values)
    {
        double[] registers = tape.Registers;
        for (int v = 0; v < units.Length; v++)
            registers[v] = values[1 + v] * units[v];
        tape.Run();
        foreach (var (column, register, scale) in terms)
            values[column] = registers[register] * scale;
    }

    /// <summary>A curve's slope, and a spline's basis there.</summary>
    public struct CurvePoint
    {
        public double Slope, B0, B1, B2;
        public int First;
    }

    /// <summary>Some rows of a system, which lie across the lanes, times some of the columns Xi.</summary>
    private sealed class Product(int[] rows, int[] columns)
    {
        // [vectors of rows, columns, lanes]
        private readonly double[] weights = new double[Padded(rows.Length) * columns.Length];

        public double[] Results { get; } = new double[Padded(rows.Length)];

        private static int Lanes => Vector<double>.Count;

        public void Load(StateSpace model)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = 0; j < columns.Length; j++)
                    weights[(((i / Lanes * columns.Length) + j) * Lanes) + (i % Lanes)] = model.Rows[rows[i]][columns[j]];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Multiply(double[] values)
        {
            ref double weight = ref MemoryMarshal.GetArrayDataReference(weights);
            ref double xi = ref MemoryMarshal.GetArrayDataReference(values);
            for (int first = 0; first < Results.Length; first += Lanes)
            {
                var sum = Vector<double>.Zero;
                foreach (int column in columns)
                {
                    sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref weight), new(Unsafe.Add(ref xi, column)), sum);
                    weight = ref Unsafe.Add(ref weight, Lanes);
                }

                sum.StoreUnsafe(ref Results[first]);
            }
        }

        private static int Padded(int count) => (count + Lanes - 1) / Lanes * Lanes;
    }
}
