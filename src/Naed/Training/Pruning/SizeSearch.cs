using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Prunes down a ladder of sizes, and chooses among them by validation on the training data.</summary>
internal sealed class SizeSearch(IPruning pruning, TrainingOptions options, PruningOptions limits, Trainer trainer)
{
    private const double Shrink = 0.65;
    private const int FoldCount = 4;

    // With this many series one fold is a steady enough measure.
    private const int EnoughForOneFold = 2000;

    private readonly Rng rng = new(options.Seed);

    public Trained<Bank> Run(TrainingSet data)
    {
        var (full, smallest) = pruning.Extent(data, rng);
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
        trainer.Expect((1 + folds.Count) * pruning.Work(data, ladder.Length));

        // The whole model comes first, so that a cancelled search still has it.
        var unpruned = pruning.TrainWhole(data, rng);
        var curve = folds.Count > 0 ? Validate(folds, [full, .. ladder]) : [];
        int size = curve.FirstOrDefault(step => step.Chosen)?.Parameters ?? limits.MaxParameters ?? full;
        int[] rungs = [.. ladder.Where(rung => pruning.IsGradual ? rung >= size : rung == size)];
        var fit = pruning.Descend(unpruned, data, rungs, rng).LastOrDefault(unpruned);
        return trainer.Cancelled ? fit : fit with { Summary = fit.Summary with { Pruning = curve } };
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
            var whole = pruning.TrainWhole(train, rng);
            foreach (var (rung, fit) in pruning.Descend(whole, train, sizes[1..], rng).Prepend(whole).Index())
            {
                merits[rung] += validation.TotalMerit(fit.Model, options.Threads);
                blocks[rung] += (double)fit.Model.BlockCount / folds.Count;
            }
        }

        double[] accuracy = [.. merits.Select(total => total / folds.Sum(fold => fold.Validation.Count))];
        int[] allowed = [.. Enumerable.Range(0, sizes.Length).Where(rung => !(sizes[rung] > limits.MaxParameters))];
        int chosen = allowed.LastOrDefault(rung => accuracy[rung] >= accuracy[0] - limits.MaxAccuracyLoss - 1e-12, allowed[0]);
        return [.. sizes.Select((size, rung) => new PruningStep(size, blocks[rung], accuracy[rung], rung == chosen))];
    }
}
