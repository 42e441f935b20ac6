using System.Diagnostics;
using Naed.Basics;
using Naed.Data;
using Naed.Training;

namespace Naed.Experiments;

/// <summary>One model, at one setting, on one data set, with one seed.</summary>
internal sealed record Trial(DataEntry Data, ModelEntry Model, Settings Settings, int Seed)
{
    /// <summary>Whether validation chooses among the points of a grid: on a fifth of the training data, or by folds.</summary>
    public bool Validated => Model.Grid.Count > 1;

    /// <summary>Every trial of a config, in an order that depends on nothing else.</summary>
    public static IReadOnlyList<Trial> Of(Config config) =>
    [
        .. from data in config.Data
           from model in data.Models
           from settings in model.Grid
           from seed in model.Seeds
           select new Trial(data, model, settings, seed),
    ];

    /// <summary>Trains and scores. A failure becomes a record too; cancellation leaves none.</summary>
    public TrialRecord Run(LoadedData data, int threads, CancellationToken cancellation)
    {
        var record = new TrialRecord
        {
            Data = Data.Name,
            DataHash = data.Hash,
            Settings = Settings.Written,
            Seed = Seed,
            Outcome = TrialRecord.Failed,
            Machine = Machine.This with { Threads = threads },
        };
        try
        {
            var (model, metrics) = Measure(data, threads, cancellation);
            return record with { Outcome = model.Summary.Outcome.ToString(), Metrics = metrics };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return record with { Error = error.Message.Split('\n')[0] };
        }
    }

    public override string ToString() =>
        Escape.Plain($"{Data.Name}, {Model.Name}{(Validated ? $" ({Model.Distinction(Settings)})" : "")}, seed {Seed}");

    private static TrialMetrics WithFigures(TrialMetrics metrics, IScorecard train, IScorecard? validation, IScorecard test)
    {
        if (!double.IsFinite(test.Figures[0].Value) || !double.IsFinite(validation?.Figures[0].Value ?? 0))
            throw new InputException("The solution blew up on data that the model had not seen.");
        (string Name, IScorecard? Card)[] parts = [("train", train), ("validation", validation), ("test", test)];
        var figures = parts.SelectMany(part => (part.Card?.Figures ?? []).Select(own => ($"{part.Name}_{own.Key}", own.Value)));
        var samples = (test as SampleEvaluation)?.Samples;
        figures = figures.Concat(samples?.Labels.Zip(samples.F1, (label, f1) => ($"test_f1 {label}", f1)) ?? []);
        return metrics with
        {
            Figures = figures.Where(figure => double.IsFinite(figure.Item2)).ToDictionary(),
            TrainAccuracy = (train as SampleEvaluation)?.Samples.Accuracy,
            ValidationAccuracy = (validation as SampleEvaluation)?.Samples.Accuracy,
            TestAccuracy = samples?.Accuracy,
        };
    }

    private (FittedModel, TrialMetrics) Measure(LoadedData data, int threads, CancellationToken cancellation)
    {
        var task = data.Train.Task;
        Tasks.Require(data.Train, task);
        Tasks.Require(data.Test, task);
        var test = DataMatch.Aligned(data.Test, data.Train.ChannelNames);
        (SeriesSet train, SeriesSet? held) =
            Validated && Settings.Folds == 0 ? Scorecards.Split(data.Train, folds: 1, Seed).Sides[0] : (data.Train, null!);
        var options = Settings.Options with { Seed = Seed, Threads = threads };

        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var classifier =
            task == TaskKind.Classification ? Classifier.Train(train, options, null, cancellation).WithThreads(threads) : null;
        var model = classifier?.Fitted ?? Scorecards.Fit(train, task, options, null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        double fitted = clock.Elapsed.TotalSeconds;
        var (onTest, card) = (classifier?.Evaluate(test), classifier is null ? Scorecards.Of(model, test, threads) : null);
        var metrics = new TrialMetrics
        {
            PredictSeconds = Math.Round(clock.Elapsed.TotalSeconds - fitted, 4),
            Parameters = model.Scorer.Parameters,
            NonzeroBeta = model.Scorer.Equations?.NonzeroBeta,
            LearningRate = model.Summary.LearningRate,
            Sparsity = model.Summary.Sparsity,
            Steps = model.Summary.Curve.Count * Recipe.StepsInWindow,
            FitSeconds = Math.Round(fitted, 3),
        };
        if (classifier is null)
        {
            var validation = Settings.Folds > 0 ? Scorecards.Validate(train, task, options, Settings.Folds, null, cancellation)
                : held is null ? null
                : Scorecards.Of(model, held, threads, Scorecards.WarmUpFor(model, held));
            return (
                model,
                WithFigures(metrics, Scorecards.Of(model, train, threads, Scorecards.WarmUpFor(model, train)), validation, card!)
            );
        }

        return (
            model,
            metrics with
            {
                TrainAccuracy = classifier.Evaluate(train).Accuracy,
                ValidationAccuracy =
                    Settings.Folds > 0 ? Classifier.Validate(train, options, Settings.Folds, null, cancellation).Accuracy
                    : held is null ? null
                    : classifier.Evaluate(held).Accuracy,
                TestAccuracy = onTest!.Accuracy,
                TestBalancedAccuracy = onTest.BalancedAccuracy,
                TestLogLoss = onTest.LogLoss,
            });
    }
}
