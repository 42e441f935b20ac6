namespace Naed;

/// <summary>The one trainer: several starts, the worst eliminated round by round by their training loss.</summary>
internal sealed record Trainer(int Threads, ProgressMeter Meter, CancellationToken Cancellation)
{
    public (IFittedModel Model, TrainingSummary Summary) Train(Func<Rng, Network> createNetwork, TrainingSet data, Recipe recipe, Rng rng)
    {
        using var serial = new SerialTorch();
        List<Run> runs = [];
        try
        {
            for (int start = 0; start < recipe.Starts; start++)
            {
                var own = rng.Fork();
                runs.Add(new Run(createNetwork(own), data, recipe, own));
            }

            return Eliminate(runs, recipe);
        }
        finally
        {
            runs.ForEach(run => run.Dispose());
        }
    }

    private (IFittedModel Model, TrainingSummary Summary) Eliminate(List<Run> runs, Recipe recipe)
    {
        (Run Run, IFittedModel Model, double Loss)[] ranking = [];
        int dropped = 0;
        bool cancelled = false;
        foreach (var (starts, steps) in recipe.Rounds())
        {
            Run[] field = ranking.Length == 0 ? [.. runs] : [.. ranking.Take(starts).Select(entry => entry.Run)];
            var results = new (Run Run, IFittedModel Model, double Loss)[field.Length];
            Workers.For(field.Length, Threads, i =>
            {
                field[i].Train(steps, Meter.Step, Cancellation);
                var (model, loss) = field[i].Result(tryEarlier: Cancellation.IsCancellationRequested || field[i].GaveUp, Threads);
                results[i] = (field[i], model, loss);
            });

            dropped += results.Count(result => double.IsInfinity(result.Loss));
            cancelled = Cancellation.IsCancellationRequested;

            // A round that was cut short, or in which all blew up, may not have matched the one before.
            var candidates = cancelled || results.All(result => double.IsInfinity(result.Loss)) ? results.Concat(ranking) : results;
            ranking = [.. candidates.Where(result => double.IsFinite(result.Loss)).OrderBy(result => result.Loss)];
            if (cancelled || ranking.Length == 0)
                break;
        }

        if (ranking.Length == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            throw new BlowUpException();
        }

        var winner = ranking[0];
        return (winner.Model, new TrainingSummary
        {
            Outcome = cancelled ? TrainingOutcome.Cancelled : winner.Run.GaveUp ? TrainingOutcome.BlewUp : TrainingOutcome.Completed,
            Loss = winner.Loss,
            DroppedStarts = dropped,
            UndoneSteps = winner.Run.UndoneSteps,
            Curve = [.. winner.Run.Curve.Select(loss => (float)loss)],
            Pruning = [],
        });
    }
}
