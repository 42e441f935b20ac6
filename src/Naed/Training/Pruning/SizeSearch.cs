using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>Prunes and retrains down a ladder of sizes, and chooses among them by validation on the training data.</summary>
internal sealed class SizeSearch(NaedPlan plan, TrainingOptions options, PruningOptions limits, Trainer trainer)
{
    private const double Shrink = 0.65;
    private const int FoldCount = 4;

    // With this many series one fold is a steady enough measure.
    private const int EnoughForOneFold = 2000;

    private readonly Rng rng = new(options.Seed);

    public Trained<Bank> Run(TrainingSet data)
    {
        var (full, smallest) = Extent(data);
        if (limits.MaxParameters < smallest)
        {
            throw new InputException(
                $"This model needs up to {smallest} parameters for {data.ScoreCount} classes, " +
                $"so {limits.MaxParameters} is too few. Allow more.");
        }

        int[] ladder = Ladder(full, limits.MaxAccuracyLoss is null ? limits.MaxParameters!.Value : smallest);
        var folds = limits.MaxAccuracyLoss is null
            ? []
            : data.Split(FoldCount, new Rng(options.Seed)).Take(data.Count < EnoughForOneFold ? FoldCount : 1).ToList();
        trainer.Expect((1 + folds.Count) * (plan.Work(data) + (ladder.Length * (long)Retraining(data).Steps)));

        // The whole model comes first, so that a cancelled search still has it.
        var unpruned = plan.TrainWhole(data, trainer, rng);
        var curve = folds.Count > 0 ? Validate(folds, [full, .. ladder]) : [];
        int size = curve.FirstOrDefault(step => step.Chosen)?.Parameters ?? limits.MaxParameters ?? full;
        var fit = Descend(unpruned, data, ladder.Where(rung => rung >= size)).Last();
        return trainer.Cancelled ? fit : fit with { Summary = fit.Summary with { Pruning = curve } };
    }

    private Recipe Retraining(TrainingSet data) => plan.Recipe(data).Continued(steps: 0.4, rate: 1);

    // The whole model's size, and a size that can always be reached: one block's beta and holds, an input, and the read-out.
    private (int Full, int Smallest) Extent(TrainingSet data)
    {
        using var serial = new SerialTorch();
        using var network = plan.Start(data, new Rng(0));
        var bank = network.Freeze(data.Sample(limit: 2));
        var holds = new HeldEntries(options.Held, data.Preprocessing, bank, strict: true);
        var heldValues = CoefficientMap.Of(bank, value => value).Flatten().Zip(holds.FreeIn(bank).Flatten(), (value, free) => value * (1 - free));
        int full = network.StepSizes.Count(size => size > 0) + heldValues.Count(value => value != 0);
        return (full, Math.Min(full, (2 * bank.ScoreCount) + 6 + options.Held.Count(hold => hold.Value != 0)));
    }

    private int[] Ladder(int full, int bottom)
    {
        double ratio = (double)bottom / full;
        int rungs = Math.Max(0, (int)Math.Ceiling(Math.Log(ratio) / Math.Log(Shrink)));
        var sizes = Enumerable.Range(1, rungs).Select(rung => (int)Math.Round(full * Math.Pow(ratio, (double)rung / rungs)));
        return [.. sizes.Append(limits.MaxParameters ?? full).Where(size => size < full).Distinct().OrderDescending()];
    }

    private PruningStep[] Validate(List<(TrainingSet Train, TrainingSet Validation)> folds, int[] sizes)
    {
        double[] merits = new double[sizes.Length], blocks = new double[sizes.Length];
        foreach (var (train, validation) in folds.TakeWhile(_ => !trainer.Cancelled))
        {
            foreach (var (rung, fit) in Descend(plan.TrainWhole(train, trainer, rng), train, sizes.Skip(1)).Index())
            {
                merits[rung] += validation.TotalMerit(fit.Model, options.Threads);
                blocks[rung] += (double)fit.Model.Blocks.Count / folds.Count;
            }
        }

        double[] accuracy = [.. merits.Select(total => total / folds.Sum(fold => fold.Validation.Count))];
        int[] allowed = [.. Enumerable.Range(0, sizes.Length).Where(rung => !(sizes[rung] > limits.MaxParameters))];
        int chosen = allowed.LastOrDefault(rung => accuracy[rung] >= accuracy[0] - limits.MaxAccuracyLoss - 1e-12, allowed[0]);
        return [.. sizes.Select((size, rung) => new PruningStep(size, blocks[rung], accuracy[rung], rung == chosen))];
    }

    /// <summary>The model itself, then the model at each size.</summary>
    private IEnumerable<Trained<Bank>> Descend(Trained<Bank> fit, TrainingSet data, IEnumerable<int> sizes)
    {
        yield return fit;
        foreach (int size in sizes.TakeWhile(_ => !trainer.Cancelled))
        {
            var holds = new HeldEntries(options.Held, data.Preprocessing, fit.Model, strict: false);
            var cut = Pruner.CutTo(size, fit.Model, data, holds, keepStable: plan.KeepsBlocksStable, options.Threads);
            yield return fit = fit.Then(trainer.Train(own => plan.Resume(cut, data, own), data, Retraining(data), rng));
        }
    }
}
