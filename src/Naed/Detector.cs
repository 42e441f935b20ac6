using Naed.Analysis;
using Naed.Basics;
using Naed.Dynamics;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A model of normal running, which scores each sample by how far it is from that.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Detector : TrainedModel
{
    internal Detector(FittedModel fitted, int? threads = null)
        : base(fitted, Data.TaskKind.Detection, threads)
    {
    }

    /// <summary>A score above it is an alarm.</summary>
    public double Threshold => Running.Threshold;

    /// <summary>The same for centred scores.</summary>
    public double CentredThreshold => Running.CentredThreshold;

    /// <summary>
    /// The share of false alarms that was asked for. <see cref="TrainedModel.Validation"/> has what held-out data gave.
    /// </summary>
    public double FalseAlarms => Running.FalseAlarms;

    /// <summary>The windows, stored states and relations of each channel.</summary>
    public TextTable Channels => DetectorSheet.Channels(Fitted);

    internal NormalRunning Running => (NormalRunning)Fitted.Learned;

    /// <summary>Learns normal running, and validates its threshold on the way.</summary>
    /// <param name="data">One recording or many. With labels, see <see cref="TrainingOptions.Normal"/>.</param>
    /// <param name="options"><see cref="TrainingOptions.Anomaly"/> is implied.</param>
    /// <param name="progress">Hears of the progress, on any thread.</param>
    /// <param name="cancellation">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The data or a setting cannot be used.</exception>
    public static new Detector Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (Detector)TrainedModel.Train(data, Checked(options), progress, cancellation);

    /// <inheritdoc cref="TrainedModel.Load(string, TermDictionary?)"/>
    public static Detector Load(string path) => new(ModelFile.Load(path, null));

    /// <inheritdoc cref="TrainedModel.Load(Stream, TermDictionary?)"/>
    public static Detector Load(Stream stream) => new(ModelFile.Load(stream, null));

    /// <summary>A detector that knows this normal data too. It needs none of the old data, and forgets nothing of it.</summary>
    /// <inheritdoc cref="Train"/>
    public Detector Extend(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(DetectorPlan.Fit(Given.NotNull(data), Fitted, Checked(options), progress, cancellation), Threads);

    /// <inheritdoc cref="TrainedModel.WithThreads"/>
    public new Detector WithThreads(int count) => (Detector)base.WithThreads(count);

    /// <summary>The score of each sample, from 0 upwards.</summary>
    /// <param name="series">A recording.</param>
    /// <param name="centred">
    /// Puts each score at the middle of what it describes, which takes later samples. Otherwise it is what a stream would give.
    /// </param>
    public IReadOnlyList<double> Predict(Series series, bool centred = false) =>
        Array.ConvertAll(Traces.Scores(Running, Fitted.Aligned(series), centred, Threads), score => (double)score);

    /// <summary>The scores above the threshold, merged into alarms that name their causes.</summary>
    /// <inheritdoc cref="Predict"/>
    public IReadOnlyList<Alarm> Alarms(Series series, bool centred = false)
    {
        series = Fitted.Aligned(series);
        if (centred)
            return [.. AlarmTracker.Centred(Fitted, series, Threads)];
        var (stream, alarms) = (OpenStream(), new List<Alarm>());
        for (int t = 0; t < series.Length; t++)
        {
            stream.Push(series.Times[t], series.Values.Slice(t * series.Channels, series.Channels));
            if (stream.Tracker.HasJustEnded || (t + 1 == series.Length && stream.Tracker.IsOpen))
                alarms.Add(stream.LatestAlarm!);
        }

        return [.. alarms];
    }

    /// <summary>Starts to watch a stream.</summary>
    public StreamingDetector OpenStream() => new(Fitted);

    /// <summary>Scores the alarms against the labels.</summary>
    /// <param name="data">With a label for each sample or series. Where only faults are labelled, the rest is normal.</param>
    /// <param name="centred">As for <see cref="Predict"/>.</param>
    /// <param name="normal">The label of normal running, in place of that of the training data.</param>
    public AlarmEvaluation Evaluate(SeriesSet data, bool centred = false, string? normal = null) =>
        AlarmEvaluation.Of(Fitted, Fitted.Aligned(data), Threads, centred, normal);

    /// <summary>What it watches in each channel.</summary>
    public override string DescribeDynamics(SeriesSet? data = null) => $"{Channels}";

    private static TrainingOptions Checked(TrainingOptions? options)
    {
        options = (options ?? new()) with { Anomaly = true };
        options.Validate();
        return options;
    }
}
