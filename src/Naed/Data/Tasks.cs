using Naed.Basics;

namespace Naed.Data;

/// <summary>Tells a user what is wrong when data or a model is meant for another task.</summary>
internal static class Tasks
{
    public static bool IsEachSample(this TaskKind task) =>
        task is TaskKind.Simulation or TaskKind.Segmentation or TaskKind.Detection;

    public static bool HasNumbers(this TaskKind task) => task is TaskKind.Simulation or TaskKind.Regression;

    public static string Describe(this TaskKind task) => task == TaskKind.Detection ? "an anomaly score for each sample"
        : $"{(task.HasNumbers() ? "a number" : "a label")} for each {(task.IsEachSample() ? "sample" : "series")}";

    /// <summary>The public type of its models.</summary>
    public static string Front(this TaskKind task) => task switch
    {
        TaskKind.Classification => "Classifier",
        TaskKind.Regression => "Regressor",
        TaskKind.Simulation => "Simulator",
        TaskKind.Segmentation => "Segmenter",
        _ => "Detector",
    };

    /// <summary>Whether <see cref="Require"/> would pass.</summary>
    public static bool CanScore(SeriesSet data, TaskKind task) =>
        task == TaskKind.Detection ? data.Labels.Count > 0
        : data.Any(series => series.Facts.Target is not null)
        && data.All(series => series.Facts.Target?.Task == task || (series.Facts.Target is null && task.IsEachSample()));

    /// <summary>The data, if it is for this task.</summary>
    public static SeriesSet For(this SeriesSet data, TaskKind task)
    {
        Require(Given.NotNull(data), task);
        return data;
    }

    /// <summary>Every series needs a target of this kind; where samples have them, one series is enough.</summary>
    public static void Require(SeriesSet data, TaskKind task)
    {
        if (data.FirstOrDefault(series => series.Facts.Target is { } own && own.Task != task) is { Facts.Target.Task: var other })
        {
            throw new InputException(
                $"{data.Source}: has {other.Describe()}, but {task.Describe()} is needed here. " +
                $"Give such data, or train a model for this one ({other.Front()} in C#).");
        }

        var lacking = data.Index().Where(series => series.Item.Facts.Target is null).ToList();
        if (lacking.Count == 0 || (task.IsEachSample() && lacking.Count < data.Count))
            return;
        throw new InputException(
            $"{data.Source}: series {Escape.Plain(lacking[0].Item.Name ?? $"{lacking[0].Index}")} has no " +
            (task.HasNumbers()
                ? "target. Name its column with ReadOptions.TargetColumns, or only predict."
                : "label. Give labels with ReadOptions.LabelColumn, ReadOptions.LabelFile or {label} in a pattern, or only " +
                    "predict. To learn normal running from it, give TrainingOptions.Anomaly."));
    }
}
