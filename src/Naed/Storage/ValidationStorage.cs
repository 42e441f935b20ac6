using System.Text.Json.Serialization;
using Naed.Data;
using Naed.Training;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>A validation in the model file. A figure that is not finite is the text "NaN" or "Infinity".</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
internal sealed record ValidationDocument
{
    /// <summary>For a reader of the file. Loading computes it again.</summary>
    public required double Value { get; init; }

    public required double Low { get; init; }

    public required double High { get; init; }

    public required string Unit { get; init; }

    public required int Units { get; init; }

    public required string Split { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>These three are of labels.</summary>
    public int[][]? Confusion { get; init; }

    public int[]? Counts { get; init; }

    public double? LogLoss { get; init; }

    /// <summary>These three are of each sample's label.</summary>
    public int? Changes { get; init; }

    public int? MissedChanges { get; init; }

    public double? Delay { get; init; }

    /// <summary>RMSE, MAE and R squared of each target in turn.</summary>
    public double[]? Errors { get; init; }

    public double[]? ErrorsOfMean { get; init; }

    /// <summary>Of a detector: the held-out samples, those with an alarm, and the spans of those.</summary>
    public long[]? Alarms { get; init; }
}

/// <summary>Between a validation and its part of the model file.</summary>
internal static class ValidationStorage
{
    public static ValidationDocument ToDocument(Validation validation)
    {
        var (numbers, samples) = (validation.Scores as NumberEvaluation, validation.Scores as SampleEvaluation);
        var alarms = (validation.Scores as AlarmEvaluation)?.Counts;
        var labels = numbers is null && alarms is null ? validation.Evaluation : null;
        static double[]? Flat(IReadOnlyList<Errors>? errors) =>
            errors?.SelectMany(own => new[] { own.Rmse, own.Mae, own.RSquared }).ToArray();
        return new()
        {
            Value = validation.Value,
            Low = validation.Low,
            High = validation.High,
            Unit = validation.Unit,
            Units = validation.Units,
            Split = validation.Split,
            Warnings = [.. validation.Scores.Warnings],
            Confusion = labels?.Confusion.Select(row => row.ToArray()).ToArray(),
            Counts = labels?.Counts.ToArray(),
            LogLoss = labels?.LogLoss,
            Changes = samples?.Changes,
            MissedChanges = samples?.MissedChanges,
            Delay = samples?.Delay,
            Errors = Flat(numbers?.ByTarget),
            ErrorsOfMean = Flat(numbers?.OfMeans),
            Alarms = alarms is { } counts ? [counts.Normal, counts.False, counts.FalseSpans] : null,
        };
    }

    public static Validation FromDocument(ValidationDocument own, ITask objective, Fingerprint? data)
    {
        Require(own.Low <= own.High && own.Units > 0 && !own.Warnings.Contains(null), "its validation is out of range");
        var scores = objective.Task == TaskKind.Detection ? OfAlarms(own)
            : objective.Task.HasNumbers() ? OfNumbers(own, objective.ScoreNames) : OfLabels(own, objective);
        return new(scores, own.Low, own.High, own.Unit, own.Units, Basics.Escape.Plain(own.Split)) { Data = data };
    }

    private static AlarmEvaluation OfAlarms(ValidationDocument own)
    {
        Require(own.Alarms is [> 0, >= 0, >= 0] && own.Alarms[1] <= own.Alarms[0], "its validation lacks the counts of alarms");
        return new(new(own.Alarms[0], own.Alarms[1], 0, 0, own.Alarms[2], own.Alarms[1]), [], double.NaN, own.Warnings);
    }

    private static NumberEvaluation OfNumbers(ValidationDocument own, IReadOnlyList<string> names)
    {
        Errors[] Read(double[]? flat)
        {
            Require(flat?.Length == 3 * names.Count, "its validation lacks the errors of a target");
            return [.. flat.Chunk(3).Select(three => new Errors(three[0], three[1], three[2]))];
        }

        return new(names, Read(own.Errors), Read(own.ErrorsOfMean), own.Warnings);
    }

    private static Scorecard OfLabels(ValidationDocument own, ITask objective)
    {
        int classes = objective.ScoreNames.Count;
        Require(
            own.Confusion?.Length == classes && own.Counts?.Length == classes && own.Counts.Any(count => count > 0)
            && own.Confusion.Zip(own.Counts).All(row =>
                row.First?.Length == classes && row.First.Min() >= 0 && row.First.Sum(count => (long)count) <= row.Second),
            "its validation's counts are not those of its classes");
        bool ofSamples = objective.Task.IsEachSample();
        var labels =
            new Evaluation(objective.ScoreNames, own.Confusion, own.Counts, own.LogLoss ?? double.NaN, ofSamples, own.Warnings);
        return ofSamples
            ? new SampleEvaluation(labels, own.Changes ?? 0, own.MissedChanges ?? 0, own.Delay ?? double.NaN)
            : labels;
    }
}
