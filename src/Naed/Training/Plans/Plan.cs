namespace Naed;

/// <summary>A kind of model's defaults: how its data is prepared, where it starts and how it trains.</summary>
internal abstract class Plan(TrainingOptions options)
{
    protected TrainingOptions Options => options;

    protected abstract PreprocessingFit Preprocessing { get; }

    public TrainingSet Prepare(SeriesSet data)
    {
        var wanted = Preprocessing with
        {
            Derivatives = options.Derivatives ?? Preprocessing.Derivatives,
            SubSteps = options.SubSteps,
        };
        data = options.KeepWildValues ? data : WildValues.Remove(data);
        return new TrainingSet(data, data.Labels, wanted.Fit(data), wanted);
    }

    /// <summary>The optimiser steps that <see cref="Train"/> will take, over all starts and stages.</summary>
    public abstract long Work(TrainingSet data);

    public abstract Fit Train(TrainingSet data, Trainer trainer, Rng rng);

    /// <summary>The model's own recipe with what the user has set.</summary>
    protected Recipe Overridden(Recipe recipe) => recipe with
    {
        Steps = options.Steps ?? recipe.Steps,
        Starts = options.Starts ?? recipe.Starts,
        BatchSize = options.BatchSize ?? recipe.BatchSize,
        LearningRates = options.LearningRate is { } rate ? [rate] : recipe.LearningRates,
        Augmentation = options.Augment ? recipe.Augmentation : null,
    };
}
