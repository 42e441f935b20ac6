using Naed.Basics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>An equation that gives measured outputs at every sample, from the inputs alone.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Simulator : TrainedModel
{
    internal Simulator(FittedModel fitted)
        : base(fitted.For(TaskKind.Simulation))
    {
    }

    /// <summary>What it predicts.</summary>
    public IReadOnlyList<string> OutputNames => Fitted.Objective.ScoreNames;

    /// <inheritdoc cref="TrainingOptions.WarmUp"/>
    public int WarmUp => ((NumberObjective)Fitted.Objective).WarmUp;

    /// <inheritdoc cref="Classifier.Train"/>
    public static Simulator Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(Scorecards.Fit(data, TaskKind.Simulation, options ?? new(), progress, cancellation));

    /// <summary>Tells how well <see cref="Train"/> will do on new data, as <see cref="Classifier.Validate"/> does.</summary>
    public static NumberEvaluation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (NumberEvaluation)Scorecards.Validate(data, TaskKind.Simulation, options ?? new(), folds, progress, cancellation);

    /// <inheritdoc cref="Classifier.Load(string, TermDictionary?)"/>
    public static Simulator Load(string path) => new(ModelFile.Load(path, null));

    /// <inheritdoc cref="Classifier.Load(Stream, TermDictionary?)"/>
    public static Simulator Load(Stream stream) => new(ModelFile.Load(stream, null));

    /// <summary>Simulates freely, which is also the forecast under a planned input.</summary>
    /// <param name="series">
    /// The inputs. Outputs within the warm-up tell the initial state; without any, it starts at rest.
    /// </param>
    /// <param name="warmUp">In place of <see cref="WarmUp"/>.</param>
    /// <returns>For each of <see cref="OutputNames"/>, its value at each sample; NaN from where the solution blew up.</returns>
    public IReadOnlyList<double[]> Predict(Series series, int? warmUp = null)
    {
        double[] outputs = SampleAnswers.Outputs(Fitted, Fitted.Aligned(series), warmUp);
        return [.. OutputNames.Select((_, k) => outputs.Where((_, i) => i % OutputNames.Count == k).ToArray())];
    }

    /// <summary>Scores a free run through each recording against what was measured after the warm-up.</summary>
    public NumberEvaluation Evaluate(SeriesSet data, int? warmUp = null) =>
        (NumberEvaluation)Scorecards.Of(Fitted, data, Environment.ProcessorCount, warmUp);
}
