using Naed.Basics;
using Naed.Data;

namespace Naed.Training;

/// <summary>The one validator: fits a model, preprocessing and all, on each fold's training side, and scores the other.</summary>
internal static class CrossValidation
{
    // What is held out of a divided recording counts as so many stretches (the method of batch means).
    private const int Batches = 8;

    public static Validation Run(
        SeriesSet data,
        TrainingOptions options,
        int? count,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        if (options.Anomaly)
        {
            return count is null
                ? ModelPlan.Fit(data, options, progress, cancellation).Validation!
                : throw new InputException(
                    "A detector always holds out each quarter of its data in turn. Give no number of folds.");
        }

        ModelPlan.ObjectiveFor(data, options);
        var folds = Folds.ForValidation(data, count, options.Seed);
        List<(FittedModel, SeriesSet Held)> parts = [];
        foreach (var (fold, (train, held)) in folds.Sides().Index())
        {
            // Its warnings go into the model file, where the data's path has no place.
            var model = ModelPlan.Fit(train, options, ProgressMeter.OfPart(progress, fold, folds.Held.Count), cancellation);
            parts.Add((model, new(held, held.ChannelNames) { Source = "The held-out data" }));
            cancellation.ThrowIfCancellationRequested();
        }

        var scoring = new Scoring(parts, options.Threads) { WarmUp = Scoring.WarmUpOfStretches };
        var all = data.With(parts.SelectMany(part => part.Held));
        return Summarise(scoring, folds, all, [.. Warnings(folds, all)]);
    }

    /// <summary>A model's scores on aligned data that it has not seen, with their interval.</summary>
    public static Validation OfUnseen(FittedModel model, SeriesSet data, int threads) =>
        Summarise(new([(model, data)], threads), Folds.Unseen(data), data, []);

    private static Validation Summarise(Scoring scoring, Folds folds, SeriesSet held, List<string> warnings)
    {
        var card = scoring.Score(warnings);
        var byUnit = scoring.Losses.Where(own => own.Losses.Length > 0).ToLookup(own => folds.UnitOf(own.Series));
        Tally[] whole =
            [.. byUnit.Where(unit => unit.Key is not null).Select(unit => Tally.Of(unit.SelectMany(own => own.Losses)))];
        Tally[] stretches = [.. byUnit[null].GroupBy(own => own.Series.Stratum).SelectMany(Stretches)];
        double rows = held.Task.IsEachSample() ? scoring.Losses.Sum(own => (double)own.Losses.Length) : Distinct(held);
        var (low, high) = card is NumberEvaluation numbers
            ? ConfidenceInterval.OfRmse(numbers.Model.Rmse, [.. whole, .. stretches])
            : ConfidenceInterval.OfAccuracy(card.Figures[0].Value, [.. whole, .. stretches], rows);
        string unit = folds.Unit.ToString().ToLowerInvariant();
        return new(card, low, high, unit, whole.Length + stretches.Length, Describe(folds, held, whole.Length, stretches.Length))
        {
            Data = Fingerprint.Of(folds.Data),
        };
    }

    /// <summary>The number of series, where windows that overlap count only for their distinct samples.</summary>
    private static double Distinct(SeriesSet held) =>
        held.WithoutOverlap().Sum(part => 1 - ((double)part.From / part.Series.Length));

    private static IEnumerable<Tally> Stretches(IEnumerable<SeriesLosses> parts)
    {
        var inOrder = parts.OrderBy(own => own.Series.Facts.Stretch?.Offset).ToList();
        float[] losses = [.. inOrder.SelectMany(own => own.Losses)];
        double most = losses.Length > inOrder.Count ? losses.Length : Distinct(new(inOrder.Select(own => own.Series)));
        long count = (long)Math.Clamp(most + 1e-9, 1, Batches);
        return losses.Index().GroupBy(own => own.Index * count / losses.Length, own => own.Item).Select(Tally.Of);
    }

    private static string Describe(Folds folds, SeriesSet held, int whole, int stretches)
    {
        double Size(SeriesSet side) => side.Task.IsEachSample() ? side.Sum(one => (double)one.Length) : side.Count;
        string unit = folds.Unit.ToString().ToLowerInvariant();
        string amount = folds.Held.Count > 1 ? $"{folds.Held.Count} folds"
            : held.Task.IsEachSample() ? $"{Digits.Fixed(100 * Size(held) / Size(folds.Data), 0)}% held out"
            : $"{held.Count} of {folds.Data.Count} series held out";
        string[] counts =
        [
            whole == 0 ? "" : folds.Unit == SplitUnit.Series ? $"{whole} series" : Wording.Count(whole, unit),
            stretches == 0 ? "" : $"{stretches} stretch{(stretches == 1 ? "" : "es")} of a recording that also trains",
        ];
        string which = folds is { Unit: SplitUnit.Group, Held.Count: 1 } ? $" ({Wording.List(held.Groups)})" : "";
        return $"{amount}, by {unit}: {string.Join(" and ", counts.Where(text => text != ""))}{which}";
    }

    // The one file of a whole set says nothing of how its series were recorded. Only names go into the model file.
    private static string[] SharedFiles(Folds folds)
    {
        static string? FileOf(Series series) => series.Facts.Origin?.File;
        if (folds.Unit is SplitUnit.Group or SplitUnit.Stretch || folds.Data.DistinctBy(FileOf).Count() < 2)
            return [];
        var shared = folds.Sides().SelectMany(side => side.Held.Where(one => folds.UnitOf(one) is not null).Select(FileOf)
            .Intersect(side.Train.Where(one => folds.UnitOf(one) is not null).Select(FileOf)));
        return [.. shared.OfType<string>().Distinct().Select(path => Path.GetFileName(path))];
    }

    private static IEnumerable<string> Warnings(Folds folds, SeriesSet held)
    {
        var data = folds.Data;
        string[] Classes(Func<string, bool> chosen) => [.. data.Labels.Where(chosen)];
        string[] missing = Classes(label => !held.Labels.Any(own => LabelText.Same(own, label)));
        if (data.Groups.Length > 0 && folds.Unit != SplitUnit.Group)
        {
            yield return $"No group can be held out{(data.Labels.Count > 0 ? " without losing a class" : "")}, so " +
                "validation splits within groups, and says nothing of new ones. Record from several groups.";
        }

        if (Classes(label => folds.DividedClasses.Any(own => LabelText.Same(own, label))).Except(missing)
            .ToArray() is [_, ..] sole)
        {
            yield return $"There is only one recording of {(sole.Length > 1 ? "each of " : "")}{Wording.List(sole)}, " +
                "which is on both sides of the split. So the validation cannot tell the class from the recording, and may be " +
                "far too high for a new one. Record each class at least twice.";
        }
        else if (folds.Unit == SplitUnit.Stretch && data.Task == TaskKind.Regression)
        {
            yield return "The data is one recording, so the validation tells of other stretches of it, and not of a new one.";
        }

        if (SharedFiles(folds) is [var shared, ..] all)
        {
            yield return $"Series from one file are on both sides of the split: {Wording.Quote(shared)}" +
                $"{(all.Length > 1 ? $" and {all.Length - 1} more" : "")}. What they share, beside the class, may make the " +
                "validation far too high for a new file. Put {group} in a pattern to hold out whole files.";
        }

        if (folds.Unit is SplitUnit.Group or SplitUnit.Recording
            && held.Select(folds.UnitOf).OfType<object>().Distinct().Count() == 1)
        {
            yield return $"Only one {folds.Unit.ToString().ToLowerInvariant()} was held out, so the validation " +
                $"does not show how they differ.{(folds.Held.Count == 1 ? " Ask for several folds, or record more." : "")}";
        }

        if (missing.Length > 0)
            yield return $"Nothing of {Wording.List(missing)} was held out, so validation says nothing of that class.";
    }
}
