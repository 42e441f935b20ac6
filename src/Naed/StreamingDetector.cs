using Naed.Analysis;
using Naed.Dynamics;
using Naed.Front;
using Naed.Training;

namespace Naed;

/// <summary>
/// Scores samples as they arrive, as <see cref="Detector.Predict"/> would. It runs for ever in constant memory, allocates
/// nothing for a sample, needs no libtorch, and is for one thread at a time.
/// </summary>
public sealed class StreamingDetector
{
    private readonly DetectorState state;
    private readonly double interval, threshold;
    private readonly int channels;
    private double lastTime;

    internal StreamingDetector(FittedModel model)
    {
        var running = (NormalRunning)model.Learned;
        (state, Tracker) = (new(running), new(model));
        (interval, threshold, channels) = (running.Interval, running.Threshold, running.Clocks.Length);
    }

    /// <inheritdoc cref="StreamingClassifier.Samples"/>
    public long Samples { get; private set; }

    /// <summary>Whether the last score was above <see cref="Detector.Threshold"/>.</summary>
    public bool IsAlarm { get; private set; }

    /// <summary>
    /// The alarm that is going on, as far as it has come, or else the last; null if there was none. This allocates.
    /// </summary>
    public Alarm? LatestAlarm => Tracker.Latest;

    internal AlarmTracker Tracker { get; }

    /// <summary>Takes a sample that comes one typical interval of the training data after the last.</summary>
    /// <inheritdoc cref="Push(double, ReadOnlySpan{double})"/>
    public double Push(ReadOnlySpan<double> values) => Advance(Samples == 0 ? 0 : lastTime + interval, interval, values);

    /// <summary>Takes a sample with its time, and gives its score.</summary>
    /// <param name="time">In the unit of the training data, and later than the last.</param>
    /// <param name="values">One for each of <see cref="TrainedModel.ChannelNames"/>, with NaN for a gap.</param>
    /// <exception cref="InputException">The sample is refused, and the stream is as it was.</exception>
    public double Push(double time, ReadOnlySpan<double> values) =>
        Advance(time, SampleChecks.Elapsed(time, Samples == 0 ? null : lastTime), values);

    /// <summary>Forgets all samples, for the next recording.</summary>
    public void Reset()
    {
        state.Reset();
        Tracker.Reset();
        (Samples, IsAlarm) = (0, false);
    }

    private double Advance(double time, double span, ReadOnlySpan<double> values)
    {
        SampleChecks.Values(values, channels, "channel");
        float score = state.Take(span, values);
        Tracker.Take(time, score, state);
        (lastTime, Samples, IsAlarm) = (time, Samples + 1, score > threshold);
        return score;
    }
}
