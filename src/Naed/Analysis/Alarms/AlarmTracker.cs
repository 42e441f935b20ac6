using Naed.Dynamics;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>
/// Merges a stream's scores into alarms, and keeps the evidence of the latest. It allocates nothing for a sample.
/// </summary>
internal sealed class AlarmTracker(FittedModel model)
{
    private readonly AlarmEvidence evidence = new(model, centred: false);
    private readonly double threshold = ((NormalRunning)model.Learned).Threshold;
    private double start, end, peak;
    private long quiet = AlarmCounts.QuietToEnd + 1;

    /// <summary>Whether the latest alarm may yet go on.</summary>
    public bool IsOpen => quiet < AlarmCounts.QuietToEnd;

    /// <summary>Whether it ended with the last sample.</summary>
    public bool HasJustEnded => quiet == AlarmCounts.QuietToEnd;

    public Alarm? Latest => peak > 0 ? evidence.ToAlarm(start, end, peak) : null;

    /// <summary>The alarms of a finished recording, by its centred scores.</summary>
    public static List<Alarm> Centred(FittedModel model, Series series, int threads)
    {
        var running = (NormalRunning)model.Learned;
        float[] scores = Traces.Scores(running, series, centred: true, threads);
        bool[] raised = Array.ConvertAll(scores, score => score > running.CentredThreshold);
        var spans = AlarmCounts.Spans(raised).Select(
            span => (First: span.Start.Value, End: span.End.Value, Evidence: new AlarmEvidence(model, centred: true))).ToList();
        var traces = spans.Count == 0 ? [] : new Traces(running, [series]).Centred(threads);
        foreach (var (i, ((_, indicator), averages)) in running.Indicators.Zip(traces).Index())
        {
            foreach (var (first, end, evidence) in spans)
            {
                foreach (int t in Enumerable.Range(first, end - first).Where(t => raised[t]))
                    evidence.Add(i, averages[t], indicator.Strength(averages[t], centred: true));
            }
        }

        return spans.ConvertAll(span =>
            span.Evidence.ToAlarm(series.Times[span.First], series.Times[span.End - 1], scores[span.First..span.End].Max()));
    }

    public void Reset() => (peak, quiet) = (0, AlarmCounts.QuietToEnd + 1);

    public void Take(double time, float score, DetectorState state)
    {
        if (score <= threshold)
        {
            quiet++;
            return;
        }

        if (!IsOpen)
        {
            (start, peak) = (time, 0);
            evidence.Reset();
        }

        (end, peak, quiet) = (time, Math.Max(peak, score), 0);
        for (int i = 0; i < state.Strengths.Length; i++)
            evidence.Add(i, state.Averages[i], state.Strengths[i]);
    }
}
