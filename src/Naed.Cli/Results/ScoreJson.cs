using System.Text.Json.Nodes;
using Naed.Data;
using Naed.Training;

namespace Naed.Cli;

/// <summary>Scores as JSON. What is not defined, or infinite, is null.</summary>
internal static class ScoreJson
{
    public static JsonNode? Number(double? value) => value is { } known && double.IsFinite(known) ? known : null;

    public static JsonArray Classes(Evaluation result) =>
    [
        .. result.Labels.Select((label, k) => new JsonObject
        {
            ["label"] = label,
            [result.Unit] = result.Counts[k],
            ["recall"] = Number(result.Recall[k]),
            ["precision"] = Number(result.Precision[k]),
            ["f1"] = Number(result.F1[k]),
        }),
    ];

    /// <summary>The figures of each class or each target.</summary>
    public static (string Key, JsonNode? Value) Details(FittedModel model, IScorecard? card)
    {
        static JsonObject Target(string name, Errors errors) =>
            new()
            {
                ["name"] = name,
                ["rmse"] = Number(errors.Rmse),
                ["mae"] = Number(errors.Mae),
                ["r_squared"] = Number(errors.RSquared),
            };
        return (model.Task.HasNumbers() ? "targets" : "classes", card switch
        {
            SampleEvaluation labels => Classes(labels.Samples),
            NumberEvaluation numbers => new JsonArray([.. model.Objective.ScoreNames.Zip(numbers.ByTarget, Target)]),
            _ => null,
        });
    }

    public static JsonObject Of(FittedModel model, IScorecard card)
    {
        var entries = card.Figures.Select(figure => (figure.Key, Value: Number(figure.Value))).Append(Details(model, card));
        return new(entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
    }
}
