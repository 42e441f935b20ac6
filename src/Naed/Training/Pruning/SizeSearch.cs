namespace Naed;

/// <summary>Prunes and retrains down a ladder of sizes, and chooses among them by validation on the training data.</summary>
internal sealed class SizeSearch(NaedPlan plan, TrainingOptions options, PruningOptions limits, Trainer trainer)
{
    private const double Shrink = 0.65;
    private const int FoldCount = 4;

    // With this many series one fold is a steady enough measure.
    private const int EnoughForOneFold = 2000;

    private readonly Rng rng = new(options.Seed);

    public (Bank Model, TrainingSummary Summary) Run(SeriesSet data, TrainingSet whole)
    {
        var recipe = Fitting.RecipeFor(whole, plan, options);
        var (full, smallest) = Extent(whole);
        if (limits.MaxParameters < smallest)
            throw new InputException($"This model needs up to {smallest} parameters for {whole.ClassCount} classes, so {limits.MaxParameters} is too few. Allow more.");
        int[] ladder = Ladder(full, limits.MaxAccuracyLoss is null ? limits.MaxParameters!.Value : smallest);
        var folds = limits.MaxAccuracyLoss is null
            ? []
            : Folds.Split(whole.Classes, FoldCount, new Rng(options.Seed)).Take(data.Count < EnoughForOneFold ? FoldCount : 1).ToList();
        if (limits.MaxAccuracyLoss is not null && folds.Count == 0)
            throw new InputException($"{data.Source}: every class has one series, so none can be held out. Prune to a number of parameters instead.");
        trainer.Meter.Expect((1 + folds.Count) * (recipe.TotalSteps + (ladder.Length * (long)Retraining(recipe).Steps)));

        // The whole model comes first, so that a cancelled search still has it.
        var unpruned = Train(whole);
        var curve = folds.Count > 0 ? Validate(data, folds, [full, .. ladder]) : [];
        int size = curve.FirstOrDefault(step => step.Chosen)?.Parameters ?? limits.MaxParameters ?? full;
        var (model, summary) = Descend(unpruned, whole, ladder.Where(rung => rung >= size)).Last();
        return trainer.Cancellation.IsCancellationRequested
            ? (model, summary with { Outcome = TrainingOutcome.Cancelled })
            : (model, summary with { Curve = unpruned.Summary.Curve, Pruning = curve });
    }

    private static Recipe Retraining(Recipe recipe) => recipe with { Starts = 1, Steps = Math.Max(1, recipe.Steps * 2 / 5) };

    // The size of the whole model, and a size that can always be reached: one block's beta and holds, an input, and a weight for each class.
    private (int Full, int Smallest) Extent(TrainingSet data)
    {
        using var serial = new SerialTorch();
        using var network = plan.Start(data, new Rng(0));
        int free = network.Trainables.Sum(part => part.StepSizes!.Count(size => size > 0));
        var bank = (Bank)network.Freeze(data.Sample(limit: 2));
        int held = new Holds(options.Held, data.Preprocessing, bank, strict: true).Set(bank.Zip(bank, (_, _) => 0), value => value).Parameters;
        return (free + held, Math.Min(free + held, (2 * bank.Classes) + 6 + options.Held.Count(hold => hold.Value != 0)));
    }

    private int[] Ladder(int full, int bottom)
    {
        int rungs = (int)Math.Ceiling(Math.Log((double)bottom / full) / Math.Log(Shrink));
        var sizes = Enumerable.Range(1, Math.Max(rungs, 0)).Select(rung => (int)Math.Round(full * Math.Pow((double)bottom / full, (double)rung / rungs)));
        return [.. sizes.Append(limits.MaxParameters ?? full).Where(size => size < full).Distinct().OrderDescending()];
    }

    private PruningStep[] Validate(SeriesSet data, List<(int[] Train, int[] Validation)> folds, int[] sizes)
    {
        double[] correct = new double[sizes.Length], blocks = new double[sizes.Length];
        foreach (var (train, validation) in folds.TakeWhile(_ => !trainer.Cancellation.IsCancellationRequested))
        {
            var part = Fitting.Prepare(data.Subset(train), data.Labels, plan, options);
            foreach (var (rung, (model, summary)) in Descend(Train(part), part, sizes.Skip(1)).Index())
            {
                var result = new Classifier("", data.Labels, part.Preprocessing, model, summary).Evaluate(data.Subset(validation), options.Threads);
                correct[rung] += Math.Round(result.Accuracy * validation.Length);
                blocks[rung] += (double)model.Blocks.Count / folds.Count;
            }
        }

        double[] accuracy = [.. correct.Select(count => count / folds.Sum(fold => fold.Validation.Length))];
        int[] allowed = [.. Enumerable.Range(0, sizes.Length).Where(rung => !(sizes[rung] > limits.MaxParameters))];
        int chosen = allowed.LastOrDefault(rung => accuracy[rung] >= accuracy[0] - limits.MaxAccuracyLoss - 1e-12, allowed[0]);
        return [.. sizes.Select((size, rung) => new PruningStep(size, blocks[rung], accuracy[rung], rung == chosen))];
    }

    private (Bank Model, TrainingSummary Summary) Train(TrainingSet data) =>
        AsBank(trainer.Train(own => plan.Start(data, own), data, Fitting.RecipeFor(data, plan, options), rng));

    /// <summary>The model itself, then the model at each size.</summary>
    private IEnumerable<(Bank Model, TrainingSummary Summary)> Descend((Bank Model, TrainingSummary Summary) current, TrainingSet data, IEnumerable<int> sizes)
    {
        yield return current;
        var recipe = Retraining(Fitting.RecipeFor(data, plan, options));
        foreach (int size in sizes.TakeWhile(_ => !trainer.Cancellation.IsCancellationRequested))
        {
            var holds = new Holds(options.Held, data.Preprocessing, current.Model, strict: false);
            var cut = Cut.To(size, current.Model, data, holds, keepStable: plan is BankPlan, options.Threads);
            yield return current = AsBank(trainer.Train(own => plan.Resume(cut, data, own), data, recipe, rng));
        }
    }

    private static (Bank Model, TrainingSummary Summary) AsBank((IFittedModel Model, TrainingSummary Summary) result) => ((Bank)result.Model, result.Summary);
}
