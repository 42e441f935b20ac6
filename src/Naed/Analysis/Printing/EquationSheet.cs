using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>The rate of a state, or the score of a class, as a sum. Terms that are exactly zero are left out.</summary>
/// <param name="State">The state, or null for a score.</param>
/// <param name="Label">The class of a score.</param>
/// <param name="Adds">Whether this is one of several parts of the score.</param>
/// <param name="Terms">Coefficients and what they multiply.</param>
internal sealed record Formula(string? State, string Label, bool Adds, IReadOnlyList<(double Value, string Name)> Terms)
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
    public static IEnumerable<(string Heading, IReadOnlyList<Formula> Formulas)> Of(Equations equations, int blocks)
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
                NotZero([
                    .. single ? equations.Readout(parts[0], k) : [],
                    .. equations.Offset(k).Select(own => (own.Value, equations.Shown(own.Name))),
                ]))
            {
                IsTarget = equations.Task.HasNumbers(),
            };
        yield return (
            equations.Task.HasNumbers() ? "Read-out" : "Read-out, with probabilities = softmax(score)",
            [.. equations.Labels.Select(Score)]);
        foreach (string remark in Remarks(equations))
            yield return (remark, []);
    }

    public static (string Heading, IReadOnlyList<Formula> Formulas) OfBlock(Equations equations, Part part)
    {
        var scores = equations.Labels.Select((label, k) =>
            new Formula(null, label, Adds: true, NotZero(equations.Readout(part, k))) { IsTarget = equations.Task.HasNumbers() });
        string wide = part.Filter is not { } filter ? ""
            : $". It holds the last {Digits.Significant(filter.Window / equations.Preprocessing.TimeScale)} units of time; " +
                "ramp cuts to [-1, 1]";
        return (
            $"Block {part.Number}{Start(equations)}{AsFilter(equations, part)}{wide}",
            [.. Rates(equations, part), .. Projections(part), .. scores.Where(score => score.Terms.Count > 0)]);
    }

    /// <summary>z1, z2, ... of a wide block.</summary>
    public static IEnumerable<Formula> Projections(Part part) =>
        (part.Filter?.Projections ?? [])
            .Chunk(Filter.States)
            .Select(
                (c, p) =>
                    new Formula($"z{p + 1}", "", Adds: false, NotZero(c.Select(value => (double)value).Zip(part.Form.StateNames)))
                    {
                        Defines = true,
                    });

    private static IEnumerable<Formula> Rates(Equations equations, Part part) =>
        part.Form.StateNames.Select(
            (state, i) =>
                new Formula(
                    state,
                    "",
                    Adds: false,
                    NotZero(equations.RightHandSide(part, i).Zip(equations.TermsOf(part).Select(equations.Shown)))));

    private static string AsFilter(Equations equations, Part part) =>
        FilterWords.Of(equations, part) is { } words ? $": {words}" : "";

    private static string Start(Equations equations) => equations.Task.IsEachSample() ? "" : ", with h(0) = 0";

    private static IEnumerable<string> Remarks(Equations equations)
    {
        if (equations.Units is not null)
            return Modes.AtRest(equations);
        var times = equations.Bank.Form.Outputs.Fades?.Select(
            (time, f) => $"{Digits.Significant(time / equations.Preprocessing.TimeScale)} for fade{f + 1}");
        return times is null
            ? []
            :
            [
                $"Each fade q follows tau dq/dt = term - q, with tau = {string.Join(" and ", times)}.",
                "All states start settled at the first inputs.",
            ];
    }

    private static (double, string)[] NotZero(IEnumerable<(double Value, string)> terms) =>
        [.. terms.Where(term => term.Value != 0)];
}
