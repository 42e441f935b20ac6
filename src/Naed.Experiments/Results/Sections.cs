using Naed.Basics;
using static Naed.Basics.Digits;

namespace Naed.Experiments;

/// <summary>A table with a heading above it and a remark below.</summary>
internal sealed record Section(string Heading, TextTable Table, string Remark);

/// <summary>The tables of an experiment, before they take the form of Markdown, LaTeX or HTML.</summary>
internal static class Sections
{
    public static IEnumerable<Section> Of(IReadOnlyList<Row> rows)
    {
        var comparison = new Comparison(rows);
        IEnumerable<Section> overall = comparison is { DataSets.Count: > 1, Models.Count: > 0 }
            ? [Overview(comparison), Ranks(comparison)]
            : [];
        if (overall.Any() && comparison.Pairs().Any())
            overall = overall.Append(Tests(comparison));
        return overall.Concat(rows.GroupBy(row => row.Data).Select(Detail));
    }

    private static Section Overview(Comparison comparison) =>
        new(
            "Test accuracy",
            new(
                ["data", .. comparison.Models.Select(model => model.Name)],
                comparison.DataSets.Select(
                    (data, d) => comparison.Models.Select(model => Fixed(Comparison.Accuracy(model.Rows[d]))).Prepend(data))),
            "Means over the seeds. A model that lacks a figure for one of these sets is left out here and of the ranks.");

    private static Section Ranks(Comparison comparison) =>
        new(
            $"Mean ranks over {comparison.DataSets.Count} data sets",
            new(
                ["model", "mean rank", "mean accuracy", "mean parameters", "total fit (s)"],
                comparison
                    .Ranking()
                    .Select(r =>
                        new[] { r.Model, Fixed(r.Rank, 2), Fixed(r.Accuracy), Fixed(r.Parameters, 0), Fixed(r.FitSeconds, 1) })),
            "Rank 1 is the most accurate.");

    private static Section Tests(Comparison comparison) =>
        new(
            "Wilcoxon signed-rank tests",
            new(
                ["model", "against", "wins", "ties", "losses", "p", "p (Holm)"],
                comparison
                    .Pairs()
                    .Select(t =>
                        new[]
                        {
                            t.First,
                            t.Second,
                            $"{t.Wins}",
                            $"{t.Ties}",
                            $"{t.Losses}",
                            Significant(t.P, 2),
                            Significant(t.Holm, 2),
                        })),
            "Exact and two-sided, with Holm's correction over all the rows.");

    private static Section Detail(IGrouping<string, Row> rows)
    {
        bool sparse = rows.Any(row => row.Results.Any(m => m.Sparsity > 0));
        string[] header =
        [
            "model",
            "test",
            "published test",
            "train",
            "published train",
            "parameters",
            "non-zero beta",
            "published count",
            "fit (s)",
            "seeds",
            "chosen",
            "note",
        ];
        var cells = rows.Select(row => new[]
        {
            row.Model,
            Fixed(row.Test) + (row.Spread is { } spread ? $" ± {Fixed(spread)}" : ""),
            Fixed(row.Published?.Test),
            Fixed(row.Mean(m => m.TrainAccuracy)),
            Fixed(row.Published?.Train),
            Fixed(row.Mean(m => m.Parameters), 0),
            sparse ? Fixed(row.Mean(m => m.NonzeroBeta), 0) : "",
            Fixed(row.Published?.Parameters, 0),
            Fixed(row.Mean(m => m.FitSeconds), 1),
            row.Entry is null ? "" : $"{row.Results.Count}",
            row.Chosen,
            row.Note,
        });
        return new(rows.Key, new TextTable(header, cells).WithoutEmptyColumns(), Verdict(rows));
    }

    private static string Verdict(IEnumerable<Row> rows)
    {
        if (rows.Where(row => row.IsNaed).MaxBy(row => row.Test) is not { Test: { } ours } best
            || rows.MaxBy(row => row.Published?.Test) is not { Published.Test: var theirs } rival)
        {
            return "";
        }

        string verb = Statistics.Sign(Math.Round(ours, 4) - theirs) switch
        {
            1 => "beats",
            0 => "matches",
            _ => "falls short of",
        };
        return $"The best NAED row, {best.Model} at {Fixed(ours)}, {verb} the best published entry, " +
            $"{rival.Model} at {Fixed(theirs)}.";
    }
}
