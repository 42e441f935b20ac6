using System.Text.Json.Nodes;
using Naed.Basics;
using Naed.Data;
using Naed.Training;

namespace Naed.Cli;

/// <summary>What a training command has to tell, whatever the task.</summary>
internal abstract record TrainingResult(FittedModel Model, double Seconds)
{
    protected abstract IEnumerable<string> Doubts { get; }

    protected abstract IEnumerable<(string Key, JsonNode? Value)> Figures { get; }

    /// <summary>Of data that the model has not seen, if there is any.</summary>
    protected abstract (string Data, TextTable Table)? Unseen { get; }

    protected abstract IEnumerable<string> ScoreLines { get; }

    public IEnumerable<string> Warnings() => [.. Model.Summary.Warnings, .. Doubts];

    public JsonObject ToJson()
    {
        var training = Model.Summary;
        var pruning = training.Pruning.Select(step => new JsonObject
        {
            ["parameters"] = step.Parameters,
            ["blocks"] = step.Blocks,
            [Model.Task.HasNumbers() ? "validation_r_squared" : "validation_accuracy"] = step.ValidationAccuracy,
            ["chosen"] = step.Chosen,
        });
        (string Key, JsonNode? Value)[] entries =
        [
            ("model", Model.Spec),
            .. Figures,
            ("parameters", Model.Scorer.Parameters),
            ("fit_seconds", Math.Round(Seconds, 3)),
            ("outcome", training.Outcome.ToString()),
            ("learning_rate", training.LearningRate),
            ("sparsity", training.Sparsity),
            ("nonzero_beta", Model.Scorer.Equations?.NonzeroBeta),
            ("pruning", new JsonArray([.. pruning])),
        ];
        return new(entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
    }

    /// <summary>The scores first, then what was learned, and the equations if they are few.</summary>
    public void Print(TextWriter output, Explanation? explanation, bool whole)
    {
        var (bank, screen) = (Model.Scorer.Equations, new Screen(output, whole));
        output.WriteLine($"model           {Model.Spec}, {Model.Scorer.Parameters} parameters, fitted in {Seconds:F1} s");
        if (bank is not null && Model.Summary.Sparsity > 0)
            output.WriteLine($"sparsity        {Model.Summary.Sparsity}, which leaves {bank.NonzeroBeta} entries of beta");
        foreach (string line in ScoreLines)
            output.WriteLine(line);
        if (explanation is not null)
            screen.Findings(explanation);
        if (Unseen is var (data, table))
            screen.Table($"On the {data} data", table);
        if (Model.Summary.Pruning is { Count: > 0 } steps)
        {
            string merit = Model.Task.HasNumbers() ? "validation R squared" : "validation accuracy";
            var rows = steps.Select(s =>
                new[] { $"{s.Parameters}", $"{s.Blocks:F0}", $"{s.ValidationAccuracy:F4}", s.Chosen ? "chosen" : "" });
            output.Write($"\n{new TextTable(["parameters", "blocks", merit, ""], rows).ToText()}");
        }

        if (bank is not null)
            screen.Equations(Model);
    }
}
