using Naed.Basics;
using Naed.Plots;

namespace Naed.Experiments;

/// <summary>The tables of an experiment, from its records. A notebook shows them.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class ExperimentResults : IDisplayable
{
    private readonly string title, method;

    internal ExperimentResults(
        Config config,
        (Trial Trial, TrialRecord? Record)[] trials,
        IReadOnlyDictionary<string, DataProblem> problems)
    {
        var byData = trials.ToLookup(t => t.Trial.Data.Name);
        Rows = [.. config.Data.SelectMany(data => Row.Of(data, byData[data.Name], problems.GetValueOrDefault(data.Name)))];
        Unfinished = trials.Count(t =>
            t.Record?.Metrics is null && problems.GetValueOrDefault(t.Trial.Data.Name) is not { IsMissing: true });
        var machines = trials.Select(t => t.Record?.Machine.Describe()).OfType<string>().Distinct();
        (title, method) = (
            config.Title,
            $"{(Rows.Any(row => row.IsError) ? "Figures" : "Accuracies")} are the mean ± the standard deviation over the " +
            $"{config.Repeats}. {string.Join("; ", machines)}.");
    }

    /// <summary>The trials that failed or did not run, apart from those whose data is missing.</summary>
    public int Unfinished { get; }

    /// <summary>A line for each trial that has data but no result, with its error.</summary>
    public IReadOnlyList<string> Failures { get; internal init; } = [];

    /// <summary>Each model's test accuracy, or R squared for numbers, against its number of parameters.</summary>
    public Figure AccuracyAgainstSize
    {
        get
        {
            var comparison = new Comparison(Rows);
            var points = comparison.Models.Where(model => model.Rows[0].Entry is not null).Select(model => (
                model.Name,
                model.Rows[0].IsNaed,
                model.Rows.Average(row => row.Mean(m => m.Parameters)) ?? 0,
                model.Rows.Average(row => row.IsError ? row.Mean(m => m.Figure("test_r_squared")) : row.Test) ?? 0));
            return SizePlot.Of([.. points], comparison.DataSets.Count, comparison.HasErrors ? "R squared" : "accuracy");
        }
    }

    /// <summary>The critical-difference diagram; null unless several models have figures for several data sets.</summary>
    public Figure? CriticalDifference =>
        new Comparison(Rows) is { DataSets.Count: > 1, Models.Count: > 1 } comparison ? RankDiagram.Of(comparison) : null;

    internal IReadOnlyList<Row> Rows { get; }

    /// <summary>The tables as Markdown.</summary>
    public override string ToString() => $"# {Escape.Markdown(title)}\n\n{Escape.Markdown(method)}\n" + Each(
        s => $"\n## {Escape.Markdown(s.Heading)}\n\n" +
            $"{s.Table.ToMarkdown()}{(s.Remark == "" ? "" : $"\n{Escape.Markdown(s.Remark)}\n")}");

    string IDisplayable.ToHtml() => $"<h3>{Escape.Html(title)}</h3>\n<p>{Escape.Html(method)}</p>\n" + Each(
        s => $"<h4>{Escape.Html(s.Heading)}</h4>\n{s.Table.ToHtml()}<p>{Escape.Html(s.Remark)}</p>\n");

    internal void Save(string folder)
    {
        void Write(string name, string text) => AtomicFile.WriteText(Path.Combine(folder, name), text);
        var diagram = CriticalDifference;
        diagram?.Save(Path.Combine(folder, "ranks.svg"));
        string ranks = diagram is null ? "" : $"\n![Critical-difference diagram](ranks.svg)\n\n{diagram.Caption}\n";
        Write("results.md", $"{this}{ranks}\n![Test accuracy against parameters](accuracy.svg)\n");
        Write("results.csv", CsvTables.Results(Rows));
        Write("results.tex", $"% Needs \\usepackage{{adjustbox}}. {Escape.Latex(method)}\n" + Each(s =>
            $"\n\\begin{{table}}\n\\centering\n\\begin{{adjustbox}}{{max width=\\linewidth}}\n" +
            $"{s.Table.ToLatex()}\\end{{adjustbox}}\n" +
            $"\\caption{{{Escape.Latex($"{title}: {s.Heading}. {s.Remark}".TrimEnd())}}}\n\\end{{table}}\n"));
        if (new Comparison(Rows) is { DataSets.Count: > 1 } comparison)
        {
            Write("ranks.csv", CsvTables.Ranks(comparison));
            Write("tests.csv", CsvTables.Tests(comparison));
        }

        AccuracyAgainstSize.Save(Path.Combine(folder, "accuracy.svg"));
    }

    private string Each(Func<Section, string> render) => string.Concat(Sections.Of(Rows).Select(render));
}
