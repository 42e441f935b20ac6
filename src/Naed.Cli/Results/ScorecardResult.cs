using System.Text.Json.Nodes;
using Naed.Basics;
using Naed.Training;

namespace Naed.Cli;

/// <summary>The scores of numbers, or of a label for each sample.</summary>
internal sealed record ScorecardResult(FittedModel Model, double Seconds, IScorecard OnTrain) : TrainingResult(Model, Seconds)
{
    public IScorecard? OnTest { get; init; }

    public IScorecard? Validation { get; init; }

    protected override IEnumerable<string> Doubts => Parts.SelectMany(part => part.Card?.Warnings ?? []);

    protected override IEnumerable<(string, JsonNode?)> Figures =>
    [
        .. from part in Parts
           from figure in OnTrain.Figures.Index()
           select ($"{part.Name}_{figure.Item.Key}", ScoreJson.Number(part.Card?.Figures[figure.Index].Value)),
        ("validation_split", Validation?.Split),
        ScoreJson.Details(Model, OnTest ?? Validation),
    ];

    protected override (string, TextTable)? Unseen =>
        OnTest is not null ? ("test", OnTest.Table) : Validation is not null ? ("held-out", Validation.Table) : null;

    protected override IEnumerable<string> ScoreLines => Parts
        .Where(part => part.Card is not null)
        .Select(part => $"{part.Name,-16}{part.Card}{(part.Card!.Split is { } split ? $"\nsplit           {split}" : "")}");

    private (string Name, IScorecard? Card)[] Parts => [("train", OnTrain), ("validation", Validation), ("test", OnTest)];
}
