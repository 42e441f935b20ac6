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
            return record with { Outcome = model.Training.Outcome.ToString(), Metrics = metrics };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return record with { Error = error.Message.Split('\n')[0] };
        }
    }

    public override string ToString() =>
        Escape.Plain($"{Data.Name}, {Model.Name}{(Validated ? $" ({Model.Distinction(Settings)})" : "")}, seed {Seed}");

    private static double? Accuracy(Scorecard? card) => card switch
    {
        null or NumberEvaluation => null,
        AlarmEvaluation alarms => alarms.Accuracy,
        _ => card.Figures[0].Value,
    };

    private static Dictionary<string, double> Figures(Scorecard? train, Scorecard? validation, Scorecard test)
    {
        if ((test is not AlarmEvaluation && !double.IsFinite(test.Figures[0].Value))
            || !double.IsFinite(validation?.Figures[0].Value ?? 0))
        {
            throw new InputException("The solution blew up on data that the model had not seen.");
        }

        (string Name, Scorecard? Card)[] parts = [("train", train), ("validation", validation), ("test", test)];
        var figures = parts.SelectMany(part => (part.Card?.Figures ?? []).Select(own => ($"{part.Name}_{own.Name}", own.Value)));
        var samples = (test as SampleEvaluation)?.Samples;
        figures = figures.Concat(samples?.Labels.Zip(samples.F1, (label, f1) => ($"test_f1 {label}", f1)) ?? []);
        return figures.Where(figure => double.IsFinite(figure.Item2)).ToDictionary();
    }

    private (TrainedModel, TrialMetrics) Measure(LoadedData data, int threads, CancellationToken cancellation)
    {
        bool detects = Settings.Options.Anomaly;
        var test = DataMatch.Aligned(detects ? data.Test : data.Test.For(data.Train.For(data.Train.Task).Task),
            data.Train.ChannelNames);
        (SeriesSet train, SeriesSet? held) = Validated && Settings.Folds == 0
            ? data.Train.Split(1, Seed)[0]
            : (data.Train, null!);
        var options = Settings.Options with { Seed = Seed, Threads = threads };
        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var model = TrainedModel.Train(train, options, null, cancellation).WithThreads(threads);
        cancellation.ThrowIfCancellationRequested();
        double fitted = clock.Elapsed.TotalSeconds;
        var onTest = model.Evaluate(test);
        double predicted = clock.Elapsed.TotalSeconds - fitted;

        Scorecard OfPart(SeriesSet part) =>
            Scoring.Of(model.Fitted, part, threads, Scoring.WarmUpOfStretches(model.Fitted, part));
        var (onTrain, ofSeries) = (detects ? null : OfPart(train), onTest as Evaluation);
        var validation = Settings.Folds > 0 ? TrainedModel.Validate(train, options, Settings.Folds, null, cancellation).Scores
            : held is null ? model.Validation?.Scores
            : OfPart(held);
        return (model, new()
        {
            TrainAccuracy = Accuracy(onTrain),
            ValidationAccuracy = Accuracy(validation),
            TestAccuracy = Accuracy(onTest),
            TestBalancedAccuracy = ofSeries?.BalancedAccuracy,
            TestLogLoss = ofSeries?.LogLoss,
            Figures = ofSeries is null ? Figures(onTrain, validation, onTest) : null,
            Parameters = model.Parameters,
            NonzeroBeta = model.Fitted.Learned.NonzeroBeta,
            LearningRate = model.Training.LearningRate,
            Sparsity = model.Training.Sparsity,
            Steps = model.Training.Curve.Count * Recipe.StepsInWindow,
            FitSeconds = Math.Round(fitted, 3),
            PredictSeconds = Math.Round(predicted, 4),
        });
    }
}
