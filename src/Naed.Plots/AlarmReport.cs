using Naed.Analysis;
using Naed.Basics;
using static Naed.Plots.HtmlParts;

namespace Naed.Plots;

/// <summary>The report on a detector.</summary>
internal static class AlarmReport
{
    private const int SeriesDrawn = 3, AlarmsDrawn = 6;

    public static ReportView Write(Detector model, SeriesSet? data)
    {
        data = data is null ? null : model.Fitted.Aligned(data);
        var scores = new ReportScores(model, data);
        List<(Series Series, IReadOnlyList<Alarm> Alarms)> found =
            [.. data?.Select(series => (series, model.Alarms(series))) ?? []];
        var explanation = data is null ? null : DetectorSheet.Explain(model.Fitted, found);
        var timelines = found.OrderByDescending(own => own.Alarms.Max(alarm => (double?)alarm.Score)).Take(SeriesDrawn)
            .Select(own => Html(AlarmFigures.Timeline(model, own.Series, own.Alarms, centred: false)));
        var cards = found.SelectMany(own => own.Alarms, (own, alarm) => (own.Series, Alarm: alarm))
            .OrderByDescending(own => own.Alarm.Score).Take(AlarmsDrawn)
            .Zip(explanation?.Findings ?? [], (own, finding) =>
                Card(finding.Label, $"{finding.Text}.",
                    new[] { AlarmFigures.BesideNormal(model, own.Series, own.Alarm) }.OfType<Figure>()));
        return new(model.Spec, explanation,
        [
            .. scores.Opening(),
            Paragraph(
                $"A score above {Digits.Significant(model.Threshold, 3)} is an alarm. A share of " +
                $"{Digits.Significant(model.FalseAlarms)} of " +
                "normal samples should have one, so brief alarms just above the threshold are to be expected."),
            scores.Given is { } card ? $"<h2>How well, on {scores.Source}</h2>\n{card.Table.ToHtml()}" : "",
            explanation is null ? "" : $"<h2>Alarms</h2>\n{string.Concat(timelines)}{string.Concat(cards)}",
            explanation is null ? "" : explanation.Findings.Count > AlarmsDrawn ? Folded("More alarms", Html(explanation))
                : explanation.Findings.Count == 0 ? Paragraph(explanation.Heading) : "",
            $"<h2>What it watches</h2>\n{model.Channels.ToHtml()}",
        ]);
    }
}
