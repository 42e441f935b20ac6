using System.Numerics;
using System.Runtime.CompilerServices;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>One small system, stepped by RK4 in double precision; if asked, with the exact derivatives of those steps.</summary>
/// <remarks>
/// Each state has a row: its value, and then its derivatives by the initial state and by the chosen coefficients. They follow
/// dS/dt = (beta DXi) S + the term that each coefficient multiplies.
/// </remarks>
internal sealed class FreeRun
{
    private readonly SystemShape shape;
    private readonly double[] theta;
    private readonly TermSlopes terms;
    private readonly (int Slot, int Row, int Column)[] ofRates, ofReadout;
    private readonly double[] rows, point, rate, sum, h, drivers, jacobian;
    private readonly int width;

    /// <summary>With <paramref name="chosen"/> null, no derivatives are taken.</summary>
    public FreeRun(SystemShape shape, double[] theta, int[]? chosen = null)
    {
        int m = shape.States, first = shape.Readout(0, 0), across = m + shape.Inputs + 1;
        (this.shape, this.theta, terms, Unknowns) = (shape, theta, new(shape.Terms), m + chosen?.Length ?? 0);
        width = (Unknowns + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
        var slots = (chosen ?? []).Select((index, j) => (Slot: 1 + m + j, Index: index)).ToLookup(own => own.Index < first);
        ofRates = [.. slots[true].Select(own => (own.Slot, own.Index / shape.Row, own.Index % shape.Row))];
        ofReadout = [.. slots[false].Select(own => (own.Slot, (own.Index - first) / across, (own.Index - first) % across))];
        (rows, point, rate, sum) = (new double[m * width], new double[m * width], new double[m * width], new double[m * width]);
        (h, drivers, jacobian) = (new double[m], new double[shape.Row], new double[m * m]);
    }

    /// <summary>The initial states and the chosen coefficients, or 0.</summary>
    public int Unknowns { get; }

    /// <summary>The room that <see cref="Output"/> needs: a whole number of vectors.</summary>
    public int Width => width;

    /// <summary>The largest derivative of a state by an initial state.</summary>
    public double Amplification =>
        Enumerable.Range(0, h.Length * h.Length).Max(i => Math.Abs(rows[(i / h.Length * width) + 1 + (i % h.Length)]));

    /// <summary>y += a x, for whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < y.Length; i += Vector<double>.Count)
            Vector.MultiplyAddEstimate(new(x[i..]), new(a), new Vector<double>(y[i..])).CopyTo(y[i..]);
    }

    public void Start(ReadOnlySpan<double> state)
    {
        Array.Clear(rows);
        for (int i = 0; i < h.Length; i++)
        {
            rows[i * width] = state[i];
            if (Unknowns > 0)
                rows[(i * width) + 1 + i] = 1;
        }
    }

    /// <summary>Moves to a node from the one before it, and gives the size of the largest state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double StepTo(Signal signal, int node)
    {
        double dt = signal.Steps[node], largest = 0;
        int n = shape.Inputs;
        rows.CopyTo(sum, 0);
        for (int stage = 0; stage < 4; stage++)
        {
            double share = (stage + 1) / 2 / 2.0;
            rows.CopyTo(point, 0);
            if (stage > 0)
                AddScaled(point, share * dt, rate);
            for (int c = 0; c < n; c++)
            {
                drivers[drivers.Length - n + c] = double.Lerp(
                    signal.Values[((node - 1) * n) + c], signal.Values[(node * n) + c], share);
            }

            Field();
            AddScaled(sum, stage is 1 or 2 ? dt / 3 : dt / 6, rate);
        }

        sum.CopyTo(rows, 0);
        for (int i = 0; i < h.Length; i++)
            largest = Math.Max(largest, Math.Abs(rows[i * width]));
        return largest;
    }

    /// <summary>Writes an output at the present node, and then its derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Output(int output, Signal signal, int node, Span<double> result)
    {
        int m = h.Length, n = shape.Inputs, first = shape.Readout(output, 0);
        result.Clear();
        for (int i = 0; i < m; i++)
            AddScaled(result, theta[first + i], rows.AsSpan(i * width, width));
        for (int c = 0; c <= n; c++)
            result[0] += theta[first + m + c] * (c < n ? signal.Values[(node * n) + c] : 1);
        foreach (var (slot, row, column) in ofReadout)
        {
            if (row == output)
                result[slot] += column < m ? rows[column * width] : column < m + n ? signal.Values[(node * n) + column - m] : 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Field()
    {
        int m = h.Length;
        for (int i = 0; i < m; i++)
            h[i] = point[i * width];
        terms.Evaluate(h, drivers);
        if (Unknowns > 0)
        {
            terms.Jacobian(theta, drivers.Length, m, jacobian);
            Array.Clear(rate);
            for (int i = 0; i < m * m; i++)
                AddScaled(rate.AsSpan(i / m * width, width), jacobian[i], point.AsSpan(i % m * width, width));
            foreach (var (slot, row, column) in ofRates)
                rate[(row * width) + slot] += drivers[column];
        }

        for (int i = 0; i < m; i++)
        {
            double value = 0;
            for (int j = 0; j < drivers.Length; j++)
                value += theta[(i * drivers.Length) + j] * drivers[j];
            rate[i * width] = value;
        }
    }
}
