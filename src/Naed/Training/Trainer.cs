namespace Naed;

/// <summary>The one trainer: several starts, the worst eliminated round by round.</summary>
internal sealed class Trainer(TrainingOptions options, ProgressMeter meter, CancellationToken cancellation)
{
    private readonly TimeBudget budget = new(options.TimeLimit);

    public CancellationToken Cancellation => cancellation;

    public bool Cancelled => cancellation.IsCancellationRequested;

    /// <summary>Announces steps to come, for the progress report and the time limit.</summary>
    public void Expect(long steps)
    {
        meter.Expect(steps);
        budget.Expect(steps);
    }

    /// <summary>
    /// With <paramref name="validation"/>, that decides between starts and when to stop; else the training loss does.
    /// </summary>
    public Fit Train(Func<Rng, INetwork> createNetwork, TrainingSet data, Recipe recipe, Rng rng, TrainingSet? validation = null)
    {
        using var serial = new SerialTorch();
        var judge = new Judge(data, validation, options.Threads);
        List<Run> runs = [];
        try
        {
            for (int start = 0; start < recipe.Starts; start++)
            {
                var own = rng.Fork();
                var batches = new BatchSampler(data, recipe, Devices.Find(options.Device), own);
                runs.Add(
                    new(
                        createNetwork(own),
                        batches,
                        judge,
                        recipe.LearningRates[start % recipe.LearningRates.Count],
                        recipe.ClipNorm));
            }

            return Eliminate(runs, recipe, judge);
        }
        finally
        {
            runs.ForEach(run => run.Dispose());
        }
    }

    private Fit Eliminate(List<Run> runs, Recipe recipe, Judge judge)
    {
        (Run Run, IFittedModel Model, double Loss)[] ranking = [];
        int dropped = 0;
        bool cancelled = false;
        foreach (var (starts, steps) in recipe.Rounds())
        {
            Run[] field = ranking.Length == 0 ? [.. runs] : [.. ranking.Take(starts).Select(entry => entry.Run)];
            var results = new (Run Run, IFittedModel Model, double Loss)[field.Length];
            Workers.For(field.Length, options.Threads, i =>
            {
                field[i].Train(steps, budget.Claim(steps), meter, cancellation);

                // On augmented batches the window's loss is too noisy to pick a point by.
                var (model, loss) = field[i].Result(tryEarlier: Cancelled || recipe.Augmentation is null);
                results[i] = (field[i], model, loss);
            });

            dropped += results.Count(result => double.IsInfinity(result.Loss));
            cancelled = Cancelled;

            // The last round to run may not have matched the one before.
            bool last = starts == 1 || cancelled || results.All(result => double.IsInfinity(result.Loss));
            ranking = [.. (last ? results.Concat(ranking) : results).Where(r => double.IsFinite(r.Loss)).OrderBy(r => r.Loss)];
            if (last)
                break;
        }

        if (ranking.Length == 0)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new BlowUpException();
        }

        var winner = ranking[0];
        double trainingLoss = judge.Validation is null ? winner.Loss : judge.Training.Loss(winner.Model, options.Threads);
        return new(winner.Model, new TrainingSummary
        {
            Outcome = cancelled ? TrainingOutcome.Cancelled
                : runs.Any(run => run.Outcome == TrainingOutcome.OutOfTime) ? TrainingOutcome.OutOfTime : winner.Run.Outcome,
            Loss = double.IsFinite(trainingLoss) ? trainingLoss : throw new BlowUpException(),
            LearningRate = winner.Run.LearningRate,
            DroppedStarts = dropped,
            UndoneSteps = winner.Run.UndoneSteps,
            Curve = [.. winner.Run.Curve],
        });
    }
}
