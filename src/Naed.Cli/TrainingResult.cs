using System.Text.Json.Nodes;
using Naed.Analysis;
using Naed.Basics;

namespace Naed.Cli;

/// <summary>What a training command has to tell.</summary>
internal sealed record TrainingResult(Classifier Classifier, double Seconds, Evaluation OnTrain)
{
    private const int BlocksShown = 2;

    public Evaluation? OnTest { get; init; }

    public Validation? Validation { get; init; }

    /// <summary>Of data that the model has not seen, if there is any.</summary>
    private Evaluation? Unseen => OnTest ?? Validation?.Evaluation;

    public IEnumerable<string> Warnings() =>
        [
            .. Classifier.Training.Warnings,
            .. OnTrain.Warnings,
            .. Validation?.Evaluation.Warnings ?? [],
            .. OnTest?.Warnings ?? [],
        ];

    public JsonObject ToJson() => new()
    {
        ["model"] = Classifier.Spec,
        ["train_accuracy"] = OnTrain.Accuracy,
        ["validation_accuracy"] = Validation?.Accuracy,
        ["validation_interval"] = Validation is null ? null : new JsonArray(Validation.Low, Validation.High),
        ["validation_split"] = Validation?.Split,
        ["test_accuracy"] = OnTest?.Accuracy,
        ["classes"] = Unseen is null ? null : EvaluateCommand.Classes(Unseen),
        ["parameters"] = Classifier.Parameters,
        ["fit_seconds"] = Math.Round(Seconds, 3),
        ["outcome"] = Classifier.Training.Outcome.ToString(),
        ["learning_rate"] = Classifier.Training.LearningRate,
        ["sparsity"] = Classifier.Training.Sparsity,
        ["nonzero_beta"] = Classifier.Fitted.Scorer.Equations?.NonzeroBeta,
        ["pruning"] = new JsonArray([
            .. Classifier.Training.Pruning.Select(step => new JsonObject
            {
                ["parameters"] = step.Parameters,
                ["blocks"] = step.Blocks,
                ["validation_accuracy"] = step.ValidationAccuracy,
                ["chosen"] = step.Chosen,
            }),
        ]),
    };

    public void Print(TextWriter output)
    {
        if (Classifier.HasEquations)
            output.WriteLine(EquationText.Write(Classifier.Equations, Classifier.Fitted.Bank.Blocks.Count > 0 ? BlocksShown : 0));
        if (Classifier.Training.Pruning is { Count: > 0 } steps)
        {
            var rows = steps.Select(s =>
                new[] { $"{s.Parameters}", $"{s.Blocks:F0}", $"{s.ValidationAccuracy:F4}", s.Chosen ? "chosen" : "" });
            output.WriteLine(new TextTable(["parameters", "blocks", "validation accuracy", ""], rows).ToText());
        }

        if (Unseen is not null)
            output.WriteLine($"On the {(OnTest is null ? "held-out" : "test")} data\n{Unseen.ClassTable.ToText()}");
        output.WriteLine($"model           {Classifier.Spec}, {Classifier.Parameters} parameters, fitted in {Seconds:F1} s");
        if (Classifier is { Training.Sparsity: > 0 and var threshold, Fitted.Scorer.Equations: { } bank })
            output.WriteLine($"sparsity        {threshold}, which leaves {bank.NonzeroBeta} entries of beta");
        output.WriteLine($"train accuracy  {OnTrain.Accuracy:F4}");
        if (Validation is not null)
            output.WriteLine($"validation accuracy {Validation.Figure}\nsplit           {Validation.Split}");
        if (OnTest is not null)
            output.WriteLine($"test accuracy   {OnTest.Accuracy:F4}");
    }
}
