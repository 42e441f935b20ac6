using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>An equation that gives measured outputs at every sample, from the inputs alone.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Simulator : TrainedModel
{
    internal Simulator(FittedModel fitted, int? threads = null)
        : base(fitted, TaskKind.Simulation, threads)
    {
    }

    /// <summary>What it predicts.</summary>
    public IReadOnlyList<string> OutputNames => Fitted.Objective.ScoreNames;

    /// <inheritdoc cref="TrainingOptions.WarmUp"/>
    public int WarmUp => ((NumberObjective)Fitted.Objective).WarmUp;

    /// <summary>
    /// The best of the systems that this one was chosen from, the least error first; empty if there was no choice.
    /// </summary>
    public IReadOnlyList<SimulationCandidate> Candidates => [.. (Fitted.Scorer as OutputModel)?.Candidates ?? []];

    /// <summary>
    /// The length of the short predictions that it was fitted and judged on, in the data's time, where no free run follows the
    /// system; else null.
    /// </summary>
    public double? Horizon => (Fitted.Scorer as OutputModel)?.Horizon / Fitted.Preprocessing.TimeScale;

    /// <inheritdoc cref="TrainedModel.Train"/>
    public static new Simulator Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (Simulator)TrainedModel.Train(data.For(TaskKind.Simulation), options, progress, cancellation);

    /// <inheritdoc cref="TrainedModel.Validate"/>
    /// <returns>The held-out scores, whose <see cref="Scorecard.Validation"/> has the interval.</returns>
    public static new NumberEvaluation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (NumberEvaluation)TrainedModel.Validate(data.For(TaskKind.Simulation), options, folds, progress, cancellation).Scores;

    /// <inheritdoc cref="TrainedModel.Load(string, TermDictionary?)"/>
    public static Simulator Load(string path) => new(ModelFile.Load(path, null));

    /// <inheritdoc cref="TrainedModel.Load(Stream, TermDictionary?)"/>
    public static Simulator Load(Stream stream) => new(ModelFile.Load(stream, null));

    /// <inheritdoc cref="TrainedModel.WithThreads"/>
    public new Simulator WithThreads(int count) => (Simulator)base.WithThreads(count);

    /// <inheritdoc cref="TrainedModel.WithValidation"/>
    public new Simulator WithValidation(Validation validation) => (Simulator)base.WithValidation(validation);

    /// <summary>The fixed points as text, and the poles and static gains at the working point.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public override string DescribeDynamics(SeriesSet? data = null) =>
        $"{base.DescribeDynamics(data)}\n{new WorkingPoint(Equations)}";

    /// <summary>Simulates freely, which is also the forecast under a planned input.</summary>
    /// <param name="series">
    /// The inputs. Outputs within the warm-up tell the initial state. Without a warm-up it starts at rest, unless the first
    /// measured output shows that the system was not.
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
        (NumberEvaluation)Scoring.Of(Fitted, Given.NotNull(data), Threads, warmUp);
}
