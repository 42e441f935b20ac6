using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>One model on one data set, over its seeds. A row without an entry is a published figure alone.</summary>
/// <param name="Data">The data set's name.</param>
/// <param name="Model">The row's name.</param>
/// <param name="Published">What the literature gives.</param>
internal sealed record Row(string Data, string Model, Published? Published)
{
    public ModelEntry? Entry { get; init; }

    /// <summary>One for each seed that finished, at the chosen point of the grid.</summary>
    public IReadOnlyList<TrialMetrics> Results { get; init; } = [];

    public bool IsNaed { get; init; }

    /// <summary>The settings that validation chose.</summary>
    public string Chosen { get; init; } = "";

    public string Note { get; init; } = "";

    /// <summary>Whether the figures of this data set are RMSEs, and not accuracies.</summary>
    public bool IsError { get; init; }

    public double? Test => Mean(m => m.Test);

    /// <summary>The sample standard deviation of the test figure.</summary>
    public double? Spread =>
        Results.Count > 1 ? Math.Sqrt(Results.Sum(m => Math.Pow(m.Test - Test!.Value, 2)) / (Results.Count - 1)) : null;

    public static IEnumerable<Row> Of(
        DataEntry data,
        IEnumerable<(Trial Trial, TrialRecord? Record)> trials,
        DataProblem? problem)
    {
        var byModel = trials.ToLookup(t => t.Trial.Model.Name);
        bool isError = trials.Any(t => t.Record?.Metrics?.IsError == true);
        return data.Models
            .Select(model =>
                Summarise(
                    new(data.Name, model.Name, data.Published.GetValueOrDefault(model.Name)),
                    model,
                    [.. byModel[model.Name]],
                    problem))
            .Concat(data.Published.Where(p => !byModel.Contains(p.Key)).Select(p => new Row(data.Name, p.Key, p.Value)))
            .Select(row => row with { IsError = isError });
    }

    /// <summary>A figure of this row's kind, such that more is better.</summary>
    public double? Merit(double? figure) => IsError ? -figure : figure;

    public string Text(double? figure) => IsError ? Digits.Significant(figure) : Digits.Fixed(figure);

    public double? Mean(Func<TrialMetrics, double?> metric) => Results.Average(metric);

    // Test accuracy has no say: the point with the most finished seeds, then the best validation accuracy, then the first.
    private static Row Summarise(Row row, ModelEntry model, (Trial Trial, TrialRecord? Record)[] trials, DataProblem? problem)
    {
        var (settings, records) = model.Grid
            .Select(point =>
                (
                    point,
                    records: trials
                        .Where(t => t.Trial.Settings == point && t.Record?.Metrics is not null)
                        .Select(t => t.Record!)
                        .ToList()))
            .MaxBy(point =>
                (
                    point.records.Count,
                    point.records.Average(record => (record.Metrics!.IsError ? -1 : 1) * record.Metrics.Validation) ?? 0));
        TrialMetrics[] results = [.. records.Select(record => record.Metrics!)];
        string Choice(string key, Func<TrialMetrics, double> value) =>
            $"{key} {string.Join('/', results.Select(m => Csv.Number(value(m))).Distinct())}";
        string Counted(int count, string what) => count == 0 ? "" : $"{count} of {trials.Length} {what}";
        int Ended(TrainingOutcome outcome) => records.Count(record => record.Outcome == outcome.ToString());

        var options = settings.Options;
        string[] chosen =
        [
            model.Distinction(settings),
            options.Sparsity.IsAuto && results.Any(m => m.Sparsity > 0) ? Choice("sparsity", m => m.Sparsity) : "",
            !options.Model.IsNaed && options.LearningRate is null && results.Any(m => m.LearningRate > 0)
                ? Choice("learning rate", m => m.LearningRate)
                : "",
        ];
        string[] notes =
        [
            Ended(TrainingOutcome.OutOfTime) > 0
                ? $"cut short by the time limit of {settings.Written.GetValueOrDefault("time_limit")} s"
                : "",
            Counted(records.Count(record => record.Recipe is null), "by an earlier Naed"),
            Counted(Ended(TrainingOutcome.BlewUp), "kept blowing up"),
            Counted(trials.Count(t => t.Record is { Metrics: null }), "failed"),
            problem?.Reason ?? Counted(trials.Count(t => t.Record is null), "not run"),
        ];
        return row with
        {
            Entry = model,
            Results = results,
            IsNaed = options.Model.IsNaed,
            Chosen = results.Length == 0 ? "" : string.Join(", ", chosen.Where(text => text != "")),
            Note = string.Join("; ", notes.Where(text => text != "")),
        };
    }
}
