using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>A model, and how its training went.</summary>
internal sealed record Trained<TModel>(TModel Model, TrainingSummary Summary)
    where TModel : IScorer
{
    /// <summary>The result of training further, with both stages in its summary.</summary>
    public Trained<TModel> Then(Trained<TModel> next) => next with
    {
        Summary = Summary with
        {
            Outcome = next.Summary.Outcome == TrainingOutcome.Completed ? Summary.Outcome : next.Summary.Outcome,
            Loss = next.Summary.Loss,
            UndoneSteps = Summary.UndoneSteps + next.Summary.UndoneSteps,
            Curve = [.. Summary.Curve, .. next.Summary.Curve],
        },
    };
}

/// <summary>The one trainer: several starts, the worst eliminated round by round.</summary>
internal sealed class Trainer(TrainingOptions options, ProgressMeter meter, CancellationToken cancellation)
{
    private readonly TimeBudget budget = new(options.TimeLimit);

    public CancellationToken Cancellation => cancellation;

    public bool Cancelled => cancellation.IsCancellationRequested;

    /// <summary>For work that is not counted in steps.</summary>
    public bool OutOfTime => budget.IsSpent;

    /// <summary>Announces steps to come, for the progress report and the time limit.</summary>
    public void Expect(long steps)
    {
        meter.Expect(steps);
        budget.Expect(steps);
    }

    /// <summary>One of those, for work that takes no optimiser steps.</summary>
    public void Step(double loss) => meter.Step(loss);

    /// <summary>
    /// With <paramref name="validation"/>, that decides between starts and when to stop; else the training loss does.
    /// </summary>
    public Trained<TModel> Train<TModel>(
        Func<Rng, INetwork<TModel>> createNetwork, TrainingSet data, Recipe recipe, Rng rng, TrainingSet? validation = null)
        where TModel : IScorer
    {
        using var serial = new SerialTorch();
        var gauge = new LossGauge(data, validation, options.Threads);
        List<TrainingStart<TModel>> starts = [];
        try
        {
            for (int i = 0; i < recipe.Starts; i++)
            {
                var own = rng.Fork();
                var network = createNetwork(own);
                double rate = recipe.LearningRates[i % recipe.LearningRates.Count];
                starts.Add(new(network, new BatchSampler(data, recipe, network.Device, own), gauge, rate, recipe.ClipNorm));
            }

            return Eliminate(starts, recipe, gauge);
        }
        finally
        {
            starts.ForEach(start => start.Dispose());
        }
    }

    private Trained<TModel> Eliminate<TModel>(List<TrainingStart<TModel>> starts, Recipe recipe, LossGauge gauge)
        where TModel : IScorer
    {
        (TrainingStart<TModel> Start, TModel Model, double Loss)[] ranking = [];
        int dropped = 0;
        foreach (var (count, steps) in recipe.Rounds())
        {
            TrainingStart<TModel>[] field =
                ranking.Length == 0 ? [.. starts] : [.. ranking.Take(count).Select(entry => entry.Start)];
            var results = new (TrainingStart<TModel> Start, TModel Model, double Loss)[field.Length];
            Workers.For(field.Length, options.Threads, i =>
            {
                field[i].Train(steps, budget.Claim(steps), meter, cancellation);
                var (model, loss) = field[i].Result(tryEarlier: Cancelled || recipe.TriesEarlierPoints);
                results[i] = (field[i], model, loss);
            });
            dropped += results.Count(result => double.IsInfinity(result.Loss));

            // The last round to run may not have matched the one before.
            bool last = count == 1 || Cancelled || results.All(result => double.IsInfinity(result.Loss));
            ranking = [.. (last ? results.Concat(ranking) : results).Where(r => double.IsFinite(r.Loss)).OrderBy(r => r.Loss)];
            if (last)
                break;
        }

        if (ranking is not [var winner, ..])
        {
            cancellation.ThrowIfCancellationRequested();
            throw new BlowUpException();
        }

        double trainingLoss = gauge.Validation is null ? winner.Loss : gauge.Training.Loss(winner.Model, options.Threads);
        bool outOfTime = starts.Exists(start => start.Outcome == TrainingOutcome.OutOfTime);
        return new(winner.Model, new TrainingSummary
        {
            Outcome = outOfTime ? TrainingOutcome.OutOfTime : winner.Start.Outcome,
            Loss = double.IsFinite(trainingLoss) ? trainingLoss : throw new BlowUpException(),
            LearningRate = winner.Start.LearningRate,
            DroppedStarts = dropped,
            UndoneSteps = winner.Start.UndoneSteps,
            Curve = [.. winner.Start.Curve],
        });
    }
}
