using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using static Naed.Basics.Digits;

namespace Naed.Analysis;

/// <summary>A simulation's part of the <see cref="EquationSheet"/>. Everything is in the data's units.</summary>
internal static class SystemSheet
{
    public static IEnumerable<(string Heading, IReadOnlyList<Formula> Formulas)> Of(Equations equations)
    {
        var own = equations.Simulation!;
        var system = own.System;
        (bool, string, string)[] Sum(int row, int[] columns, double? scale = null) =>
            EquationSheet.NotZero(
                equations, columns.Select(column => (system.Printed(new(row, column)), own.ColumnName(column))), scale);
        var rates =
            Enumerable.Range(0, system.States).Select(i => new Formula(own.RowName(i), "", false, Sum(i, own.RateColumns)));
        var projections = system.Curves.Select((_, k) => k).Where(k => !own.IsInline(k)).Select(system.ProjectionRow)
            .Select(row => new Formula(own.RowName(row), "", false, Sum(row, own.ProjectionColumns)) { Defines = true });
        yield return ($"Equations{Measured(equations)}", [.. rates, .. projections]);
        yield return ("Read-out", [.. equations.Labels.Select((label, k) =>
            new Formula(null, label, false, Sum(system.States + k, own.OutputColumns, system.Units.Outputs[k].Scale)) { IsTarget =
                true })]);
        foreach (string remark in Remarks(equations))
            yield return (remark, []);
    }

    public static IEnumerable<string> Inputs(Equations equations)
    {
        var (system, channels) = (equations.Simulation!.System, equations.Preprocessing.Channels);
        foreach (var (c, channel) in channels.Index())
        {
            double centre = system.Units.CentreOf(c), delay = system.Printed(new(system.Sums, c));
            string less = centre == 0 ? "" : $" {(centre < 0 ? '+' : '-')} {Significant(Math.Abs(centre), 15)}";
            string when = delay == 0 ? "" : $", after a dead time of {Significant(delay, equations.Digits)}";
            yield return channel == NumericTargets.NoInput ? "none"
                : system.Units.IsShownAsItIs(c) ? channel + (delay == 0 ? ", as it is" : when)
                : $"x{c + 1} = {InputDefinitions.SourceOf(equations.Preprocessing, c)}{less}{when}";
        }
    }

    /// <summary>Each estimate beside its standard error.</summary>
    public static TextTable Errors(SystemEquations own) => new(
        ["equation", "term", "coefficient", "standard error", ""],
        own.Estimated.Select(entry => new[]
        {
            own.RowName(entry.Row), own.ColumnName(entry), Significant(own.System.Printed(entry)),
                Significant(own.ErrorOf(entry), 2),
            Math.Abs(own.System.Printed(entry)) < 2 * own.ErrorOf(entry) ? "not settled" : "",
        }));

    public static string Horizon(OutputModel model, TimeUnit unit) =>
        $"{model.WhyShort} It was fitted and judged on " +
        $"predictions of {unit.Time(model.Horizon!.Value / model.System.Units.Preprocessing.TimeScale)} {unit.Name}.";

    private static string Measured(Equations equations)
    {
        var (own, m) = (equations.Simulation!, equations.Simulation!.States);
        bool IsState(int k) =>
            own.OutputColumns.All(column => Math.Abs(own.System.Printed(new(m + k, column)) - (column == 1 + k ? 1 : 0)) < 1e-12);
        var same = equations.Labels.Index()
            .Where(output => output.Index < m && IsState(output.Index) && own.Model.Spread is not null).ToList();
        return same.Count == 0
            ? ""
            : $", where {string.Join(", ", same.Select(output => $"h{output.Index + 1} is {Escape.Plain(output.Item)}"))}";
    }

    private static IEnumerable<string> Remarks(Equations equations)
    {
        var own = equations.Simulation!;
        var (model, system) = (own.Model, own.System);
        foreach (var (k, kind) in system.Curves.Index())
        {
            if (kind == CurveKind.Spline)
            {
                yield return $"curve{k + 1} is the quadratic B-spline with even knots from -1 to 1, straight beyond them, and " +
                    "the coefficients " +
                    string.Join(
                        ", ", system.Rows[system.ProjectionRow(k) + 1].Select(value => Significant(value, equations.Digits)));
            }
        }

        if (system.Curves.Contains(CurveKind.Sat))
            yield return "sat cuts to [-1, 1].";
        if (own.Unsettled.Select(entry => $"{Escape.Plain(own.RowName(entry.Row))}:{own.ColumnName(entry)}")
            .ToList() is { Count: > 0 } unsettled)
        {
            yield return $"The data does not settle {Wording.List(unsettled)}: each is within two standard errors of zero.";
        }

        if (model.Horizon is not null)
            yield return Horizon(model, equations.TimeUnit);
        if (model.Leak > 0)
        {
            var means = model.Spread!.Mean.Select((h, i) => Significant(h * system.Units.States[i], equations.Digits));
            yield return "Its controller is unknown, so a prediction from the inputs alone draws the states to their mean: it adds " +
                $"-{Significant(model.Leak * equations.Preprocessing.TimeScale, equations.Digits)} (h - mean) to dh/dt, " +
                $"where mean = ({string.Join(", ", means)}).";
        }

        string state =
            string.Join(
                ", ", model.Rest.Select((h, i) =>
                    $"h{i + 1} = {Significant((h * system.Units.States[i]) + 0.0, equations.Digits)}"));
        var centres = equations.Preprocessing.ChannelScalings.Index()
            .Where(input => system.Units.InputShifts[input.Index] != 0
                && equations.Preprocessing.Channels[input.Index] != NumericTargets.NoInput)
            .Select(input => $"{system.Units.Names[system.States + input.Index]} at {Significant(input.Item.Centre, 15)}")
            .ToList();
        bool rests = model.Spread is null || own.Near(model.Rest).Rates.InfinityNorm() < 1e-9;
        yield return (centres.Count > 0 && rests ? $"With {string.Join(" and ", centres)}, it" : "It") + (rests
            ? $" rests at {state}, and starts there unless measured outputs say otherwise."
            : $" has no rest near the data. It starts at {state}, unless measured outputs say otherwise.");
        foreach (string line in rests ? Modes.AtRest(equations) : [])
            yield return line;
    }
}
