using System.Text.Json.Nodes;
using Naed.Basics;
using Naed.Training;

namespace Naed.Cli;

/// <summary>The scores of a class for each series.</summary>
internal sealed record ClassifierResult(FittedModel Model, double Seconds, Evaluation OnTrain) : TrainingResult(Model, Seconds)
{
    public Evaluation? OnTest { get; init; }

    public Validation? Validation { get; init; }

    protected override IEnumerable<string> Doubts =>
        [.. OnTrain.Warnings, .. Validation?.Evaluation.Warnings ?? [], .. OnTest?.Warnings ?? []];

    protected override IEnumerable<(string, JsonNode?)> Figures =>
    [
        ("train_accuracy", OnTrain.Accuracy),
        ("validation_accuracy", Validation?.Accuracy),
        ("validation_interval", Validation is null ? null : new JsonArray(Validation.Low, Validation.High)),
        ("validation_split", Validation?.Split),
        ("test_accuracy", OnTest?.Accuracy),
        ("classes", (OnTest ?? Validation?.Evaluation) is { } unseen ? ScoreJson.Classes(unseen) : null),
    ];

    protected override (string, TextTable)? Unseen =>
        OnTest is not null ? ("test", OnTest.ClassTable)
        : Validation is not null ? ("held-out", Validation.Evaluation.ClassTable)
        : null;

    protected override IEnumerable<string> ScoreLines
    {
        get
        {
            yield return $"train accuracy  {OnTrain.Accuracy:F4}";
            if (Validation is not null)
                yield return $"validation accuracy {Validation.Figure}\nsplit           {Validation.Split}";
            if (OnTest is not null)
                yield return $"test accuracy   {OnTest.Accuracy:F4}";
        }
    }
}
