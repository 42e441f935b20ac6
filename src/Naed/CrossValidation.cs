namespace Naed;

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

    /// <summary>Without a number of folds: one hold-out, or each fold in turn if one would hold too few groups to go by.</summary>
    public static Folds Split(SeriesSet data, int? folds, int seed)
    {
        Check(folds ?? 1);
        var all = Folds.Of(data, folds > 1 ? folds.Value : HoldOutShare, new Rng(seed));
        bool fewGroups = all.Kind == SplitKind.Groups && data.Subset(all.Held[0]).Groups.Length < FewestGroups;
        return folds > 1 || (folds is null && fewGroups) ? all : all with { Held = [all.Held[0]] };
    }

    /// <summary>Runs the folds; <paramref name="fit"/> takes the number of a fold and its training side.</summary>
    public static Validation Run(Folds folds, int threads, Func<int, SeriesSet, Classifier> fit)
    {
        var data = folds.Data;
        var predictions = new Prediction[data.Count];
        foreach (var (fold, (train, held)) in folds.Sides().Index())
        {
            // A fold may lack a class, which then has no probability.
            var model = fit(fold, train);
            int[] positions = [.. data.Labels.Select(Label.Indexer(model.Labels))];
            foreach (var (index, prediction) in folds.Held[fold].Zip(model.Predict(held, threads)))
                predictions[index] = prediction with { Probabilities = [.. positions.Select(prediction.Probabilities.ElementAtOrDefault)] };
        }

        int[] scored = [.. folds.Held.SelectMany(held => held).Order()];
        return new(folds, data.Subset(scored), Array.ConvertAll(scored, index => predictions[index]));
    }
}
