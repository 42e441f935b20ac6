using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>The rate of a state, or the score of a class, as a sum. Terms that are exactly zero are left out.</summary>
/// <param name="State">The state, or null for a score.</param>
/// <param name="Label">The class of a score.</param>
/// <param name="Adds">Whether this is one of several parts of the score.</param>
/// <param name="Terms">Coefficients and what they multiply.</param>
internal sealed record Formula(string? State, string Label, bool Adds, IReadOnlyList<(double Value, string Name)> Terms);

/// <summary>Equations in the order in which they are printed, whatever the notation.</summary>
internal static class EquationSheet
{
    /// <summary>The first <paramref name="blocks"/> blocks, and the read-out.</summary>
    public static IEnumerable<(string Heading, IReadOnlyList<Formula> Formulas)> Of(Equations equations, int blocks)
    {
        var bank = equations.Bank;
        bool single = bank.Blocks is [{ Number: 1 }];
        foreach (var block in bank.Blocks.Take(blocks))
            yield return single ? ("Equations, with h(0) = 0", [.. Rates(equations, block)]) : OfBlock(equations, block);
        if (bank.Blocks.Count > blocks)
            yield return ($"... and {Wording.Count(bank.Blocks.Count - blocks, "more block")}", []);
        Formula Score(string label, int k) =>
            new(null, label, !single, NotZero([.. single ? Readout(bank, bank.Blocks[0], k) : [], (bank.Bias[k], "1")]));
        yield return ("Read-out, with probabilities = softmax(score)", [.. equations.Labels.Select(Score)]);
    }

    public static (string Heading, IReadOnlyList<Formula> Formulas) OfBlock(Equations equations, Block block)
    {
        var scores = equations.Labels.Select(
            (label, k) => new Formula(null, label, Adds: true, NotZero(Readout(equations.Bank, block, k))));
        return (
            $"Block {block.Number}, with h(0) = 0",
            [.. Rates(equations, block), .. scores.Where(score => score.Terms.Count > 0)]);
    }

    private static IEnumerable<Formula> Rates(Equations equations, Block block) =>
        equations.States.Select(
            (state, i) => new Formula(state, "", Adds: false, NotZero(equations.RightHandSide(block, i).Zip(equations.Terms))));

    private static IEnumerable<(double, string)> Readout(Bank bank, Block block, int k) =>
        block.A.Skip(k * bank.Form.Outputs.Count).Select(a => (double)a).Zip(bank.Form.Outputs.Names);

    private static (double, string)[] NotZero(IEnumerable<(double Value, string)> terms) =>
        [.. terms.Where(term => term.Value != 0)];
}
