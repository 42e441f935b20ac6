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
    public IReadOnlyList<SimulationCandidate> Candidates => [.. (Fitted.Learned as OutputModel)?.Candidates ?? []];

    /// <summary>
    /// The length of the short predictions that it was fitted and judged on, in the data's time, where no free run follows the
    /// system; else null.
    /// </summary>
    public double? Horizon => (Fitted.Learned as OutputModel)?.Horizon / Fitted.Preprocessing.TimeScale;

    /// <summary>The standard deviation of each output's sensor, as the training data suggests it.</summary>
    /// <exception cref="InputException">The model is a baseline, or its file is of format 2.</exception>
    public IReadOnlyList<double> OutputNoise =>
        [.. FilterPass.FilterOf(Fitted).Noise.Measurement.Zip(((NumberObjective)Fitted.Objective).Scalings, (variance, own) =>
            own.Scale * Math.Sqrt(variance))];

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

    /// <summary>Estimates each sample from the measured outputs up to it, by a Kalman filter on the equation.</summary>
    /// <param name="series">The inputs and the outputs. Where outputs are missing it runs on, in a band that widens.</param>
    /// <exception cref="InputException">The model is a baseline, or its file is of format 2.</exception>
    public Estimates Filter(Series series) => new FilterPass(Fitted, Fitted.Aligned(series)).Ahead(0);

    /// <summary>The same from the later outputs too, which is better for a finished recording.</summary>
    /// <inheritdoc cref="Filter"/>
    public Estimates Smooth(Series series) => new FilterPass(Fitted, Fitted.Aligned(series)).Smoothed();

    /// <summary>Each sample as it was foretold so many samples earlier: from the outputs until then, and all inputs.</summary>
    /// <inheritdoc cref="Filter"/>
    public Estimates Forecast(Series series, int horizon) =>
        new FilterPass(Fitted, Fitted.Aligned(series)).Ahead(Checked(horizon));

    /// <summary>Starts to filter a stream.</summary>
    /// <inheritdoc cref="Filter" path="/exception"/>
    public StreamingFilter OpenStream() => new(Fitted);

    /// <summary>Scores <see cref="Forecast"/> after the warm-up, beside holding the last value that was known.</summary>
    public NumberEvaluation EvaluateForecast(SeriesSet data, int horizon, int? warmUp = null) =>
        (NumberEvaluation)Scoring.Of(Fitted, Given.NotNull(data), Threads, warmUp, Checked(horizon));

    /// <summary>Scores a free run through each recording against what was measured after the warm-up.</summary>
    public NumberEvaluation Evaluate(SeriesSet data, int? warmUp = null) =>
        (NumberEvaluation)Scoring.Of(Fitted, Given.NotNull(data), Threads, warmUp);

    internal static int Checked(int horizon) => horizon >= 1
        ? horizon
        : throw new InputException($"The horizon is {horizon}, but must be at least 1 sample.");
}
