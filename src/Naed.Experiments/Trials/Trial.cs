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
            var (classifier, metrics) = Measure(data, threads, cancellation);
            return record with { Outcome = classifier.Training.Outcome.ToString(), Metrics = metrics };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return record with { Error = error.Message.Split('\n')[0] };
        }
    }

    public override string ToString() =>
        Escape.Plain($"{Data.Name}, {Model.Name}{(Validated ? $" ({Model.Distinction(Settings)})" : "")}, seed {Seed}");

    private (Classifier, TrialMetrics) Measure(LoadedData data, int threads, CancellationToken cancellation)
    {
        ClassObjective.RequireLabels(data.Train);
        ClassObjective.RequireLabels(data.Test);
        var test = DataMatch.Aligned(data.Test, data.Train.ChannelNames);
        var (train, validation) = Validated && Settings.Folds == 0
            ? CrossValidation.Split(data.Train, folds: 1, Seed).Sides().Single()
            : (data.Train, null);
        var options = Settings.Options with { Seed = Seed, Threads = threads };
        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var classifier = Classifier.Train(train, options, null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        double fitted = clock.Elapsed.TotalSeconds;
        var onTest = classifier.WithThreads(threads).Evaluate(test);
        double predicted = clock.Elapsed.TotalSeconds - fitted;
        return (
            classifier,
            new TrialMetrics
            {
                TrainAccuracy = classifier.WithThreads(threads).Evaluate(train).Accuracy,
                ValidationAccuracy =
                    Settings.Folds > 0 ? Classifier.Validate(train, options, Settings.Folds, null, cancellation).Accuracy
                    : validation is null ? null
                    : classifier.WithThreads(threads).Evaluate(validation).Accuracy,
                TestAccuracy = onTest.Accuracy,
                TestBalancedAccuracy = onTest.BalancedAccuracy,
                TestLogLoss = onTest.LogLoss,
                Parameters = classifier.Parameters,
                NonzeroBeta = classifier.Fitted.Scorer.Equations?.NonzeroBeta,
                LearningRate = classifier.Training.LearningRate,
                Sparsity = classifier.Training.Sparsity,
                Steps = classifier.Training.Curve.Count * Recipe.StepsInWindow,
                FitSeconds = Math.Round(fitted, 3),
                PredictSeconds = Math.Round(predicted, 4),
            });
    }
}
