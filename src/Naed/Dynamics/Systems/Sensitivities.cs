using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>The exact derivatives of RK4 steps by the initial state and the free entries, which fill the vector lanes.</summary>
/// <remarks>
/// A step is differentiated backwards, by its first state and by each equation at each stage, which are few. With those weights,
/// S' = Phi S + the sum over stages and equations of weight times g, where g is an equation's own derivatives by the entries.
/// Lane 0 is left for the caller; then come the states, then the entries.
/// </remarks>
internal sealed unsafe class Sensitivities
{
    private readonly SystemField field;
    private readonly int states, sums, inputs, width, equations, span;

    // An equation is a state's rate, an output, an input or a curve, in that order. An edge leads to a variable that it reads.
    private readonly Pullback ofStep, ofReadout;
    private readonly (int Edge, Entry Entry)[] linear;
    private readonly (int Edge, Entry Entry, int Register, double Scale)[] ofTerms;
    private readonly (int Edge, int Curve, Entry Entry)[] ofCurves;
    private readonly (int Place, int Column)[] ofRates, ofOutputs;
    private readonly (int Place, int Curve, int Column)[] ofProjections;
    private readonly (int Place, int Input)[] ofDelays;
    private readonly int[] ofSplines, lastKnots;
    private readonly double[] constant, termFactors, curveFactors;
    private readonly AlignedDoubles memory;
    private readonly double* weights, own, adjoints;
    private double* start, next;
    private bool knowsOutputs;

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
        int[] inner = [.. ofDelays.Select(delay => sums + delay.Input), .. model.Curves.Select((_, k) => sums + inputs + k)];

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
        span = (Math.Max(states, model.Outputs) + Lanes - 1) / Lanes * Lanes;

        // The adjoints of the equations come first, and then those of the states. Curves read inputs, so they are pulled first.
        int AdjointOf(int source) => span * (source < states ? equations + source : sums + source - states);
        Pullback Through(Func<int, bool> counts) => new(
            [
                .. from source in inner.Reverse().Select(equation => equation - sums + states).Concat(Enumerable.Range(0, states))
                   let readers = edges.Index().Where(edge => edge.Item.Source == source && counts(edge.Item.Equation))
                   select (AdjointOf(source), readers.Select(edge => (edge.Index, span * edge.Item.Equation)).ToArray()),
            ],
            [
                .. slots.Select(s => (Equation: s.Row < sums ? s.Row : s.Row == sums
                    ? sums + s.Column
                    : sums + inputs + CurveOf(s.Row), Lane: s.Lane / Lanes * Lanes))
                    .Where(piece => counts(piece.Equation)).Distinct(),
            ]);
        ofStep = Through(equation => equation < states || equation >= sums);
        ofReadout = Through(equation => equation >= states);
        (constant, termFactors, curveFactors) =
            (new double[edges.Count], new double[ofTerms.Length], new double[ofCurves.Length]);
        lastKnots = new int[4 * ofSplines.Length];

        int block = equations * width;
        memory = new((4 * block) + (2 * states * width) + (5 * AdjointsOfStage) + (4 * edges.Count));
        own = memory.Start;
        start = own + (4 * block);
        next = start + (states * width);
        adjoints = next + (states * width);
        weights = adjoints + (5 * AdjointsOfStage);
        for (int k = 0; k < model.Outputs; k++)
            adjoints[(4 * AdjointsOfStage) + ((states + k) * span) + k] = 1;
        Load(model);
    }

    private static int Lanes => Vector<double>.Count;

    private int AdjointsOfStage => (equations + states) * span;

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

    /// <summary>The derivatives of a state by the initial state.</summary>
    public ReadOnlySpan<double> OfState(int state) => new(start + (state * width) + 1, states);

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
        double[] registers = field.Registers;
        ref double values = ref MemoryMarshal.GetArrayDataReference(field.Values);
        ref var curves = ref MemoryMarshal.GetArrayDataReference(field.Curves);
        if (ofTerms.Length > 0)
        {
            for (int e = 0; e < constant.Length; e++)
                w[e] = constant[e];
            for (int j = 0; j < ofTerms.Length; j++)
                w[ofTerms[j].Edge] += termFactors[j] * registers[ofTerms[j].Register];
        }

        for (int j = 0; j < ofCurves.Length; j++)
            w[ofCurves[j].Edge] = curveFactors[j] * Unsafe.Add(ref curves, ofCurves[j].Curve).Slope;
        foreach (ref readonly var own in ofRates.AsSpan())
            g[own.Place] = Unsafe.Add(ref values, own.Column);
        foreach (ref readonly var own in stage == 0 ? ofOutputs.AsSpan() : default)
            g[own.Place] = Unsafe.Add(ref values, own.Column);
        foreach (ref readonly var own in ofProjections.AsSpan())
            g[own.Place] = Unsafe.Add(ref curves, own.Curve).Slope * Unsafe.Add(ref values, own.Column);
        foreach (var (place, input) in ofDelays)
            g[place] = -inputSlopes[input];
        for (int k = 0; k < ofSplines.Length; k++)
        {
            if (ofSplines[k] < 0)
                continue;
            ref var point = ref Unsafe.Add(ref curves, k);
            double* before = g + ofSplines[k] + lastKnots[(4 * k) + stage], now = g + ofSplines[k] + point.First;
            before[0] = before[1] = before[2] = 0;
            (now[0], now[1], now[2], lastKnots[(4 * k) + stage]) = (point.B0, point.B1, point.B2, point.First);
        }

        knowsOutputs = false;
    }

    /// <summary>At stage 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfOutput(int output, Span<double> row)
    {
        double* adjoint = adjoints + (4 * AdjointsOfStage);
        if (!knowsOutputs)
            Pull(ofReadout, weights, adjoint);
        knowsOutputs = true;
        fixed (double* result = row[..width])
        {
            MixStates(adjoint + (equations * span) + output, result);
            foreach (var (equation, lane) in ofReadout.Pieces)
            {
                MultiplyAdd(own + (equation * width) + lane, adjoint + (equation * span) + output, Vector.Load(result + lane))
                    .Store(result + lane);
            }
        }
    }

    /// <summary>One step through the four recorded stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double dt)
    {
        nint m = states, wide = width, square = m * span, stride = AdjointsOfStage, block = equations * wide;
        double* phi = adjoints + (equations * span);

        // h' = h + dt (k0 + 2 k1 + 2 k2 + k3) / 6, and the next stage's state is h + by k.
        for (int stage = 3; stage >= 0; stage--)
        {
            double* rates = adjoints + (stage * stride), later = phi + ((stage + 1) * stride);
            Vector<double> by = new(stage == 2 ? dt : dt / 2);
            for (nint at = 0; at < square; at += Lanes)
                (stage == 3 ? default : by * Vector.Load(later + at)).Store(rates + at);
            for (nint i = 0; i < m; i++)
                rates[i * (span + 1)] += stage is 0 or 3 ? dt * (1.0 / 6) : dt * (1.0 / 3);
            Pull(ofStep, weights + (stage * constant.Length), rates);
        }

        for (double* at = phi; at < phi + square; at += Lanes)
        {
            (Vector.Load(at) + Vector.Load(at + stride) + Vector.Load(at + (2 * stride)) + Vector.Load(at + (3 * stride)))
                .Store(at);
        }

        for (nint i = 0; i < m; i++)
        {
            phi[i * (span + 1)] += 1;
            MixStates(phi + i, next + (i * wide));
        }

        foreach (var (equation, lane) in ofStep.Pieces)
        {
            double* g = own + (equation * wide) + lane, weight = adjoints + (equation * span), sum = next + lane;
            for (nint i = 0; i < m; i++, weight++, sum += wide)
            {
                var early = MultiplyAdd(g, weight, MultiplyAdd(g + block, weight + stride, Vector.Load(sum)));
                var late = MultiplyAdd(g + (2 * block), weight + (2 * stride), early);
                MultiplyAdd(g + (3 * block), weight + (3 * stride), late).Store(sum);
            }
        }

        double* before = start;
        start = next;
        next = before;
    }

    /// <summary>What an initial state did long ago would decay into subnormal numbers, which are slow.</summary>
    public void Flush()
    {
        for (double* cell = start; cell < start + (states * width); cell++)
            *cell = Math.Abs(*cell) < 1e-50 ? 0 : *cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(double* lanes, double* weight, Vector<double> sum) =>
        Vector.MultiplyAddEstimate(Vector.Load(lanes), new(*weight), sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pull(Pullback through, double* w, double* adjoint)
    {
        for (nint lane = 0; lane < span; lane += Lanes)
        {
            foreach (var (target, readers) in through.Variables)
            {
                var sum = Vector<double>.Zero;
                foreach (var (edge, reader) in readers)
                    sum = MultiplyAdd(adjoint + reader + lane, w + edge, sum);
                sum.Store(adjoint + target + lane);
            }
        }
    }

    // The sum of the states' rows, with weights that lie a span apart.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MixStates(double* mix, double* result)
    {
        nint wide = width, apart = span;
        double* first = start, end = mix + (states * apart);
        for (nint lane = 0; lane < wide; lane += 2 * Lanes)
        {
            Vector<double> low = default, high = default;
            for (double* row = first + lane, weight = mix; weight < end; row += wide, weight += apart)
                (low, high) = (MultiplyAdd(row, weight, low), MultiplyAdd(row + Lanes, weight, high));
            low.Store(result + lane);
            high.Store(result + lane + Lanes);
        }
    }

    /// <summary>The part of the field that some equations depend on.</summary>
    /// <param name="Variables">
    /// Where each one's adjoint stands, and the edge and the adjoint of each equation that reads it.
    /// </param>
    /// <param name="Pieces">The vectors of each equation's own derivatives that are not all zero.</param>
    private sealed record Pullback((int Target, (int Edge, int Reader)[] Readers)[] Variables, (int Equation, int Lane)[] Pieces);
}
