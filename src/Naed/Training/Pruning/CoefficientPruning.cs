using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>Cuts blocks and coefficients from a trained bank, and retrains it after each cut.</summary>
internal sealed class CoefficientPruning(NaedPlan plan, TrainingOptions options, Trainer trainer) : IPruning
{
    public bool IsGradual => true;

    // The smallest has one block's beta and holds, an input, and the read-out.
    public (int Full, int Smallest) Extent(TrainingSet data, Rng rng)
    {
        using var serial = new SerialTorch();
        using var network = plan.Start(data, new Rng(0));
        var bank = network.Freeze(data.Sample(limit: 2));
        var holds = new HeldEntries(options.Held, data.Preprocessing, bank, strict: true);
        var heldValues = CoefficientMap
            .Of(bank, value => value)
            .Flatten()
            .Zip(holds.FreeIn(bank).Flatten(), (value, free) => value * (1 - free));
        int full =
            network.StepSizes.Count(size => size > 0)
            + heldValues.Count(value => value != 0)
            + (bank.Blocks.Count * bank.ScoreCount * plan.OutputsAddedAfterTraining);
        return (full, Math.Min(full, (2 * bank.ScoreCount) + 6 + options.Held.Count(hold => hold.Value != 0)));
    }

    public long Work(TrainingSet data, int sizes) => plan.Work(data) + (sizes * (long)Retraining(data).Steps);

    public Trained<Bank> TrainWhole(TrainingSet data, Rng rng) => plan.TrainWhole(data, trainer, rng);

    public IEnumerable<Trained<Bank>> Descend(Trained<Bank> whole, TrainingSet data, IReadOnlyList<int> sizes, Rng rng)
    {
        var fit = whole;
        foreach (int size in sizes.TakeWhile(_ => !trainer.Cancelled))
        {
            var holds = new HeldEntries(options.Held, data.Preprocessing, fit.Model, strict: false);
            var cut = Pruner.CutTo(size, fit.Model, data, holds, keepStable: plan.KeepsBlocksStable, options.Threads);
            yield return fit = fit.Then(trainer.Train(own => plan.Resume(cut, data, own), data, Retraining(data), rng));
        }
    }

    private Recipe Retraining(TrainingSet data) => plan.Recipe(data).Continued(steps: 0.4, rate: 1);
}
