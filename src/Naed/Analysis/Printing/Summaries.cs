using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Tables that the command line and the report share.</summary>
internal static class Summaries
{
    private const int BlocksForEachClass = 5;

    public static string FixedPointNote(Equations equations) =>
        (equations.Simulation is null ? "With every scaled input at zero." : "With the inputs as at rest.") +
            " Frequency is in cycles, and damping is the slowest rate of decay, " +
        "for each unit of time."
        + (
            equations.Simulation?.System.IsLinear ?? equations.Parts.All(Equations.IsAffine)
                ? ""
                : $" The search covers each state from -{Equations.DefaultReach} to {Equations.DefaultReach}" +
                    (equations.Simulation is null ? "." : " times its typical size."));

    /// <summary>Of the first blocks.</summary>
    public static TextTable FixedPoints(Equations equations, int blocks) =>
        new(
            ["block", "type", "state", "eigenvalues", "frequency", "damping"],
            equations.Blocks
                .Take(blocks)
                .SelectMany(block =>
                    equations
                        .FixedPoints(block)
                        .Select(p =>
                            new[]
                            {
                                $"{block}",
                                p.KindText,
                                p.StateText,
                                p.EigenvalueText,
                                Digits.Significant(p.Frequency),
                                Digits.Significant(p.Damping),
                            })
                        .DefaultIfEmpty([$"{block}", "none found", "", "", "", ""])));

    public static TextTable Ranking(IReadOnlyDictionary<string, IReadOnlyList<BlockContribution>> ranking) =>
        new(
            ["class", "the blocks that do most for it, with their logits"],
            ranking.Select(entry =>
                new[]
                {
                    entry.Key,
                    string.Join(
                        ", ",
                        entry.Value.Take(BlocksForEachClass).Select(block => $"{block.Block} ({Digits.Fixed(block.Logits, 2)})")),
                }));
}
