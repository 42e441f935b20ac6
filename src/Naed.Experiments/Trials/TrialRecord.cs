using System.Text.Json.Serialization;

namespace Naed.Experiments;

/// <summary>What one trial leaves behind; see docs/experiments.md. A change here is a change of the format.</summary>
internal sealed record TrialRecord
{
    public const string Failed = "Failed";
    public const int CurrentVersion = 1;

    public string Format { get; } = "naed-trial";

    public int Version { get; } = CurrentVersion;

    public required string Data { get; init; }

    public required string DataHash { get; init; }

    public required IReadOnlyDictionary<string, string> Settings { get; init; }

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
    public required double TrainAccuracy { get; init; }

    public double? ValidationAccuracy { get; init; }

    public required double TestAccuracy { get; init; }

    public required double TestBalancedAccuracy { get; init; }

    public required double TestLogLoss { get; init; }

    public required int Parameters { get; init; }

    public int? NonzeroBeta { get; init; }

    public required double LearningRate { get; init; }

    public required double Sparsity { get; init; }

    /// <summary>Of the start that was kept, rounded down to a multiple of 20.</summary>
    public required int Steps { get; init; }

    public required double FitSeconds { get; init; }

    public required double PredictSeconds { get; init; }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true)]
[JsonSerializable(typeof(TrialRecord))]
internal sealed partial class RecordJson : JsonSerializerContext;
