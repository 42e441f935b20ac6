using Naed.Basics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A model that gives one number for each series.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Regressor : TrainedModel
{
    internal Regressor(FittedModel fitted)
        : base(fitted.For(TaskKind.Regression))
    {
    }

    /// <summary>What it predicts.</summary>
    public string TargetName => Fitted.Objective.ScoreNames[0];

    /// <inheritdoc cref="Classifier.Train"/>
    public static Regressor Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(Scorecards.Fit(data, TaskKind.Regression, options ?? new(), progress, cancellation));

    /// <summary>Tells how well <see cref="Train"/> will do on new data, as <see cref="Classifier.Validate"/> does.</summary>
    public static NumberEvaluation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (NumberEvaluation)Scorecards.Validate(data, TaskKind.Regression, options ?? new(), folds, progress, cancellation);

    /// <inheritdoc cref="Classifier.Load(string, TermDictionary?)"/>
    public static Regressor Load(string path, TermDictionary? dictionary = null) => new(ModelFile.Load(path, dictionary));

    /// <inheritdoc cref="Classifier.Load(Stream, TermDictionary?)"/>
    public static Regressor Load(Stream stream, TermDictionary? dictionary = null) => new(ModelFile.Load(stream, dictionary));

    /// <summary>The number of each series, in the target's unit; NaN where the solution blew up.</summary>
    public IReadOnlyList<double> Predict(SeriesSet data) => PredictAligned(Fitted.Aligned(data));

    /// <summary>The number of one series.</summary>
    public double Predict(Series series) => PredictAligned([Fitted.Aligned(series)])[0];

    /// <summary>Scores the predictions against the data's targets.</summary>
    public NumberEvaluation Evaluate(SeriesSet data) => (NumberEvaluation)Scorecards.Of(Fitted, data, Environment.ProcessorCount);

    private double[] PredictAligned(IReadOnlyList<Series> data) =>
        Array.ConvertAll(Fitted.Scores(data, Environment.ProcessorCount), scores =>
            ((NumberObjective)Fitted.Objective).Decode(scores)[0]);
}
