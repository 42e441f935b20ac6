using Naed.Basics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A model that gives one number for each series.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Regressor : TrainedModel
{
    internal Regressor(FittedModel fitted, int? threads = null)
        : base(fitted, TaskKind.Regression, threads)
    {
    }

    /// <summary>What it predicts.</summary>
    public string TargetName => Fitted.Objective.ScoreNames[0];

    /// <inheritdoc cref="TrainedModel.Train"/>
    public static new Regressor Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (Regressor)TrainedModel.Train(data.For(TaskKind.Regression), options, progress, cancellation);

    /// <inheritdoc cref="TrainedModel.Validate"/>
    /// <returns>The held-out scores, whose <see cref="Scorecard.Validation"/> has the interval.</returns>
    public static new NumberEvaluation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (NumberEvaluation)TrainedModel.Validate(data.For(TaskKind.Regression), options, folds, progress, cancellation).Scores;

    /// <inheritdoc cref="TrainedModel.Load(string, TermDictionary?)"/>
    public static new Regressor Load(string path, TermDictionary? dictionary = null) => new(ModelFile.Load(path, dictionary));

    /// <inheritdoc cref="TrainedModel.Load(Stream, TermDictionary?)"/>
    public static new Regressor Load(Stream stream, TermDictionary? dictionary = null) => new(ModelFile.Load(stream, dictionary));

    /// <inheritdoc cref="TrainedModel.WithThreads"/>
    public new Regressor WithThreads(int count) => (Regressor)base.WithThreads(count);

    /// <inheritdoc cref="TrainedModel.WithValidation"/>
    public new Regressor WithValidation(Validation validation) => (Regressor)base.WithValidation(validation);

    /// <summary>The number of each series, in the target's unit; NaN where the solution blew up.</summary>
    public IReadOnlyList<double> Predict(SeriesSet data) => PredictAligned(Fitted.Aligned(data));

    /// <summary>The number of one series.</summary>
    public double Predict(Series series) => PredictAligned([Fitted.Aligned(series)])[0];

    /// <inheritdoc cref="TrainedModel.Evaluate"/>
    public new NumberEvaluation Evaluate(SeriesSet data) => (NumberEvaluation)base.Evaluate(data);

    private double[] PredictAligned(IReadOnlyList<Series> data) =>
        Array.ConvertAll(Fitted.Scores(data, Threads), scores => ((NumberObjective)Fitted.Objective).Decode(scores)[0]);
}
