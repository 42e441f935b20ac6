using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;
using Naed.Dynamics;
using static Naed.Basics.Digits;
using Complex = System.Numerics.Complex;

namespace Naed.Analysis;

/// <summary>
/// A simulation as a control engineer sees it: linearised under the mean training inputs, in the data's units and time.
/// </summary>
internal sealed class WorkingPoint
{
    private readonly Equations equations;

    public WorkingPoint(Equations equations)
    {
        var (model, system) = (equations.Simulation!.Model, equations.Simulation.System);
        var (units, m, range) = (system.Units, system.States, equations.Preprocessing.KnownRange);
        double[] centre = model.Spread?.Mean ?? model.Rest, inputs = model.Spread?.Inputs ?? units.InputShifts;
        var rest = Linearisation.AtRest(system, centre, inputs, reach: 3);
        var near = rest ?? Linearisation.At(system, [.. centre, .. inputs]);
        double RowUnit(int row) => system.UnitOf(new(row, 0));
        (this.equations, IsAtRest) = (equations, rest is not null);
        Linear = new(
            [.. near.Point.Select((value, v) =>
                (value * units.Variables[v]) + (v >= m && v - m < range.Lowest.Length ? units.CentreOf(v - m) : 0))],
            near.Sums.MapIndexed(
                (row, value) => (value * RowUnit(row)) + (row < m ? 0 : units.Outputs[row - m].Centre), Zeros.Include),
            near.Slopes.MapIndexed((row, v, slope) => slope * RowUnit(row) / units.Variables[v]),
            m);
        Poles = near.IsFinite
            ? [.. near.A.Evd().EigenValues.Select(root => root * units.Preprocessing.TimeScale).OrderBy(root => root.Magnitude)]
            : [];
        Delays = [.. system.Delays.Select((_, c) => system.Printed(new(system.Sums, c)))];
        InputNames =
            [.. Delays.Select((_, c) =>
                equations.Preprocessing.Channels[c % range.Lowest.Length] + new string('\'', c / range.Lowest.Length))];
        Inputs = [.. Enumerable.Range(0, system.Inputs)
            .Where(c => near.IsFinite && near.Slopes.Column(m + c).InfinityNorm() > 0)];
    }

    public Linearisation Linear { get; }

    /// <summary>Else the states are their means in training.</summary>
    public bool IsAtRest { get; }

    /// <summary>The slowest first.</summary>
    public Complex[] Poles { get; }

    public double[] Delays { get; }

    public string[] InputNames { get; }

    /// <summary>Those that have an effect here.</summary>
    public int[] Inputs { get; }

    public bool IsStable => Poles.All(pole => pole.Real < -1e-9 * Poles[^1].Magnitude);

    public string Description
    {
        get
        {
            var inputs = Inputs.Select(c => $"{Escape.Plain(InputNames[c])} = {Significant(Linear.Point[Linear.States + c])}");
            var outputs =
                equations.Labels.Select((name, k) => $"{Escape.Plain(name)} = {Significant(Linear.Sums[Linear.States + k])}");
            return $"Linearised {(IsAtRest ? "where it rests" : "at the mean state, which is no rest,")} near the middle of " +
                $"the training data: {string.Join(", ", inputs.Concat(outputs))}.";
        }
    }

    public TextTable PoleTable => new(
        ["pole", "time constant", "natural frequency", "damping ratio"],
        Poles.Where(pole => pole.Imaginary >= 0).Select(pole => new Mode(pole, []) is var mode && pole.Imaginary > 0
            ? [$"{Significant(pole.Real)} ± {Significant(pole.Imaginary)}i", Lasts(pole), Significant(mode.Frequency),
                Significant(mode.DampingRatio, 3)]
            : new[] { Significant(pole.Real), Lasts(pole), "", "" }));

    public TextTable GainTable => new(
        ["input", "output", "static gain", "dead time"],
        from c in Inputs
        from output in equations.Labels.Index()
        select new[] { InputNames[c], output.Item, IsStable
            ? Significant(Linear.Response(0)[output.Index, c].Real)
            : "none: it does not settle", Significant(Delays[c]) });

    /// <summary>The change of an output after a unit step at time 0, at even times up to <paramref name="duration"/>.</summary>
    public double[] Step(int input, int output, double duration, int count)
    {
        // exp([A b; 0 0] dt) by scaling and squaring; its last column is the step's effect.
        int m = Linear.States;
        var rates = Matrix<double>.Build.Dense(m + 1, m + 1);
        rates.SetSubMatrix(0, 0, Linear.A.Append(Linear.B.Column(input).ToColumnMatrix()));
        int halvings = 12 + (int)Math.Max(0, Math.Log2(1 + (Poles[^1].Magnitude * duration / count)));
        var small = rates * (duration / (count - 1) / Math.Pow(2, halvings));
        var change = small + (small * small / 2);
        for (int i = 0; i < halvings; i++)
            change = (2 * change) + (change * change);
        var state = Vector<double>.Build.Dense(m + 1, i => i == m ? 1 : 0);
        double[] response = new double[count];
        for (int t = 0; t < count; t++, state += change * state)
            response[t] = (Linear.C.Row(output) * state.SubVector(0, m)) + Linear.D[output, input];
        return response;
    }

    public override string ToString() =>
        $"Working point\n{Description} Times and frequencies are in the unit of the data's " +
            $"time.\n{PoleTable}{(Inputs.Length > 0 ? $"\n{GainTable}" : "")}";

    private static string Lasts(Complex pole) =>
        pole.Real < 0 ? Significant(-1 / pole.Real) : pole.Real > 0 ? "it grows" : "it stays";
}
