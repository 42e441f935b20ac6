using Naed.Basics;
using Naed.Data;

namespace Naed.Front;

/// <summary>The score and the alarm of each sample, or the alarms with their causes.</summary>
internal sealed class AlarmRows(Detector model, PredictionOptions options, TextWriter output) : SampleRows(model, output)
{
    private readonly StreamingDetector stream = model.OpenStream();

    protected override IEnumerable<string> Header =>
        options.Spans ? ["start", "end", "score", "channels", "kind", "time_scale", "cause"] : ["time", "score", "alarm"];

    protected override bool CanStream => !options.Centred;

    protected override void WriteWhole(Series series)
    {
        foreach (var alarm in options.Spans ? model.Alarms(series, options.Centred) : [])
            Write(alarm);
        foreach (var (t, score) in (options.Spans ? [] : model.Predict(series, options.Centred)).Index())
            Write(series.Times[t], score);
    }

    protected override void Push(FedSample sample)
    {
        double score = stream.Push(sample.Time, sample.Values);
        if (!options.Spans)
            Write(sample.Time, score);
        else if (stream.Tracker.HasJustEnded)
            Write(stream.LatestAlarm!);
    }

    protected override void End()
    {
        if (options.Spans && stream.Tracker.IsOpen)
            Write(stream.LatestAlarm!);
        stream.Reset();
    }

    // Every digit of single precision, so that scores keep their order.
    private static string Score(double score) => ((float)score).ToString(System.Globalization.CultureInfo.InvariantCulture);

    private void Write(double time, double score) =>
        Row(time, Score(score), score > model.Running.ThresholdFor(options.Centred) ? "1" : "0");

    private void Write(Alarm alarm)
    {
        var main = alarm.Causes[0];
        Row(alarm.Start, Csv.Number(alarm.End), Score(alarm.Score), Csv.Text(string.Join(", ", alarm.Channels)),
            $"{main.Kind}".ToLowerInvariant(),
            Digits.Significant(main.TimeScale, 6), Csv.Text(alarm.Why));
    }
}
