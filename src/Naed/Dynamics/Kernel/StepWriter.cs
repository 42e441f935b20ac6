using static Naed.Dynamics.Lanes;

namespace Naed.Dynamics;

/// <summary>Records the mathematics of one time step of one block, forward or backward.</summary>
/// <remarks>
/// The samples are nodes 1..T. Nodes 0 and T + 1 lie at distance dt = 0, so the ordinary step also starts each sweep.
/// A row of the signal is the dt after its node, then the channels. A row of zeros precedes node 0.
/// </remarks>
internal sealed class StepWriter(BlockShape shape)
{
    /// <summary>The slots of a signal row that precede the channels.</summary>
    public const int RowHeader = 1;

    // Decaying values would reach denormal numbers, which are slow on many processors and which .NET does not flush.
    private const double TinyState = 1e-12;
    private const double TinyAdjoint = 1e-24;

    private readonly StepProgram code = new();
    private readonly int m = shape.States;
    private readonly int row = RowHeader + shape.Channels;

    /// <summary>Work slots. Both sweeps begin with the block's outputs, or with their gradients.</summary>
    public static (int Slope, int Forcing, int Rate, int Gradients, int Count) WorkSlots(BlockShape shape)
    {
        int first = shape.OutputCount, m = shape.States;
        return (first, first + m, first + (2 * m), first + (3 * m), first + (3 * m) + shape.Coefficients);
    }

    /// <summary>RK4 from this node to the next; the integrals by Simpson's rule with a Hermite midpoint.</summary>
    /// <remarks>
    /// A node joins the integrals when it is left, so a stream need not look ahead; a last step of dt = 0 closes them.
    /// </remarks>
    public StepProgram Forward()
    {
        var work = WorkSlots(shape);
        var dt = code.Load(Region.Signal, 0);
        var h = code.Load(Region.States, 0, m);
        var k1 = code.Load(Region.Work, work.Slope, m);
        var u1 = Forcing(node: 1);
        Lanes[] h1 = [.. Advance(h, dt, k1, code.Load(Region.Work, work.Forcing, m), u1).Select(value => value.Flush(TinyState))];
        var atEnd = new TermValues(h1);
        var f1 = Field(atEnd, u1);
        code.Store(Region.States, m, h1);
        code.Store(Region.Work, work.Slope, f1);
        code.Store(Region.Work, work.Forcing, u1);

        var atMiddle = new TermValues(Midpoint(h, h1, dt, k1, f1));
        var atStart = new TermValues(h);
        Lanes startWeight = 1.0 / 6 * (code.Load(Region.Signal, -row) + dt), middleWeight = 4.0 / 6 * dt;
        foreach (var (k, term) in shape.Outputs.Averages.Index())
        {
            int slot = shape.Outputs.OfAverage(k);
            var sum = MultiplyAdd(startWeight, atStart[term], code.Load(Region.Work, slot));
            code.Store(Region.Work, slot, MultiplyAdd(middleWeight, atMiddle[term], sum));
        }

        return code;
    }

    /// <summary>The same step for the exports. Nothing is carried over but the outputs, which it changes in place.</summary>
    /// <remarks>Signal is dt, Nodes is B x at both ends, States is h, and Work holds the integrals or fading averages.</remarks>
    public StepProgram Alone()
    {
        var (dt, h) = (code.Load(Region.Signal, 0), code.Load(Region.States, 0, m));
        var (u0, u1, atStart) = (code.Load(Region.Nodes, 0, m), code.Load(Region.Nodes, m, m), new TermValues(h));
        var k1 = Field(atStart, u0);
        var h1 = Advance(h, dt, k1, u0, u1);
        var (atEnd, averages) = (new TermValues(h1), shape.Outputs.Averages);
        var atMiddle = new TermValues(Midpoint(h, h1, dt, k1, Field(atEnd, u1)));
        code.Store(Region.States, 0, h1);
        foreach (var (slot, q) in code.Load(Region.Work, 0, shape.OutputCount - m).Index())
        {
            // tau dq/dt = term - q by an implicit Euler step, or else Simpson's rule
            var term = averages[slot % averages.Count];
            code.Store(Region.Work, slot, shape.Outputs.Fades is { } fades
                ? MultiplyAdd(dt / (code.Constant(fades[slot / averages.Count]) + dt), atEnd[term] - q, q)
                : MultiplyAdd(1.0 / 6 * dt, MultiplyAdd(4, atMiddle[term], atStart[term]) + atEnd[term], q));
        }

        return code;
    }

    /// <summary>
    /// Where a constant B x would leave a block of a <see cref="FadingModel"/>; laid out as <see cref="Alone"/>.
    /// </summary>
    public StepProgram Settled()
    {
        Lanes Beta(int state, int term) => code.Coefficient(shape.Beta(state, term));
        Lanes[] u = [.. code.Load(Region.Nodes, 0, m).Select((forcing, i) => forcing + Beta(i, 2))];
        var determinant = (Beta(0, 0) * Beta(1, 1)) - (Beta(0, 1) * Beta(1, 0));
        Lanes[] h = [.. u.Select((own, i) => ((Beta(i, 1 - i) * u[1 - i]) - (Beta(1 - i, 1 - i) * own)) / determinant)];
        var values = new TermValues(h);
        code.Store(Region.States, 0, h);
        code.Store(Region.Work, 0, [.. shape.Outputs.Fades!.SelectMany(_ => shape.Outputs.Averages, (_, term) => values[term])]);
        return code;
    }

    /// <summary>
    /// RK4 on -da/dt = (beta DXi)^T a + DG^T w from the next node back to this one, where G are the integrated terms and w
    /// their gradients; dJ/dbeta and dJ/dB by Simpson's rule.
    /// </summary>
    /// <param name="perNode">Whether the Nodes region brings dJ/dh at each node, and takes dJ/d(Bx) in its place.</param>
    public StepProgram Backward(bool perNode)
    {
        var work = WorkSlots(shape);
        Lanes before = code.Load(Region.Signal, -row), dt = code.Load(Region.Signal, 0);
        var h = code.Load(Region.States, 0, m);
        var atNode = new TermValues(h);
        var f = Field(atNode, Forcing(node: 0));
        var atMiddle = new TermValues(Midpoint(h, code.Load(Region.States, m, m), dt, f, code.Load(Region.Work, work.Slope, m)));
        code.Store(Region.Work, work.Slope, f);

        var rateAtMiddle = AdjointRate(atMiddle);
        var a1 = code.Load(Region.Work, 0, m);
        var k1 = code.Load(Region.Work, work.Rate, m);
        var k2 = rateAtMiddle(AddScaled(a1, 0.5 * dt, k1));
        var k3 = rateAtMiddle(AddScaled(a1, 0.5 * dt, k2));
        var rateAtNode = AdjointRate(atNode);
        var k4 = rateAtNode(AddScaled(a1, dt, k3));
        Lanes[] a = [.. RungeKutta(a1, dt, k1, k2, k3, k4).Select(value => value.Flush(TinyAdjoint))];
        var aMid = Midpoint(a1, a, dt, k1, rateAtNode(a));

        // A loss on the state at this node makes the adjoint jump there.
        Lanes[] aBefore = perNode ? [.. a.Zip(code.Load(Region.Nodes, 0, m), (value, jump) => value + jump)] : a;
        code.Store(Region.Work, 0, aBefore);
        code.Store(Region.Work, work.Rate, rateAtNode(aBefore));

        Lanes[] nodeWeight = [.. a.Zip(aBefore, (right, left) => 1.0 / 6 * MultiplyAdd(dt, right, before * left))];
        Lanes[] middleWeight = [.. aMid.Select(value => 4.0 / 6 * dt * value)];
        foreach (var (j, term) in shape.Terms.Index())
        {
            for (int i = 0; i < m; i++)
            {
                int slot = work.Gradients + shape.Beta(i, j);
                var sum = MultiplyAdd(middleWeight[i], atMiddle[term], code.Load(Region.Work, slot));
                code.Store(Region.Work, slot, MultiplyAdd(nodeWeight[i], atNode[term], sum));
            }
        }

        // Bx is linear between nodes, so each end takes half of the midpoint's weight. That completes the next node.
        var forcingGradient = AddScaled(code.Load(Region.Work, work.Forcing, m), code.Constant(0.5), middleWeight);
        code.Store(Region.Work, work.Forcing, AddScaled(nodeWeight, code.Constant(0.5), middleWeight));
        if (perNode)
            code.Store(Region.Nodes, m, forcingGradient);
        for (int c = 0; c < shape.Channels; c++)
        {
            var x = code.Load(Region.Signal, row + RowHeader + c);
            for (int i = 0; i < m; i++)
                code.Accumulate(work.Gradients + shape.B(i, c), forcingGradient[i], x);
        }

        return code;
    }

    private static Lanes[] Mean(Lanes[] a, Lanes[] b) => [.. a.Zip(b, (x, y) => 0.5 * (x + y))];

    // Cubic Hermite: y(1/2) = (y0 + y1) / 2 + dt (f0 - f1) / 8
    private static Lanes[] Midpoint(Lanes[] y0, Lanes[] y1, Lanes dt, Lanes[] f0, Lanes[] f1) =>
        AddScaled(Mean(y0, y1), 0.125 * dt, [.. f0.Zip(f1, (x, y) => x - y)]);

    // y + dt (k1 + 2 k2 + 2 k3 + k4) / 6
    private static Lanes[] RungeKutta(Lanes[] y, Lanes dt, Lanes[] k1, Lanes[] k2, Lanes[] k3, Lanes[] k4) =>
        AddScaled(y, 1.0 / 6 * dt, [.. y.Select((_, i) => MultiplyAdd(2, k2[i] + k3[i], k1[i]) + k4[i])]);

    // RK4 from h, whose slope is k1, under a forcing that goes linearly from u0 to u1
    private Lanes[] Advance(Lanes[] h, Lanes dt, Lanes[] k1, Lanes[] u0, Lanes[] u1)
    {
        var uMid = Mean(u0, u1);
        var k2 = Field(new(AddScaled(h, 0.5 * dt, k1)), uMid);
        var k3 = Field(new(AddScaled(h, 0.5 * dt, k2)), uMid);
        return RungeKutta(h, dt, k1, k2, k3, Field(new(AddScaled(h, dt, k3)), u1));
    }

    // B x
    private Lanes[] Forcing(int node)
    {
        Lanes[] sums = [.. Enumerable.Repeat(code.Constant(0), m)];
        for (int c = 0; c < shape.Channels; c++)
        {
            var x = code.Load(Region.Signal, (node * row) + RowHeader + c);
            for (int i = 0; i < m; i++)
                sums[i] = MultiplyAdd(code.Coefficient(shape.B(i, c)), x, sums[i]);
        }

        return sums;
    }

    // beta Xi(h) + B x
    private Lanes[] Field(TermValues values, Lanes[] forcing) =>
        [.. forcing.Select((u, i) => values.Combine(shape.Terms, j => code.Coefficient(shape.Beta(i, j)), u))];

    // a => (beta DXi)^T a + DG^T w. The Jacobian is formed once, since each point serves two stages.
    private Func<Lanes[], Lanes[]> AdjointRate(TermValues values)
    {
        var outputs = shape.Outputs;
        var source = values.Gradient(TermValues.Differentiate(outputs.Averages), k =>
            code.Load(Region.Work, outputs.OfAverage(k)));
        var partials = TermValues.Differentiate(shape.Terms);
        Lanes[][] jacobian =
        [
            .. Enumerable.Range(0, m).Select(i => values.Gradient(partials, j => code.Coefficient(shape.Beta(i, j)))),
        ];
        return a => Enumerable.Range(0, m).Aggregate(source, (sum, i) => AddScaled(sum, a[i], jacobian[i]));
    }
}
