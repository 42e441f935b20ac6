using System.Numerics;
using Naed.Analysis;
using Naed.Basics;
using Naed.Dynamics;
using ScottPlot;

namespace Naed.Plots;

/// <summary>A simulation's learned curves, and its responses at the working point.</summary>
internal static class ControlFigures
{
    private const int Points = 300, Width = 520, Height = 300, MostInputs = 6;

    public static Figure Curve(Equations equations, int curve)
    {
        var own = equations.Simulation!;
        var (system, range) = (own.System, own.Model.Spread?.Arguments[curve] ?? [-1, 1]);
        string name = own.ColumnName(system.FirstCurve + curve);
        double Value(double z) => Dynamics.Curve.At(system.Curves[curve], system.Rows[system.ProjectionRow(curve) + 1], z).Value;
        double[] At(double from, double to) =>
            [.. Enumerable.Range(0, Points)
                .Select(i => double.Lerp(range[0], range[1], double.Lerp(from, to, i / (Points - 1.0))))];
        return new(
            $"The curve {name}, pale where the training data did not reach." +
                (system.Curves[curve] == CurveKind.Spline
                    ? " Only its bends have a meaning: its level and slope trade against the linear terms."
                    : ""),
            plot =>
            {
                foreach (double[] beyond in new[] { At(-0.1, 0), At(1, 1.1) })
                    plot.Line(beyond, beyond.Select(Value), 0).Color = Style.Tint(Style.Colour(0), 0.3);
                plot.Line(At(0, 1), At(0, 1).Select(Value), 0);
                plot.Label(own.IsInline(curve) ? "its argument" : $"z{curve + 1}", Style.Short(name, 30));
            },
            Width,
            Height);
    }

    public static IEnumerable<Figure> Responses(Equations equations, WorkingPoint point, int output)
    {
        int[] inputs = [.. point.Inputs.Take(MostInputs)];
        if (inputs.Length == 0)
            yield break;

        // Long enough for the slowest mode to settle, but not beyond what the data can tell.
        double unit = 1 / equations.Preprocessing.TimeScale, nyquist = 0.5 / equations.TimeUnit.Interval;
        double duration = point.IsStable ? Math.Min(5 * point.Poles.Max(pole => -1 / pole.Real), 200 * unit) : 6 * unit;
        string name = Style.Short(equations.Labels[output]);
        Figure Draw(
            string caption,
            string x,
            string y,
            Func<int, (IEnumerable<double> X, IEnumerable<double> Y)> line,
            (double Low, double High)? decades = null) => new(
            caption,
            plot =>
            {
                foreach (var (i, c) in inputs.Index())
                    plot.Line(line(c).X, line(c).Y, i, point.InputNames[c]);
                if (decades is var (low, high))
                    plot.Axes.Bottom.TickGenerator = Style.Decades(low, high);
                plot.Axes.Margins(0, 0.05);
                plot.Label(x, y);
                plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
            },
            Width,
            Height);
        yield return Draw($"The change of {name} after a step of 1 in an input.", "time", name, c => (
            [0, point.Delays[c], .. Enumerable.Range(0, Points).Select(t => point.Delays[c] + (duration * t / (Points - 1)))],
            [0, 0, .. point.Step(c, output, duration, Points)]));

        double top = Math.Log10(nyquist), bottom = Math.Min(top - 2, Math.Log10(0.1 / duration));
        double[] logs = [.. Enumerable.Range(0, Points).Select(i => double.Lerp(bottom, top, i / (Points - 1.0)))];
        var responses = Array.ConvertAll(logs, log => point.Linear.Response(new(0, 2 * Math.PI * Math.Pow(10, log))));
        const string Frequency = "cycles for each unit of time";
        yield return Draw($"The gain from each input to {name}.", Frequency, "gain, dB", c =>
            (logs, responses.Select(own => 20 * Math.Log10(own[output, c].Magnitude))), (bottom, top));
        yield return Draw(
            $"The phase from each input to {name}, with its dead time, down to two turns.", Frequency, "phase, degrees", c =>
            (logs, Unwrapped(responses.Select(own => own[output, c]))
                .Select((phase, i) => phase - (360 * Math.Pow(10, logs[i]) * point.Delays[c])).TakeWhile(phase => phase > -720)),
                (bottom, top));
    }

    public static Figure Correlation(string output, List<(string Input, ResidualCorrelation Own)> inputs)
    {
        List<string> beyond = [.. inputs.Where(input => input.Own.IsBeyondChance).Select(input => Style.Short(input.Input))];
        return new(
            $"The correlation of the residuals of {Style.Short(output)} with each input's earlier values. Chance keeps it " +
            "between the pale lines. " +
                (beyond.Count == 0 ? "It stays there." : $"The model misses some of the effect of {Wording.List(beyond)}."),
            plot =>
            {
                foreach (var (i, (input, (values, chance))) in inputs.Take(MostInputs).Index())
                {
                    plot.Line(values.Select((_, lag) => (double)lag), values, i, input);
                    foreach (double level in new[] { chance, -chance })
                        plot.Line([0, values.Length - 1], [level, level], i).Color = Style.Tint(Style.Colour(i), 0.3);
                }

                plot.Axes.Margins(0, 0.1);
                plot.Label("lag, samples", "correlation");
                plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
            },
            Width,
            Height);
    }

    private static IEnumerable<double> Unwrapped(IEnumerable<Complex> values)
    {
        double last = 0;
        foreach (var value in values)
            yield return last += Math.IEEERemainder(double.RadiansToDegrees(value.Phase) - last, 360);
    }
}
