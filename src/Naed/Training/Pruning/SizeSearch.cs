namespace Naed;

/// <summary>Prunes and retrains down a ladder of sizes, and chooses among them by validation on the training data.</summary>
internal sealed class SizeSearch(NaedPlan plan, TrainingOptions options, PruningOptions limits, Trainer trainer)
{
    private const double Shrink = 0.65;
    private const int FoldCount = 4;

    // With this many series one fold is a steady enough measure.
    private const int EnoughForOneFold = 2000;

    private readonly Rng rng = new(options.Seed);

    public Fit Run(TrainingSet data)
    {
        var (full, smallest) = Extent(data);
        if (limits.MaxParameters < smallest)
        {
            throw new InputException(
                $"This model needs up to {smallest} parameters for {data.ClassCount} classes, " +
                $"so {limits.MaxParameters} is too few. Allow more.");
        }

        int[] ladder = Ladder(full, limits.MaxAccuracyLoss is null ? limits.MaxParameters!.Value : smallest);
        var folds = limits.MaxAccuracyLoss is null
            ? []
            : data.Split(FoldCount, new Rng(options.Seed)).Take(data.Count < EnoughForOneFold ? FoldCount : 1).ToList();
        trainer.Expect((1 + folds.Count) * (plan.Work(data) + (ladder.Length * (long)Retraining(data).Steps)));

        // The whole model comes first, so that a cancelled search still has it.
        var unpruned = plan.Train(data, trainer, rng);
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
        var bank = (Bank)network.Freeze(data.Sample(limit: 2));
        var holds = new Holds(options.Held, data.Preprocessing, bank, strict: true);
        int full = network.StepSizes.Count(size => size > 0) + holds.Set(bank.Zip(bank, (_, _) => 0), value => value).Parameters;
        return (full, Math.Min(full, (2 * bank.Classes) + 6 + options.Held.Count(hold => hold.Value != 0)));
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
        double[] correct = new double[sizes.Length], blocks = new double[sizes.Length];
        foreach (var (train, validation) in folds.TakeWhile(_ => !trainer.Cancelled))
        {
            foreach (var (rung, fit) in Descend(plan.Train(train, trainer, rng), train, sizes.Skip(1)).Index())
            {
                correct[rung] += validation.Correct(fit.Model, options.Threads);
                blocks[rung] += (double)fit.Bank.Blocks.Count / folds.Count;
            }
        }

        double[] accuracy = [.. correct.Select(count => count / folds.Sum(fold => fold.Validation.Count))];
        int[] allowed = [.. Enumerable.Range(0, sizes.Length).Where(rung => !(sizes[rung] > limits.MaxParameters))];
        int chosen = allowed.LastOrDefault(rung => accuracy[rung] >= accuracy[0] - limits.MaxAccuracyLoss - 1e-12, allowed[0]);
        return [.. sizes.Select((size, rung) => new PruningStep(size, blocks[rung], accuracy[rung], rung == chosen))];
    }

    /// <summary>The model itself, then the model at each size.</summary>
    private IEnumerable<Fit> Descend(Fit fit, TrainingSet data, IEnumerable<int> sizes)
    {
        yield return fit;
        foreach (int size in sizes.TakeWhile(_ => !trainer.Cancelled))
        {
            var holds = new Holds(options.Held, data.Preprocessing, fit.Bank, strict: false);
            var cut = Cut.To(size, fit.Bank, data, holds, keepStable: plan is BankPlan, options.Threads);
            yield return fit = fit.Then(trainer.Train(own => plan.Resume(cut, data, own), data, Retraining(data), rng));
        }
    }
}
