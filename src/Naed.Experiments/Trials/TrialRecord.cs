using System.Text.Json.Serialization;

namespace Naed.Experiments;

/// <summary>What one trial leaves behind; see docs/experiments.md. A change here is a change of the format.</summary>
internal sealed record TrialRecord
{
    public const string Failed = "Failed";
    public const int CurrentVersion = 2;

    public string Format { get; } = "naed-trial";

    /// <summary>Version 2 adds the recipe, and the figures of other tasks.</summary>
    public int Version => Recipe is null ? 1 : CurrentVersion;

    public required string Data { get; init; }

    public required string DataHash { get; init; }

    public required IReadOnlyDictionary<string, string> Settings { get; init; }

    /// <summary>An <see cref="EffectiveRecipe"/>.</summary>
    public string? Recipe { get; init; }

    public required int Seed { get; init; }

    /// <summary>A <see cref="TrainingOutcome"/>, or <see cref="Failed"/>.</summary>
    public required string Outcome { get; init; }

    public string? Error { get; init; }

    /// <summary>Null if the trial failed.</summary>
    public TrialMetrics? Metrics { get; init; }

    public required Machine Machine { get; init; }
}

internal sealed record TrialMetrics
{
    public double? TrainAccuracy { get; init; }

    public double? ValidationAccuracy { get; init; }

    public double? TestAccuracy { get; init; }

    public double? TestBalancedAccuracy { get; init; }

    public double? TestLogLoss { get; init; }

    /// <summary>Of any other task, by the keys of train --json, such as test_rmse.</summary>
    public IReadOnlyDictionary<string, double>? Figures { get; init; }

    /// <summary>
    /// Whether <see cref="Train"/>, <see cref="Validation"/> and <see cref="Test"/> are RMSEs, and not accuracies.
    /// </summary>
    [JsonIgnore]
    public bool IsError => TestAccuracy is null;

    [JsonIgnore]
    public double? Train => TrainAccuracy ?? Figure("train_rmse");

    [JsonIgnore]
    public double? Validation => ValidationAccuracy ?? Figure("validation_rmse");

    [JsonIgnore]
    public double Test => TestAccuracy ?? Figure("test_rmse") ?? double.NaN;

    public required int Parameters { get; init; }

    public int? NonzeroBeta { get; init; }

    public required double LearningRate { get; init; }

    public required double Sparsity { get; init; }

    /// <summary>Of the start that was kept, rounded down to a multiple of 20.</summary>
    public required int Steps { get; init; }

    public required double FitSeconds { get; init; }

    public required double PredictSeconds { get; init; }

    public double? Figure(string key) => Figures?.TryGetValue(key, out double value) == true ? value : null;
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true)]
[JsonSerializable(typeof(TrialRecord))]
internal sealed partial class RecordJson : JsonSerializerContext;
