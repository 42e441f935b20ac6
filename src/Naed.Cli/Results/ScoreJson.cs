using System.Text.Json.Nodes;

namespace Naed.Cli;

/// <summary>Scores as JSON. What is not defined, or infinite, is null.</summary>
internal static class ScoreJson
{
    public static JsonNode? Number(double? value) => value is { } known && double.IsFinite(known) ? known : null;

    public static JsonObject Object(IEnumerable<(string Key, JsonNode? Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));

    public static JsonArray Texts(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    public static bool HasNumbers(this TrainedModel model) => model is Regressor or Simulator;

    /// <summary>The figures of each class or each target.</summary>
    public static (string Key, JsonNode? Value) Details(TrainedModel model, Scorecard? card) =>
        (model.HasNumbers() ? "targets" : "classes", card switch
        {
            Evaluation labels => Classes(labels, "series"),
            SampleEvaluation labels => Classes(labels.Samples, "samples"),
            NumberEvaluation numbers => new JsonArray([.. numbers.TargetNames.Zip(numbers.ByTarget, Target)]),
            _ => null,
        });

    /// <summary>How a validation was made, and its interval.</summary>
    public static (string, JsonNode?)[] OfSplit(Validation? validation) =>
    [
        ("validation_interval", validation is null ? null : new JsonArray(Number(validation.Low), Number(validation.High))),
        ("validation_split", validation?.Split),
        ("validation_unit", validation?.Unit),
        ("validation_units", validation?.Units),
    ];

    public static JsonObject Of(TrainedModel model, Scorecard card) => Object(
    [
        .. card.Figures.Select(figure => (figure.Name, Number(figure.Value))),
        .. card is Evaluation labels ? Confusion(labels) : [],
        .. model is Detector ? [] : new[] { Details(model, card) },
        ("on_training_data", card.IsOnTrainingData),
    ]);

    private static (string, JsonNode?)[] Confusion(Evaluation result) =>
    [
        ("labels", Texts(result.Labels)),
        ("confusion", new JsonArray([.. result.Confusion.Select(row => new JsonArray([.. row.Select(n => (JsonNode)n)]))])),
    ];

    private static JsonArray Classes(Evaluation result, string unit) =>
    [
        .. result.Labels.Select((label, k) => new JsonObject
        {
            ["label"] = label,
            [unit] = result.Counts[k],
            ["recall"] = Number(result.Recall[k]),
            ["precision"] = Number(result.Precision[k]),
            ["f1"] = Number(result.F1[k]),
        }),
    ];

    private static JsonObject Target(string name, Errors errors) => new()
    {
        ["name"] = name,
        ["rmse"] = Number(errors.Rmse),
        ["mae"] = Number(errors.Mae),
        ["r_squared"] = Number(errors.RSquared),
    };
}
