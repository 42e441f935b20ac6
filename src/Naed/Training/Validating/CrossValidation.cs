using Naed.Basics;
using Naed.Data;

namespace Naed.Training;

/// <summary>Fits a model, preprocessing and all, on each fold's training side, and gathers what it says of the other.</summary>
internal static class CrossValidation
{
    /// <summary>A single hold-out is one of this many folds.</summary>
    public const int HoldOutShare = 5;

    private const int FewestGroups = 3;

    public static void Check(int folds)
    {
        if (folds is < 1 or > 1000)
            throw new InputException($"The number of folds is {folds}, but must be from 2 to 1000, or 1 to hold out a fifth.");
    }

    /// <summary>
    /// Without a number of folds: one hold-out, or each fold in turn if one would hold too few groups to go by.
    /// </summary>
    public static Folds Split(SeriesSet data, int? folds, int seed)
    {
        Check(folds ?? 1);
        var all = Folds.Of(data, folds > 1 ? folds.Value : HoldOutShare, new Rng(seed));
        bool fewGroups = all.Kind == SplitKind.Groups && data.Subset(all.Held[0]).Groups.Length < FewestGroups;
        return folds > 1 || (folds is null && fewGroups) ? all : all with { Held = [all.Held[0]] };
    }

    /// <summary>Every series that a fold holds out, and the scores that it got there.</summary>
    public static (SeriesSet Held, double[][] Scores) Run(
        Folds folds,
        IObjective objective,
        TrainingOptions options,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        SortedDictionary<int, double[]> scores = [];
        foreach (var (fold, (train, held)) in folds.Sides().Index())
        {
            var model = ModelPlan
                .For(options)
                .Fit(train, objective, ProgressMeter.OfPart(progress, fold, folds.Held.Count), cancellation);
            cancellation.ThrowIfCancellationRequested();
            foreach (var (index, own) in folds.Held[fold].Zip(model.Scores(held, options.Threads)))
                scores[index] = own;
        }

        return (folds.Data.Subset(scores.Keys), [.. scores.Values]);
    }
}
