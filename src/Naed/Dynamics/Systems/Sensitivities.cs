using System.Numerics;
using System.Runtime.CompilerServices;
using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>The exact derivatives of RK4 steps by the initial state and the free entries, which fill the vector lanes.</summary>
/// <remarks>
/// Each state, delayed input and curve has a row of derivatives. A sum's row is its own derivatives by the entries, plus a weight
/// times the row of each variable that it depends on. Lane 0 is left for the caller; then come the states, then the entries.
/// </remarks>
internal sealed unsafe class Sensitivities
{
    private readonly SystemField field;
    private readonly int states, sums, inputs, width, equations;

    // An equation is a state's rate, an output, an input or a curve, in that order. Its edges lead to the rows that it reads.
    private readonly int[] firstEdge, sources;
    private readonly (int Edge, Entry Entry)[] linear;
    private readonly (int Edge, Entry Entry, int Register, double Scale)[] ofTerms;
    private readonly (int Edge, int Curve, Entry Entry)[] ofCurves;
    private readonly (int Place, int Column)[] ofRates, ofOutputs;
    private readonly (int Place, int Curve, int Column)[] ofProjections;
    private readonly (int Place, int Input)[] ofDelays;
    private readonly int[] ofSplines, lastKnots, inner;
    private readonly double[] constant, termFactors, curveFactors;
    private readonly AlignedDoubles memory;
    private readonly double* weights, own, start, first, second, total;

    /// <summary>A spline's coefficients are all free and in order, or none is.</summary>
    public Sensitivities(StateSpace model, SystemField field, IReadOnlyList<Entry> free)
    {
        (this.field, states, sums, inputs) = (field, model.States, model.Sums, model.Inputs);
        (width, equations) = (Gram.WidthFor(1 + states + free.Count), sums + inputs + model.Curves.Length);
        var slots = free.Select((entry, j) => (entry.Row, entry.Column, Lane: 1 + states + j)).ToList();
        int Place(int equation, int lane) => (equation * width) + lane;
        int CurveOf(int row) => (row - sums - 1) / 2;
        ofRates = [.. from s in slots where s.Row < states select (Place(s.Row, s.Lane), s.Column)];
        ofOutputs = [.. from s in slots where s.Row >= states && s.Row < sums select (Place(s.Row, s.Lane), s.Column)];
        ofDelays = [.. from s in slots where s.Row == sums select (Place(sums + s.Column, s.Lane), s.Column)];
        ofProjections =
        [
            .. from s in slots
               where s.Row > sums && !model.IsOfSpline(new(s.Row, 0))
               select (Place(sums + inputs + CurveOf(s.Row), s.Lane), CurveOf(s.Row), s.Column),
        ];
        ofSplines =
            [.. model.Curves.Select((_, k) => slots.FindIndex(s => s.Row == model.ProjectionRow(k) + 1) is >= 0 and int j
                ? Place(sums + inputs + k, slots[j].Lane)
                : -1)];
        inner = [.. ofDelays.Select(delay => sums + delay.Input), .. model.Curves.Select((_, k) => sums + inputs + k)];

        // The row of a column's variable; negative if its derivatives are all zero.
        int RowOf(int column) =>
            column >= model.FirstCurve ? states + inputs + column - model.FirstCurve
            : column <= states || (column < model.FirstTerm && inner.Contains(sums + column - model.FirstInput)) ? column - 1
            : -1;
        var direct = field.Used.Where(entry => RowOf(entry.Column) >= 0).ToList();
        var partial =
            (from entry in field.Used from one in field.Partials[entry.Column] where RowOf(one.Column) >= 0 select (entry, one))
                .ToList();
        var projected = (from k in Enumerable.Range(0, model.Curves.Length)
                         from column in Enumerable.Range(0, model.FirstTerm)
                         where RowOf(column) >= 0
                         select (k, entry: new Entry(model.ProjectionRow(k), column))).ToList();
        List<(int Equation, int Source)> edges =
        [
            .. direct.Select(entry => (entry.Row, RowOf(entry.Column)))
                .Union(partial.Select(p => (p.entry.Row, RowOf(p.one.Column))))
                .Union(projected.Select(p => (sums + inputs + p.k, RowOf(p.entry.Column)))).Order(),
        ];
        linear = [.. direct.Select(entry => (edges.BinarySearch((entry.Row, RowOf(entry.Column))), entry))];
        ofTerms =
            [.. partial.Select(p =>
                (edges.BinarySearch((p.entry.Row, RowOf(p.one.Column))), p.entry, p.one.Register, p.one.Scale))];
        ofCurves = [.. projected.Select(p => (edges.BinarySearch((sums + inputs + p.k, RowOf(p.entry.Column))), p.k, p.entry))];
        sources = [.. edges.Select(edge => edge.Source * width)];
        firstEdge = [.. Enumerable.Range(0, equations + 1).Select(equation => edges.Count(edge => edge.Equation < equation))];
        (constant, termFactors, curveFactors) =
            (new double[edges.Count], new double[ofTerms.Length], new double[ofCurves.Length]);
        lastKnots = new int[4 * ofSplines.Length];

        int block = equations * width;
        memory = new((8 * block) + (4 * edges.Count));
        own = memory.Start;
        start = own + (4 * block);
        first = start + block;
        second = first + block;
        total = second + block;
        weights = total + block;
        Load(model);
    }

    private static int Lanes => Vector<double>.Count;

    /// <summary>The largest derivative of a state by an initial state.</summary>
    public double Amplification
    {
        get
        {
            double largest = 0;
            for (int i = 0; i < states * states; i++)
                largest = Math.Max(largest, Math.Abs(start[(i / states * width) + 1 + (i % states)]));
            GC.KeepAlive(memory);
            return largest;
        }
    }

    public void Load(StateSpace model)
    {
        Array.Clear(constant);
        foreach (var (edge, entry) in linear)
            constant[edge] = model[entry];
        for (int j = 0; j < ofTerms.Length; j++)
            termFactors[j] = model[ofTerms[j].Entry] * ofTerms[j].Scale;
        for (int j = 0; j < ofCurves.Length; j++)
            curveFactors[j] = model[ofCurves[j].Entry];
        for (int stage = 0; stage < 4; stage++)
            constant.CopyTo(new Span<double>(weights + (stage * constant.Length), constant.Length));
    }

    public void Start()
    {
        new Span<double>(start, states * width).Clear();
        for (int i = 0; i < states; i++)
            start[(i * width) + 1 + i] = 1;
    }

    /// <summary>Keeps the point at which the field was last evaluated as that of a stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int stage, double[] inputSlopes)
    {
        double* w = weights + (stage * constant.Length), g = own + (stage * equations * width);
        var (values, registers, curves) = (field.Values, field.Registers, field.Curves);
        if (ofTerms.Length > 0)
        {
            for (int e = 0; e < constant.Length; e++)
                w[e] = constant[e];
            for (int j = 0; j < ofTerms.Length; j++)
                w[ofTerms[j].Edge] += termFactors[j] * registers[ofTerms[j].Register];
        }

        for (int j = 0; j < ofCurves.Length; j++)
            w[ofCurves[j].Edge] = curveFactors[j] * curves[ofCurves[j].Curve].Slope;
        foreach (var (place, column) in ofRates)
            g[place] = values[column];
        foreach (var (place, column) in stage == 0 ? ofOutputs : [])
            g[place] = values[column];
        foreach (var (place, curve, column) in ofProjections)
            g[place] = curves[curve].Slope * values[column];
        foreach (var (place, input) in ofDelays)
            g[place] = -inputSlopes[input];
        for (int k = 0; k < ofSplines.Length; k++)
        {
            if (ofSplines[k] < 0)
                continue;
            ref var point = ref curves[k];
            double* before = g + ofSplines[k] + lastKnots[(4 * k) + stage], now = g + ofSplines[k] + point.First;
            before[0] = before[1] = before[2] = 0;
            (now[0], now[1], now[2], lastKnots[(4 * k) + stage]) = (point.B0, point.B1, point.B2, point.First);
        }

        if (stage == 0)
            Inner(0, start);
    }

    /// <summary>At stage 0.</summary>
    public void OfOutput(int output, Span<double> row)
    {
        fixed (double* result = row[..width])
            Combine(states + output, 0, start, result);
    }

    /// <summary>One step through the four recorded stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double dt)
    {
        Stage(0, start, start, total, dt / 6, first, dt / 2);
        Inner(1, first);
        Stage(1, first, total, total, dt / 3, second, dt / 2);
        Inner(2, second);
        Stage(2, second, total, total, dt / 3, first, dt);
        Inner(3, first);
        Stage(3, first, total, start, dt / 6, second, 0);
    }

    /// <summary>What an initial state did long ago would decay into subnormal numbers, which are slow.</summary>
    public void Flush()
    {
        for (double* cell = start; cell < start + (states * width); cell++)
            *cell = Math.Abs(*cell) < 1e-50 ? 0 : *cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Inner(int stage, double* point)
    {
        foreach (int equation in inner)
            Combine(equation, stage, point, point + ((equation - sums + states) * width));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(int equation, int stage, double* point, double* result)
    {
        double* w = weights + (stage * constant.Length), g = own + (((stage * equations) + equation) * width);
        int from = firstEdge[equation], to = firstEdge[equation + 1];
        fixed (int* source = sources)
        {
            for (int lane = 0; lane < width; lane += 2 * Lanes)
            {
                var (low, high) = Rate(g + lane, point + lane, w, source, from, to);
                low.Store(result + lane);
                high.Store(result + lane + Lanes);
            }
        }
    }

    // With the stage's rates k: sum = before + weight k, and next = start + by k.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(int stage, double* point, double* before, double* sum, double weight, double* next, double by)
    {
        double* w = weights + (stage * constant.Length), g = own + (stage * equations * width), s = start;
        Vector<double> a = new(weight), b = new(by);
        nint wide = width;
        fixed (int* source = sources)
        {
            for (int i = 0; i < states; i++)
            {
                int from = firstEdge[i], to = firstEdge[i + 1];
                for (nint lane = 0, at = i * wide; lane < wide; lane += 2 * Lanes, at += 2 * Lanes)
                {
                    var (low, high) = Rate(g + at, point + lane, w, source, from, to);
                    Vector.MultiplyAddEstimate(low, b, Vector.Load(s + at)).Store(next + at);
                    Vector.MultiplyAddEstimate(high, b, Vector.Load(s + at + Lanes)).Store(next + at + Lanes);
                    Vector.MultiplyAddEstimate(low, a, Vector.Load(before + at)).Store(sum + at);
                    Vector.MultiplyAddEstimate(high, a, Vector.Load(before + at + Lanes)).Store(sum + at + Lanes);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double>, Vector<double>) Rate(double* g, double* point, double* w, int* source, nint from, nint to)
    {
        Vector<double> low = Vector.Load(g), high = Vector.Load(g + Lanes);
        for (nint e = from; e < to; e++)
        {
            double* row = point + source[e];
            Vector<double> weight = new(w[e]);
            low = Vector.MultiplyAddEstimate(Vector.Load(row), weight, low);
            high = Vector.MultiplyAddEstimate(Vector.Load(row + Lanes), weight, high);
        }

        return (low, high);
    }
}
