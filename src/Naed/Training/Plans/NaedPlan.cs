using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A plan for a NAED model: dense training, then thresholding and pruning if they are asked for.</summary>
internal abstract class NaedPlan(TrainingOptions options) : ModelPlan(options)
{
    private const int FoldCount = 5;

    private static readonly double[] Thresholds = [0.01, 0.03, 0.05, 0.1, 0.5, 1];

    public abstract Recipe Recipe(TrainingSet data);

    /// <summary>Whether a block must stay stable when coefficients are cut from it.</summary>
    public virtual bool KeepsBlocksStable => false;

    /// <summary>How many more outputs a finished block has than one that trains.</summary>
    public virtual int OutputsAddedAfterTraining => 0;

    /// <summary>The optimiser steps that <see cref="TrainWhole"/> will take, over all starts and stages.</summary>
    public long Work(TrainingSet data)
    {
        long dense = DenseWork(data), sparse = Sparsifying(data).Steps;
        return Options.Sparsity.IsAuto ? dense + sparse + (FoldCount * (dense + (Thresholds.Length * sparse)))
            : Options.Sparsity.Threshold > 0 ? dense + sparse : dense;
    }

    // Adam's steps are smaller than most thresholds, so a zero stays. Thresholding a random start would drop terms at random.
    public virtual Trained<Bank> TrainWhole(TrainingSet data, Trainer trainer, Rng rng)
    {
        var dense = TrainDense(data, trainer, rng);
        double threshold = Options.Sparsity.IsAuto ? CrossValidate(data, trainer, rng) : Options.Sparsity.Threshold;
        return threshold > 0 && !trainer.Cancelled ? Sparsify(dense, threshold, data, trainer, rng) : dense;
    }

    public BankNetwork Start(TrainingSet data, Rng rng) => Create(Draw(data, rng), data, rng, isNew: true);

    /// <summary>Goes on from a trained model. Its zeros stay zero.</summary>
    public BankNetwork Resume(Bank trained, TrainingSet data, Rng rng) =>
        Create(trained, data, rng, isNew: false, tuning => WithZerosHeld(tuning, trained));

    protected static BankTuning WithZerosHeld(BankTuning tuning, Bank bank) =>
        tuning with { StepSizes = tuning.StepSizes.Where(CoefficientMap.Of(bank, value => value)) };

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        if (Options.Pruning is null)
            trainer.Expect(Work(data));
        var trained = Options.Pruning is { } limits
            ? new SizeSearch(Pruning(trainer), Options, limits, trainer).Run(data)
            : TrainWhole(data, trainer, rng);
        var (bank, summary) = Finish(trained, data);
        return (bank.Blocks.Count > 1 ? Contributions.MostImportantFirst(bank, data, Options.Threads) : bank, summary);
    }

    protected virtual IPruning Pruning(Trainer trainer) => new CoefficientPruning(this, Options, trainer);

    /// <summary>What comes after pruning.</summary>
    protected virtual Trained<Bank> Finish(Trained<Bank> trained, TrainingSet data) => trained;

    protected virtual long DenseWork(TrainingSet data) => Recipe(data).TotalSteps;

    protected virtual Trained<Bank> TrainDense(TrainingSet data, Trainer trainer, Rng rng) =>
        trainer.Train(own => Start(data, own), data, Recipe(data), rng);

    /// <summary>A random model, with its read-out in the form that it trains in.</summary>
    protected abstract Bank Draw(TrainingSet data, Rng rng);

    protected abstract BankTuning Tuning(Bank start, TrainingSet data);

    /// <summary>A network at a drawn model or, if not <paramref name="isNew"/>, at a trained one.</summary>
    protected BankNetwork Create(Bank start, TrainingSet data, Rng rng, bool isNew, Func<BankTuning, BankTuning>? adjust = null)
    {
        var tuning = Tuning(start, data);
        tuning = adjust?.Invoke(tuning) ?? tuning;
        if (tuning.Normalised && !isNew)
            start = FeatureMoments.Of(data.Features(start, Options.Threads)).Unfold(start);
        var holds = new HeldEntries(Options.Held, data.Preprocessing, start, strict: isNew);
        return new BankNetwork(
            holds.ApplyTo(start),
            data.Objective,
            tuning with
            {
                StepSizes = tuning.StepSizes.Where(holds.FreeIn(start)),
                Ode = new() { Solver = Options.Solver, Threads = Options.Threads },
                Device = Device,
            },
            rng);
    }

    private Recipe Sparsifying(TrainingSet data) => Recipe(data).Continued(steps: 0.4, rate: 0.5);

    private Trained<Bank> Sparsify(Trained<Bank> dense, double threshold, TrainingSet data, Trainer trainer, Rng rng)
    {
        BankNetwork Thresholded(Rng own) =>
            Create(dense.Model, data, own, isNew: false, tuning => tuning with { Sparsity = threshold });
        var sparse = dense.Then(trainer.Train(Thresholded, data, Sparsifying(data), rng));
        return sparse with { Summary = sparse.Summary with { Sparsity = threshold } };
    }

    // Of equally good thresholds, the largest.
    private double CrossValidate(TrainingSet data, Trainer trainer, Rng rng)
    {
        double[] merits = new double[Thresholds.Length];
        foreach (var (train, validation) in data.Split(FoldCount, rng).TakeWhile(_ => !trainer.Cancelled))
        {
            var dense = TrainDense(train, trainer, rng);
            Rng[] streams = [.. Thresholds.Select(_ => rng.Fork())];
            Workers.For(Thresholds.Length, Options.Threads, i =>
            {
                try
                {
                    merits[i] += validation.TotalMerit(
                        Sparsify(dense, Thresholds[i], train, trainer, streams[i]).Model,
                        Options.Threads);
                }
                catch (BlowUpException)
                {
                    // Too much was cut for the equation to stay finite: this threshold scores nothing.
                }
            });
        }

        return Thresholds[Array.LastIndexOf(merits, merits.Max())];
    }
}
