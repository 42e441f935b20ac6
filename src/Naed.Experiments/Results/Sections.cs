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
            comparison.HasErrors ? "Test RMSE for numbers, and accuracy for labels" : "Test accuracy",
            new(
                ["data", .. comparison.Models.Select(model => model.Name)],
                comparison.DataSets.Select(
                    (data, d) =>
                        comparison.Models.Select(model => model.Rows[d].Text(Comparison.Figure(model.Rows[d]))).Prepend(data))),
            "Means over the seeds. A model that lacks a figure for one of these sets is left out here and of the ranks.");

    private static Section Ranks(Comparison comparison) =>
        new(
            $"Mean ranks over {comparison.DataSets.Count} data sets",
            new TextTable(
                ["model", "mean rank", "mean accuracy", "mean parameters", "total fit (s)"],
                comparison
                    .Ranking()
                    .Select(r =>
                        new[] { r.Model, Fixed(r.Rank, 2), Fixed(r.Accuracy), Fixed(r.Parameters, 0), Fixed(r.FitSeconds, 1) }))
                .WithoutEmptyColumns(),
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
        string[] further =
        [
            .. rows.SelectMany(row => row.Results)
                .SelectMany(m => m.Figures?.Keys ?? [])
                .Distinct()
                .Where(key =>
                    key is "test_mae" or "test_r_squared" or "test_mean_rmse" or "test_delay" or "test_false_alarms"
                        or "test_events" or "test_events_found" or "test_average_precision"
                    || key.StartsWith("test_f1", StringComparison.Ordinal)),
        ];
        string[] header =
        [
            "model",
            rows.First().IsError ? "test RMSE" : "test",
            "published test",
            .. further.Select(key => key["test_".Length..].Replace('_', ' ')),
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
        var cells = rows.Select(row => (string[])
        [
            row.Model,
            row.Text(row.Test) + (row.Spread is { } spread ? $" ± {(row.IsError ? Significant(spread, 2) : Fixed(spread))}" : ""),
            row.Text(row.Published?.Test),
            .. further.Select(key => Significant(row.Mean(m => m.Figure(key)), 3)),
            row.Text(row.Mean(m => m.Train)),
            Fixed(row.Published?.Train),
            Fixed(row.Mean(m => m.Parameters), 0),
            sparse ? Fixed(row.Mean(m => m.NonzeroBeta), 0) : "",
            Fixed(row.Published?.Parameters, 0),
            Fixed(row.Mean(m => m.FitSeconds), 1),
            row.Entry is null ? "" : $"{row.Results.Count}",
            row.Chosen,
            row.Note,
        ]);
        return new(rows.Key, new TextTable(header, cells).WithoutEmptyColumns(), Verdict(rows));
    }

    private static string Verdict(IEnumerable<Row> rows)
    {
        if (rows.Where(row => row.IsNaed).MaxBy(row => row.Merit(row.Test)) is not { Test: { } ours } best
            || rows.MaxBy(row => row.Merit(row.Published?.Test)) is not { Published.Test: var theirs } rival)
        {
            return "";
        }

        string verb = (best.IsError ? Math.Sign(theirs - ours) : Statistics.Sign(Math.Round(ours, 4) - theirs)) switch
        {
            1 => "beats",
            0 => "matches",
            _ => "falls short of",
        };
        return $"The best NAED row, {best.Model} at {best.Text(ours)}, {verb} the best published entry, " +
            $"{rival.Model} at {best.Text(theirs)}.";
    }
}
