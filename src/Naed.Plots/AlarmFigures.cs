using Naed.Analysis;
using Naed.Basics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Naed.Plots;

/// <summary>What a detector sees in a recording.</summary>
internal static class AlarmFigures
{
    private const int MostChannels = 6, MostShaded = 300;

    // In lanes of one channel each.
    private const double ScoreHeight = 1.6;

    /// <summary>A lane for each channel, and below them the score with its threshold.</summary>
    public static Figure Timeline(Detector model, Series series, IReadOnlyList<Alarm> alarms, bool centred)
    {
        double[] times = [.. series.Times], scores = [.. model.Predict(series, centred)];
        double threshold = model.Running.ThresholdFor(centred), top = Math.Max(scores.Max(), 1.5 * threshold);
        var strongest = alarms.OrderByDescending(alarm => alarm.Score).ToList();
        int[] channels =
        [
            .. strongest.SelectMany(alarm => alarm.Channels).Select(name => model.ChannelNames.ToList().IndexOf(name))
                .Union(Enumerable.Range(0, series.Channels)).Take(MostChannels).Order(),
        ];
        string some = series.Channels > MostChannels
            ? $" It shows {MostChannels} of the {series.Channels} channels, those with alarms first." : "";
        return new(
            $"The signal of {Escape.Plain(series.Name ?? "the recording")}, each channel over its own range, and the " +
            $"{(centred ? "centred " : "")}score with its threshold. Alarms are shaded.{some}",
            plot =>
            {
                var ticks = new NumericManual();
                double least = (times[^1] - times[0]) / TaskFigures.Wide, ceiling = ScoreHeight + 0.2 + channels.Length;
                foreach (var alarm in strongest.Take(MostShaded))
                {
                    var band = plot.Add.Rectangle(alarm.Start - least, alarm.End + least, 0, ceiling);
                    (band.FillColor, band.LineWidth) = (Style.Tint(Style.Colour(1), 0.25), 0);
                }

                foreach (var (lane, c) in channels.Index())
                {
                    double[] values = Channel(series, c), known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
                    double middle = ceiling - lane - 0.5, centre = (known.Min() / 2) + (known.Max() / 2),
                        half = known.Max() - centre;
                    TaskFigures.Trace(plot, times, [.. values.Select(
                        value => middle + (0.44 * (value - centre) / (half > 0 ? half : 1)))], "").LineWidth = 1;
                    ticks.AddMajor(middle, Style.Short(model.ChannelNames[c]));
                }

                var line = TaskFigures.Trace(plot, times, [.. scores.Select(score => ScoreHeight * score / top)], "");
                (line.LineWidth, line.Color) = (1.2f, Style.Ink);
                var limit = plot.Add.HorizontalLine(ScoreHeight * threshold / top, 1.2f, Style.Colour(1), LinePattern.Dashed);
                ticks.AddMajor(limit.Y, $"threshold {Digits.Significant(threshold, 2)}");
                ticks.AddMajor(ScoreHeight, $"score {Digits.Significant(top, 2)}");
                plot.Axes.Left.TickGenerator = ticks;
                plot.Axes.SetLimits(times[0], times.Length > 1 ? times[^1] : times[0] + 1, -0.05, ceiling);
                plot.HideGrid();
                plot.Axes.Right.MinimumSize = 30;
                plot.Label("time", "");
            },
            TaskFigures.Wide,
            height: 190 + (64 * channels.Length));
    }

    /// <summary>
    /// The stretch of an alarm's first cause beside what would be normal; null if the series has no such stretch.
    /// </summary>
    public static Figure? BesideNormal(Detector model, Series series, Alarm alarm)
    {
        var cause = alarm.Causes[0];
        var probe = cause.Probe!;
        if (!model.Running.Probes.Contains(probe) || alarm.Start > series.Times[^1] || alarm.End < series.Times[0]
            || NearestNormal.Of(model.Running, series, alarm, cause) is not { } normal)
        {
            return null;
        }

        double margin = cause.Kind == AlarmKind.Relation ? 0
            : Math.Max((normal.Times[^1] - normal.Times[0]) / 2, 24 * model.Running.Clocks[probe.Channel].Interval);
        double from = (cause.Kind == AlarmKind.Level ? Math.Min(alarm.Start, normal.Times[0]) : normal.Times[0]) - margin,
            to = normal.Times[^1] + margin;
        int[] shown = [.. Enumerable.Range(0, series.Length).Where(t => series.Times[t] >= from && series.Times[t] <= to)];
        var (legend, words) = cause.Kind switch
        {
            AlarmKind.Relation => ("expected", "what the other channels make the detector expect"),
            AlarmKind.Level => ("normal level", "the nearest normal level"),
            _ => ("nearest normal",
                "the nearest normal stretch, as smoothly as the detector stores it and moved to the same mean"),
        };
        string name = model.ChannelNames[probe.Channel];
        return new($"{Escape.Plain(name)} beside {words}.", plot =>
        {
            TaskFigures.Trace(plot, [.. shown.Select(t => series.Times[t])], [.. shown.Select(t => series[t, probe.Channel])],
                "measured").LineWidth = 1.4f;
            plot.Line(normal.Times, normal.Values, 2, legend).LineWidth = 2.5f;
            plot.Axes.Margins(0, 0.08);
            plot.Axes.Right.MinimumSize = 30;
            plot.Label("time", Style.Short(name));
            plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
        }, height: 280);
    }

    private static double[] Channel(Series series, int c) => [.. Enumerable.Range(0, series.Length).Select(t => series[t, c])];
}
