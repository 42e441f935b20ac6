using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A plan for a model with wide blocks, which is pruned by choosing the outputs that imitate it best.</summary>
internal abstract class ImitatedPlan(TrainingOptions options) : ModelPlan(options)
{
    /// <summary>Tells the trainer what to expect itself.</summary>
    public abstract Trained<Bank> TrainWhole(TrainingSet data, Trainer trainer, Rng rng);

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        var pruning = new OutputPruning((own, draws) => TrainWhole(own, trainer, draws), Options, trainer);
        var (bank, summary) = Options.Pruning is { } limits
            ? new SizeSearch(pruning, Options, limits, trainer).Run(data)
            : TrainWhole(data, trainer, rng);
        return (bank, summary);
    }
}
