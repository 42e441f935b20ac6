using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Fits, scores and validates a model of any task but that of a class for each series.</summary>
internal static class Scorecards
{
    public static FittedModel Fit(
        SeriesSet data,
        TaskKind task,
        TrainingOptions options,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        Tasks.Require(data, task);
        var plan = ModelPlan.For(options, task);
        if (task == TaskKind.Segmentation)
        {
            data = data.With(data.Where(series => series.Facts.Spans?.Count > 0).DefaultIfEmpty(data[0]));
            return plan.Fit(data, SampleClassObjective.For(data), progress, cancellation);
        }

        data = options.KeepWildValues
            ? data.With(data.Where(one => one.Facts.Target is not null))
            : NumericTargets.WithoutWild(data);
        return plan.Fit(data, NumberObjective.For(data, options.WarmUp), progress, cancellation);
    }

    public static IScorecard Of(FittedModel model, SeriesSet data, int threads, int? warmUp = null)
    {
        Tasks.Require(data, model.Task);
        data = model.Aligned(data);
        return Gather([(model, data, warmUp)], DataMatch.Doubts(data, model.Preprocessing), split: null, threads);
    }

    /// <summary>
    /// The sides of each fold, and how they were made. Without a number of folds, one is held out if that says enough.
    /// </summary>
    public static (IReadOnlyList<(SeriesSet Train, SeriesSet Held)> Sides, string Description) Split(
        SeriesSet data, int? folds, int seed)
    {
        CrossValidation.Check(folds ?? 1);
        if (!data.Task.IsEachSample())
        {
            var split = CrossValidation.Split(data, folds, seed);
            string kind = split.Kind switch
            {
                SplitKind.Groups => "group",
                SplitKind.Series => "series",
                _ => "stretches that share no sample",
            };
            return Described([.. split.Sides()], $"by {kind}");
        }

        // Events come in bursts, so labels are held out in several places.
        int turns = data.Task == TaskKind.Segmentation ? 4 : 1;
        var (sides, description) = RecordingFolds.Of(
            data, folds > 1 ? folds.Value : CrossValidation.HoldOutShare, turns, new Rng(seed));
        return sides.Count > 0
            ? Described(folds > 1 ? sides : [sides[0]], description)
            : throw new InputException(
                $"{data.Source}: is too short for a part to be held out. Give longer recordings, or --folds 0.");
    }

    public static IScorecard Validate(
        SeriesSet data,
        TaskKind task,
        TrainingOptions options,
        int? folds,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        Tasks.Require(data, task);
        var (sides, description) = Split(data, folds, options.Seed);
        List<(FittedModel, SeriesSet, int?)> parts = [];
        foreach (var (fold, (train, held)) in sides.Index())
        {
            var model = Fit(train, task, options, ProgressMeter.OfPart(progress, fold, sides.Count), cancellation);
            cancellation.ThrowIfCancellationRequested();
            parts.Add((model, held, WarmUpFor(model, held)));
        }

        return Gather(parts, [], description, options.Threads);
    }

    /// <summary>
    /// A stretch from the middle of a recording does not start at rest, so it gets a warm-up even if none was asked for.
    /// </summary>
    public static int? WarmUpFor(FittedModel model, SeriesSet held) =>
        model.Objective is NumberObjective { Task: TaskKind.Simulation, WarmUp: 0 }
        && held.Any(one => one.Facts.Stretch?.Offset > 0)
            ? (int)Math.Min(Math.Max(10, Identifier.Period / model.Preprocessing.Step), held.Min(one => one.Length) / 3)
            : null;

    private static (IReadOnlyList<(SeriesSet, SeriesSet)>, string) Described(
        IReadOnlyList<(SeriesSet Train, SeriesSet Held)> sides, string how)
    {
        double Size(SeriesSet side) => side.Task.IsEachSample() ? side.Sum(one => (double)one.Length) : side.Count;
        double share = Size(sides[0].Held) / (Size(sides[0].Train) + Size(sides[0].Held));
        return (sides, $"{(sides.Count > 1 ? $"{sides.Count} folds" : $"{Digits.Fixed(100 * share, 0)}% held out")}, {how}");
    }

    private static IScorecard Gather(
        List<(FittedModel Model, SeriesSet Data, int? WarmUp)> parts, IEnumerable<string> doubts, string? split, int threads)
    {
        var names = parts[0].Model.Objective.ScoreNames;
        if (parts[0].Model.Task == TaskKind.Segmentation)
        {
            var all = parts[0].Data.With(parts.SelectMany(part => part.Data));
            var predictions = parts.SelectMany(part => part.Data.Select(series => SampleAnswers.Labels(part.Model, series)));
            return new SampleEvaluation(names, all, predictions, doubts) { Split = split };
        }

        List<(double, double, double)>[] answers = [.. names.Select(_ => new List<(double, double, double)>())];
        foreach (var (model, data, warmUp) in parts)
        {
            var objective = (NumberObjective)model.Objective;
            if (model.Task == TaskKind.Regression)
            {
                var numbers = model.Scores(data, threads).Select(scores => objective.Decode(scores)[0]);
                answers[0].AddRange(data.Zip(numbers, (series, number) => (series.Target!.Value, number, objective.Means[0])));
                continue;
            }

            foreach (var series in data.Where(series => series.Facts.Target is not null))
            {
                double[] outputs = SampleAnswers.Outputs(model, series, warmUp), measured = SampleAnswers.Measured(model, series);
                long first = (long)(warmUp ?? objective.WarmUp) * names.Count;
                foreach (int i in Enumerable.Range(0, outputs.Length).Where(i => i >= first && !double.IsNaN(measured[i])))
                    answers[i % names.Count].Add((measured[i], outputs[i], objective.Means[i % names.Count]));
            }
        }

        return new NumberEvaluation(
            names, parts[0].Data.Source, answers, [.. doubts, .. Drift(parts[0].Model, parts[0].Data, answers)])
        {
            Split = split,
        };
    }

    // The fit's own loss is that of stretches, each from its best initial state.
    private static IEnumerable<string> Drift(
        FittedModel model, SeriesSet data, List<(double Truth, double Answer, double)>[] answers)
    {
        if (model is not { Scorer: OutputModel, Objective: NumberObjective objective } || answers.Any(own => own.Count == 0))
            yield break;
        double error = answers
            .Zip(objective.Scalings, (own, scaling) => own.Average(one => Math.Pow((one.Answer - one.Truth) / scaling.Scale, 2)))
            .Average();
        if (error > Math.Max(0.01, 50 * model.Summary.Loss))
        {
            yield return $"{data.Source}: the free run errs far more than the stretches that the model was fitted on. " +
                (objective.WarmUp == 0 ? "If a recording does not start at rest, give --warm-up. " : "") +
                "A system that is chaotic, or oscillates by itself, cannot be followed for long.";
        }
    }
}
