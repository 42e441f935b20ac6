using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>The rate of a state, or the score of a class, as a sum. Terms that are exactly zero are left out.</summary>
/// <param name="State">The state, or null for a score.</param>
/// <param name="Label">The class of a score.</param>
/// <param name="Adds">Whether this is one of several parts of the score.</param>
/// <param name="Terms">Coefficients as they are printed, with their signs, and what they multiply.</param>
internal sealed record Formula(
    string? State, string Label, bool Adds, IReadOnlyList<(bool IsNegative, string Size, string Name)> Terms)
{
    /// <summary>Whether it gives the value of <see cref="State"/>, a projection, and not its rate.</summary>
    public bool Defines { get; init; }

    /// <summary>Whether <see cref="Label"/> is a target, which stands by itself.</summary>
    public bool IsTarget { get; init; }
}

/// <summary>Equations in the order in which they are printed, whatever the notation.</summary>
internal static class EquationSheet
{
    /// <summary>The first <paramref name="blocks"/> blocks, and the read-out.</summary>
    public static IEnumerable<(string Heading, IReadOnlyList<Formula> Formulas)> Of(Equations equations, int blocks) =>
        equations.Simulation is null ? OfBank(equations, blocks) : SystemSheet.Of(equations);

    private static IEnumerable<(string Heading, IReadOnlyList<Formula> Formulas)> OfBank(Equations equations, int blocks)
    {
        var parts = equations.Parts;
        bool single = parts is [{ Number: 1, Filter: null }];
        foreach (var part in parts.Take(blocks))
        {
            yield return single
                ? ($"Equations{Start(equations)}{AsFilter(equations, part)}", [.. Rates(equations, part)])
                : OfBlock(equations, part);
        }

        if (parts.Count > blocks)
        {
            int rest = parts.Count - blocks;
            yield return (
                blocks > 0 ? $"... and {Wording.Count(rest, "more block")}" : $"{Wording.Count(rest, "block")}, not shown", []);
        }

        Formula Score(string label, int k) =>
            new(
                null,
                label,
                !single,
                NotZero(
                    equations,
                    [
                        .. single ? equations.Readout(parts[0], k) : [],
                        .. equations.Offset(k).Select(own => (own.Value, equations.Shown(own.Name))),
                    ],
                    scale: equations.Scalings?[k].Scale ?? 1))
            {
                IsTarget = equations.Task.HasNumbers(),
            };
        yield return (
            equations.Task.HasNumbers() ? "Read-out" : "Read-out, with probabilities = softmax(score)",
            [.. equations.Labels.Select(Score)]);
        foreach (string remark in Remarks(equations).Concat(FilterSheet.Remarks(equations)))
            yield return (remark, []);
    }

    public static (string Heading, IReadOnlyList<Formula> Formulas) OfBlock(Equations equations, Part part)
    {
        var scores = equations.Labels.Select((label, k) =>
            new Formula(null, label, Adds: true, NotZero(equations, equations.Readout(part, k)))
            {
                IsTarget = equations.Task.HasNumbers(),
            });
        return (
            $"Block {part.Number}{Start(equations)}{AsFilter(equations, part)}{FilterSheet.Times(equations, part.Filter)}",
            [.. Rates(equations, part), .. FilterSheet.Outputs(equations, part),
                .. scores.Where(score => score.Terms.Count > 0)]);
    }

    private static IEnumerable<Formula> Rates(Equations equations, Part part) =>
        part.Form.StateNames.Select(
            (state, i) =>
                new Formula(
                    state,
                    "",
                    Adds: false,
                    NotZero(equations, equations.Rates(part, i).Zip(equations.TermsOf(part).Select(equations.Shown)))));

    private static string AsFilter(Equations equations, Part part) =>
        equations.DescribeFilter(part.Number) is { } words ? $": {words}" : "";

    private static string Start(Equations equations) => equations.Task.IsEachSample() ? "" : ", with h(0) = 0";

    private static IEnumerable<string> Remarks(Equations equations)
    {
        var times = equations.Bank.Form.Outputs.Fades?.Select(
            (time, f) => $"{Digits.Significant(time / equations.Preprocessing.TimeScale, equations.Digits + 1)} for fade{f + 1}");
        // A bank's fastest blocks turn by a radian in a step, where the rule is part of the model.
        string step = Digits.Significant(equations.Preprocessing.GridStep / equations.Preprocessing.TimeScale);
        return times is null
            ? equations.Bank is { Blocks.Count: > 0, Form.Outputs.Averages.Count: > 0 }
                ? [$"It is solved in RK4 steps, typically of {step}, with the inputs linear between samples and the means by " +
                    "Simpson's rule."]
                : []
            :
            [
                $"Each fade q follows tau dq/dt = term - q, with tau = {string.Join(" and ", times)}, by backward Euler steps.",
                "All states start settled at the first inputs.",
            ];
    }

    // With the scale of a target, its constant is an offset.
    public static (bool, string, string)[] NotZero(
        Equations equations, IEnumerable<(double Value, string Name)> terms, double? scale = null) =>
    [
        .. from term in terms
           where term.Value != 0
           let digits = term.Name == "1" && scale is { } unit
               ? PrintedDigits.OfOffset(term.Value, unit, equations.Digits)
               : equations.Digits
           select (term.Value < 0, Digits.Significant(Math.Abs(term.Value), digits), term.Name),
    ];
}
