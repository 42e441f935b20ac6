using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>What is printed of a wide block beyond its equations.</summary>
internal static class FilterSheet
{
    /// <summary>The end of its heading; empty for a trained block.</summary>
    public static string Times(Equations equations, Filter? filter)
    {
        string Time(double time, int digits = 4) => Digits.Significant(time / equations.Preprocessing.TimeScale, digits);
        return filter is null
            ? ""
            : $". It holds the last {Time(filter.Window)} units of time, and is read every " +
                Time(filter.Stride * equations.Preprocessing.GridStep) +
                (filter.Fade is { } tau ? $", with tau = {Time(tau, equations.Digits + 1)}" : "");
    }

    /// <summary>Its projections z1, z2, ..., and the squares of its distances d1, d2, ...</summary>
    public static IEnumerable<Formula> Outputs(Equations equations, Part part)
    {
        if (part.Filter is not { } filter)
            return [];
        string[] states = [.. part.Form.StateNames];
        int first = filter.Normalises ? 1 : 0;
        Formula Sum(string name, IEnumerable<(double, string)> terms) =>
            new(name, "", Adds: false, EquationSheet.NotZero(equations, terms)) { Defines = true };
        (double, string) Square(float stored, int i) =>
            (1, $"({states[i]}{(filter.Normalises ? "/r" : "")}{(stored < 0 ? '+' : '-')}" +
                $"{Digits.Fixed(Math.Abs(stored), equations.Digits)})^2");
        (double, string)[] size =
            [(1, $"sqrt({string.Join('+', states.Skip(1).Select(h => $"{h}^2"))})"), (Filter.ShapeFloor, "1")];
        return
        [
            .. filter.Projections.Chunk(Filter.States)
                .Select((c, p) => Sum($"z{p + 1}", c.Select(value => (double)value).Zip(states))),
            .. filter is { Normalises: true, ShapeletCount: > 0 } ? new[] { Sum("r", size) } : [],
            .. filter.Shapelets.Chunk(Filter.States).Select((s, j) =>
                Sum($"d{j + 1}^2", s.Select(Square).Skip(first).Append((Filter.Blur * Filter.Blur, "1")))),
        ];
    }

    public static IEnumerable<string> Remarks(Equations equations) => equations.Bank.Filters switch
    {
        [] => [],
        [{ Fade: null }, ..] =>
            ["Blocks of eight states are solved exactly; mean and min are over their reads, from time 0. ramp cuts to [-1, 1]."],
        _ =>
        [
            "Blocks of eight states are solved exactly, and ramp cuts to [-1, 1]. fade is the mean over the reads so far, with " +
                "weights exp(-age / tau).",
            "fademin(d)^2 is the least over those reads of D^2 + (d^2 - D^2) exp(-age / tau), and at most D^2, " +
                "where D is d at h = 0.",
        ],
    };
}
