using System.Text.Json.Nodes;
using static Naed.Cli.ScoreJson;

namespace Naed.Cli;

/// <summary>What a training command has to tell, whatever the task.</summary>
internal sealed record TrainingResult(TrainedModel Model, double Seconds, Scorecard OnTrain, Scorecard? OnTest)
{
    private Validation? Validation => Model.Validation;

    private (string Name, Scorecard? Card)[] Parts => [("train", OnTrain), ("validation", Validation?.Scores), ("test", OnTest)];

    private int? NonzeroBeta => Model.HasEquations ? Model.Equations.NonzeroBeta : null;

    public IEnumerable<string> Warnings() =>
        Model.Training.Warnings.Concat(Parts.SelectMany(part => part.Card?.Warnings ?? [])).Distinct();

    public JsonObject ToJson()
    {
        var training = Model.Training;
        var pruning = training.Pruning.Select(step => new JsonObject
        {
            ["parameters"] = step.Parameters,
            ["blocks"] = step.Blocks,
            [Model.HasNumbers() ? "validation_r_squared" : "validation_accuracy"] = step.ValidationAccuracy,
            ["chosen"] = step.Chosen,
        });
        return Object(
        [
            ("model", Model.Spec),
            .. from part in Parts
               from figure in OnTrain.Figures.Index()
               select ($"{part.Name}_{figure.Item.Name}", Number(part.Card?.Figures[figure.Index].Value)),
            .. OfSplit(Validation),
            Details(Model, OnTest ?? Validation?.Scores),
            ("parameters", Model.Parameters),
            ("fit_seconds", Math.Round(Seconds, 3)),
            ("outcome", training.Outcome.ToString()),
            ("learning_rate", training.LearningRate),
            ("sparsity", training.Sparsity),
            ("nonzero_beta", NonzeroBeta),
            ("pruning", new JsonArray([.. pruning])),
            .. Model is Simulator simulator ? OfSearch(simulator) : [],
        ]);
    }

    /// <summary>The scores first, then what was learned, and the equations if they are few.</summary>
    public void Print(TextWriter output, Explanation? explanation, bool whole)
    {
        var screen = new Screen(output, whole);
        output.WriteLine($"model           {Model.Spec}, {Model.Parameters} parameters, fitted in {Seconds:F1} s");
        if (Model.HasEquations && Model.Training.Sparsity > 0)
            output.WriteLine($"sparsity        {Model.Training.Sparsity}, which leaves {NonzeroBeta} entries of beta");
        output.WriteLine(Line("train", OnTrain));
        if (Validation is not null)
        {
            output.WriteLine($"{"validation".PadRight(Model is Classifier ? 11 : 16)}{Validation.Summary}");
            output.WriteLine($"split           {Validation.Split}");
        }

        if (OnTest is not null)
        {
            output.WriteLine(
                Line("test", OnTest) + (OnTest is Evaluation { IsOnTrainingData: true } ? " (on training data)" : ""));
        }

        if (explanation is not null)
            screen.Findings(explanation);
        if ((OnTest ?? Validation?.Scores) is { } unseen)
            screen.Table($"On the {(OnTest is null ? "held-out" : "test")} data", unseen.Table);
        if (Model.Training.Pruning is { Count: > 0 } steps)
        {
            string merit = Model.HasNumbers() ? "validation R squared" : "validation accuracy";
            var rows = steps.Select(s =>
                new[] { $"{s.Parameters}", $"{s.Blocks:F0}", $"{s.ValidationAccuracy:F4}", s.Chosen ? "chosen" : "" });
            output.Write($"\n{new TextTable(["parameters", "blocks", merit, ""], rows)}");
        }

        if (Model is Simulator { Candidates.Count: > 1 } simulator)
        {
            var rows =
                simulator.Candidates.Select(own =>
                    new[] { own.Model, $"{own.Size}", $"{own.Error:G3}", own.Chosen ? "chosen" : "" });
            screen.Table(
                $"The best candidates, judged on {(simulator.Horizon is null ? "free runs" : "short predictions")}",
                new(["system", "size", "held-out RMSE / deviation", ""], rows));
        }

        if (Model.HasEquations)
            screen.Equations(Model.Equations);
    }

    private static (string, JsonNode?)[] OfSearch(Simulator model) =>
    [
        ("horizon", Number(model.Horizon)),
        ("candidates", new JsonArray([.. model.Candidates.Select(own =>
            Object([("model", own.Model), ("size", own.Size), ("error", Number(own.Error)), ("chosen", own.Chosen)]))])),
    ];

    private static string Line(string name, Scorecard card) =>
        card is Evaluation labels ? $"{name + " accuracy",-16}{labels.Accuracy:F4}" : $"{name,-16}{card}";
}
