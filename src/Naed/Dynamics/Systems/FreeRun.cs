using System.Runtime.CompilerServices;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>
/// One system, stepped along a signal by RK4 in double precision; if asked, with the derivatives of those steps.
/// </summary>
/// <remarks>Inputs are linear between nodes. A delayed one keeps its first value before the signal begins.</remarks>
internal sealed class FreeRun
{
    private readonly double[] h, sum, rate, slopes, shifts, cursorTimes;
    private readonly int[] cursors;
    private readonly bool[] delayIsFree;
    private double[] delays;
    private Signal signal = null!;
    private int node;
    private double time;

    /// <summary>With <paramref name="free"/> null, no derivatives are taken.</summary>
    public FreeRun(StateSpace model, Entry[]? free = null, bool differentiates = true)
    {
        int m = model.States, n = model.Inputs;
        Field = new(model, free);
        Slopes = free is not null && differentiates ? new(model, Field, free) : null;
        (h, sum, rate, slopes, cursorTimes, cursors) =
            (new double[m], new double[m], Field.Sums, new double[n], new double[n], new int[n]);
        (shifts, delays) = (model.Units.InputShifts, model.Delays);
        delayIsFree = [.. delays.Select((_, c) => free?.Contains(new(model.Sums, c)) == true)];
    }

    /// <summary>At the present node.</summary>
    public SystemField Field { get; }

    public Sensitivities? Slopes { get; }

    public ReadOnlySpan<double> State => h;

    /// <inheritdoc cref="SystemField.Load"/>
    public void Load(StateSpace model)
    {
        delays = model.Delays;
        Field.Load(model);
        Slopes?.Load(model);
    }

    public void Start(Signal along, int at, ReadOnlySpan<double> state)
    {
        (signal, node, time) = (along, at, 0);
        state.CopyTo(h);
        state.CopyTo(Field.Values.AsSpan(1));
        Array.Fill(cursors, at);
        Array.Clear(cursorTimes);
        Slopes?.Start();
        ReadInputs(at, 1);
        Evaluate(0);
    }

    public double Output(int output) => Field.Sums[h.Length + output];

    /// <summary>Moves to the next node, and gives the sum of the states' sizes; NaN if one is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Advance()
    {
        double dt = signal.Steps[++node], size = 0;
        double[] values = Field.Values, h = this.h, sum = this.sum, rate = this.rate;
        for (int i = 0; i < h.Length; i++)
            (sum[i], values[1 + i]) = (rate[i], h[i] + (dt / 2 * rate[i]));
        time += dt / 2;
        ReadInputs(node - 1, 0.5);
        Evaluate(1);
        for (int i = 0; i < h.Length; i++)
            (sum[i], values[1 + i]) = (sum[i] + (2 * rate[i]), h[i] + (dt / 2 * rate[i]));
        Evaluate(2);
        for (int i = 0; i < h.Length; i++)
            (sum[i], values[1 + i]) = (sum[i] + (2 * rate[i]), h[i] + (dt * rate[i]));
        time += dt / 2;
        ReadInputs(node, 1);
        Evaluate(3);
        for (int i = 0; i < h.Length; i++)
        {
            values[1 + i] = h[i] += dt * (1.0 / 6) * (sum[i] + rate[i]);
            size += Math.Abs(h[i]);
        }

        Slopes?.Step(dt);
        if (node % 64 == 0)
            Slopes?.Flush();
        Evaluate(0);
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evaluate(int stage)
    {
        Field.Evaluate();
        Slopes?.Record(stage, slopes);
    }

    // Between the node `before` and the present one, by this share of the way.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadInputs(int before, double share)
    {
        var (steps, x, n) = (signal.Steps, signal.Values, shifts.Length);
        for (int c = 0; c < n; c++)
        {
            double value;
            if (delays[c] == 0 && !delayIsFree[c])
            {
                value = x[(before * n) + c] + (share * ((double)x[(node * n) + c] - x[(before * n) + c]));
            }
            else
            {
                var (at, atTime, wanted) = (cursors[c], cursorTimes[c], time - delays[c]);
                while (at > 0 && atTime >= wanted)
                    atTime -= steps[at--];
                while (at + 2 < steps.Length && atTime + steps[at + 1] < wanted)
                    atTime += steps[++at];
                (cursors[c], cursorTimes[c]) = (at, atTime);
                slopes[c] = wanted > atTime ? ((double)x[((at + 1) * n) + c] - x[(at * n) + c]) / steps[at + 1] : 0;
                value = x[(at * n) + c] + (slopes[c] * (wanted - atTime));
            }

            Field.Values[1 + h.Length + c] = value + shifts[c];
        }
    }
}
