using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Dynamics;
using Naed.Training;

namespace Naed;

/// <summary>
/// How a <see cref="Detector"/> did. Each sample counts for itself: one hit does not earn an event's other samples.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class AlarmEvaluation : Scorecard
{
    internal AlarmEvaluation(AlarmCounts counts, IReadOnlyList<double> delays, double averagePrecision,
        IEnumerable<string> warnings)
        : base(warnings)
    {
        double[] found = [.. delays.Where(double.IsFinite)];
        (Counts, Events, EventsFound, Delay, AveragePrecision) =
            (counts, delays.Count, found.Length, found.Median(), averagePrecision);
    }

    /// <summary>The share of the normal samples that raised an alarm.</summary>
    public double FalseAlarms => (double)Counts.False / Counts.Normal;

    /// <summary>The alarms, merged into spans, that touch no event.</summary>
    public long FalseSpans => Counts.FalseSpans;

    /// <summary>The share of the normal samples that raised one of those. Other false alarms linger around a fault.</summary>
    public double FalseAlarmsApart => (double)Counts.Apart / Counts.Normal;

    /// <summary>The runs of samples that are labelled as faults.</summary>
    public int Events { get; }

    /// <summary>Those with an alarm while they lasted.</summary>
    public int EventsFound { get; }

    /// <summary>
    /// The median time from the start of such an event to its first alarm, in the data's unit; NaN if there is none.
    /// </summary>
    public double Delay { get; }

    /// <summary>The share of the samples with an alarm that are faults.</summary>
    public double Precision => (double)Counts.Hits / (Counts.Hits + Counts.False);

    /// <summary>The share of the faults' samples that have an alarm.</summary>
    public double Recall => (double)Counts.Hits / Counts.Faults;

    /// <summary>The harmonic mean of those two.</summary>
    public double F1 => Counts.Faults == 0 ? double.NaN : 2.0 * Counts.Hits / (Counts.Hits + Counts.False + Counts.Faults);

    /// <summary>The area under precision against recall, which judges the scores whatever the threshold.</summary>
    public double AveragePrecision { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<(string Name, double Value)> Figures =>
    [
        ("false_alarms", FalseAlarms), ("false_spans", FalseSpans), ("false_alarms_apart", FalseAlarmsApart),
        ("events", Events), ("events_found", EventsFound),
        ("delay", Delay), ("precision", Precision), ("recall", Recall), ("f1", F1), ("average_precision", AveragePrecision),
    ];

    /// <inheritdoc/>
    public override TextTable Table => new(
        ["samples", "count", "with an alarm", "share"],
        from row in new[] { (Name: "normal", All: Counts.Normal, Alarms: Counts.False),
            (Name: "faults", All: Counts.Faults, Alarms: Counts.Hits) }
        where row.All > 0
        select new[] { row.Name, $"{row.All}", $"{row.Alarms}", Digits.Fixed((double)row.Alarms / row.All) });

    internal AlarmCounts Counts { get; }

    internal double Accuracy => (double)(Counts.Normal - Counts.False + Counts.Hits) / (Counts.Normal + Counts.Faults);

    /// <summary>Alarms at random hit normal samples as often as faults.</summary>
    internal override double Chance => Recall;

    internal override double Skill => Recall - FalseAlarms;

    internal override string Summary => string.Join("; ", new[]
    {
        Events == 0 ? "" : $"finds {EventsFound} of {Wording.Count(Events, "event")}" +
            (EventsFound == 0 ? "" : $", with a median delay of {Digits.Significant(Delay)}"),
        Counts.Normal == 0 ? "" : $"false alarms on {Digits.Fixed(FalseAlarms)} of the normal samples, " +
            (Events == 0 ? "" : $"and on {Digits.Fixed(FalseAlarmsApart)} away from any event, ") +
            $"in {Wording.Count(FalseSpans, "span")}",
        Events == 0 ? "" : $"F1 {Digits.Fixed(F1)} over samples",
    }.Where(part => part != ""));

    internal static AlarmEvaluation Of(FittedModel model, SeriesSet data, int threads, bool centred, string? normal)
    {
        var running = (NormalRunning)model.Learned;
        if (data.Labels.Count == 0)
        {
            throw new InputException(
                $"{data.Source}: has no labels, so true alarms cannot be told from false ones. Give them with " +
                "ReadOptions.LabelColumn or ReadOptions.LabelFile, or only predict.");
        }

        var label = NormalLabel.Of(data, normal, running.Label);
        var (counts, delays, ranked) = (default(AlarmCounts), new List<double>(), new List<(float Score, bool IsFault)>());
        foreach (var (series, verdicts) in data.Zip(label.Verdicts(data)))
        {
            float[] scores = Traces.Scores(running, series, centred, threads);
            bool[] alarms = Array.ConvertAll(scores, score => score > running.ThresholdFor(centred));
            counts = counts.Plus(AlarmCounts.Of(verdicts, alarms));
            ranked.AddRange(
                scores.Zip(verdicts).Where(own => own.Second is not null).Select(own => (own.First, own.Second == false)));
            delays.AddRange(
                from span in Data.LabelSpan.Runs(series.Length, t => verdicts[t] == false ? "fault" : null)
                let first = Array.IndexOf(alarms, true, span.Start, span.Count)
                select first < 0 ? double.NaN : series.Times[first] - series.Times[span.Start]);
        }

        string?[] warnings =
        [
            label.Warning,
            normal is null || data.Labels.Any(own => Data.LabelText.Same(own, normal)) ? null
                : $"{data.Source}: has no label {Wording.Quote(normal)}, so all of {Wording.List(data.Labels)} count as faults.",
            .. Data.DataMatch.Warnings(data, model.Preprocessing),
        ];
        return new(counts, delays, AveragePrecisionOf(ranked),
            warnings.OfType<string>())
        { TrainedShare = model.TrainedOn?.ShareOf(data) };
    }

    // Equal scores enter together.
    private static double AveragePrecisionOf(List<(float Score, bool IsFault)> samples)
    {
        samples.Sort((a, b) => b.Score.CompareTo(a.Score));
        double area = 0, hits = 0, counted = 0;
        for (int i = 0; i < samples.Count; i++)
        {
            hits += samples[i].IsFault ? 1 : 0;
            if (i + 1 == samples.Count || samples[i + 1].Score != samples[i].Score)
                (area, counted) = (area + ((hits - counted) * hits / (i + 1)), hits);
        }

        return area / hits;
    }
}
