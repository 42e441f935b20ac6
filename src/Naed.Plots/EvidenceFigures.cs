using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Naed.Plots;

/// <summary>Where the evidence lies: in a signal, and among frequencies and channels.</summary>
internal static class EvidenceFigures
{
    private const int Width = 520, MostTraces = 3, MostRows = 10, BandsInCell = 2;

    // Movement spreads over cells and a level does not, so a cell is shaded as if a whole octave were like it.
    private const int CellsInOctave = Evidence.BandsInOctave / BandsInCell;

    private const double Faintest = 0.05;

    private static readonly (Color Colour, string Meaning)[] Legend =
        [(Style.Colour(1), "has more"), (Color.FromHex("#777777"), "neither"), (Style.Colour(0), "has less")];

    /// <summary>The channels that decide most, one above the other, each over the shade of its evidence.</summary>
    public static Figure Signal(
        Preprocessing preprocessing, Series series, string caption, Evidence? evidence, Finding? finding, TimeUnit? unit)
    {
        var named = finding?.Statements.Select(statement => statement.Cue.Channel) ?? [];
        var others = Enumerable.Range(0, series.Channels).OrderByDescending(c => ShareOf(finding, preprocessing.Channels[c]));
        int[] shown = [.. named.Where(c => c < series.Channels).Union(others).Take(MostTraces)];
        double[] times = [.. series.Times.ToArray().Select(time => (time - series.Times[0]) * (unit?.Seconds ?? 1))];
        double start = times[0], end = times.Length > 1 ? times[^1] : start + 1;
        double Smoothed(int c, int moment) => evidence!.ByMoment[c].Skip(moment - 1).Take(moment == 0 ? 2 : 3).Average();
        double largest = evidence is null
            ? 0
            : shown.Max(c => Enumerable.Range(0, Evidence.Moments).Max(moment => Smoothed(c, moment)));
        return new(
            caption + (evidence is null ? "" : " The shade marks what decides.") +
                (shown.Length < series.Channels ? $" {shown.Length} of {series.Channels} channels." : ""),
            plot =>
            {
                NumericManual ticks = new(), scales = new();
                foreach (var (row, c) in shown.Index())
                {
                    Color Shade(int moment, int _) => Style.Tint(Style.Colour(4), 0.7 * Smoothed(c, moment) / largest);
                    if (largest > 0)
                        plot.Add.Plottable(new Raster(new(start, end, -row - 0.5, -row + 0.5), Evidence.Moments, 1, Shade));
                    double[] values = ChannelMath.Filled(series, c, preprocessing.ChannelScalings[c].Centre);
                    var (middle, range) = (
                        (values.Max() / 2) + (values.Min() / 2), Math.Max(values.Max() - values.Min(), 1e-300));
                    var trace = TaskFigures.Trace(
                        plot, times, [.. values.Select(value => (0.85 * (value - middle) / range) - row)], "");
                    (trace.Color, trace.LineWidth) = (Style.Ink, 1.1f);
                    ticks.AddMajor(-row, Style.Short(preprocessing.Channels[c]));
                    foreach (var (value, text) in Scale(middle, values.Max() - values.Min()))
                        scales.AddMajor((0.85 * (value - middle) / range) - row, text);
                }

                (plot.Axes.Left.TickGenerator, plot.Axes.Right.TickGenerator) = (ticks, scales);
                plot.Axes.SetLimits(start, end, 0.5 - shown.Length, 0.5);
                plot.Axes.SetLimitsY(0.5 - shown.Length, 0.5, plot.Axes.Right);
                plot.Axes.Right.TickLabelStyle.FontSize = 10;
                plot.HideGrid();
                plot.Label(unit?.Seconds is null ? "time from the start" : "seconds from the start", "");
            },
            Width,
            height: 130 + (45 * shown.Length));
    }

    /// <summary>The evidence for a class by frequency and channel. The first column is the channel's level.</summary>
    public static Figure Map(Finding finding, IReadOnlyList<string> channels, TimeUnit unit)
    {
        var evidence = finding.Evidence!;
        int[] shown =
            [.. Enumerable.Range(0, channels.Count).OrderByDescending(c => ShareOf(finding, channels[c])).Take(MostRows).Order()];
        int cells = (evidence.ByBand[0].Length + BandsInCell - 1) / BandsInCell;
        double Size(int c, int cell) =>
            cell < 0 ? evidence.ByLevel[c] : CellsInOctave * evidence.ByBand[c].Skip(cell * BandsInCell).Take(BandsInCell).Sum();
        double largest = shown.Max(c => Enumerable.Range(-1, cells + 1).Max(cell => Size(c, cell))) + 1e-300;

        // A colour is a statement too, so it must hold on the raw data.
        Color Shade(int row, int cell)
        {
            double strength = Size(shown[row], cell) / largest,
                frequency = cell < 0 ? 0 : evidence.FrequencyOf((cell + 0.25) * BandsInCell);
            int direction = strength > Faintest
                ? finding.Check!.Test(new(shown[row], 0, 0, frequency, frequency, frequency))?.Direction ?? 0
                : 0;
            return Style.Tint(Legend[1 - direction].Colour, strength);
        }

        double Place(double band) => Math.Log10(unit.PerUnit(evidence.FrequencyOf(band)));
        double low = Place(-0.5), high = Place((cells * BandsInCell) - 0.5), step = (high - low) / 12;
        return new(
            $"What the model goes by for {Style.ClassName(finding.Label)}. The deeper the shade, the more of the evidence lies " +
            "there." +
                (shown.Length < channels.Count ? $" The {shown.Length} channels with most of it." : ""),
            plot =>
            {
                plot.Add.Plottable(
                    new Raster(new(low, high, -shown.Length, 0), cells, shown.Length, (cell, row) => Shade(row, cell)));
                plot.Add.Plottable(
                    new Raster(new(low - (2 * step), low - step, -shown.Length, 0), 1, shown.Length, (_, row) => Shade(row, -1)));
                plot.Add.VerticalLine(low - step, 1, Style.Faint);
                plot.Add.VerticalLine(low, 1, Style.Faint);
                NumericManual across = Style.Decades(low + (step / 3), high), down = new();
                across.AddMajor(low - (1.5 * step), "level");
                foreach (var (row, c) in shown.Index())
                    down.AddMajor(-row - 0.5, Style.Short(channels[c]));
                (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (across, down);
                plot.Axes.SetLimits(low - (2 * step), high, -shown.Length, 0);
                plot.HideGrid();
                plot.Label(unit.FrequencyName, "");
                plot.Legend.ManualItems.AddRange(
                    Legend.Select(own => new LegendItem { LabelText = own.Meaning, FillColor = own.Colour }));
                plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
            },
            Width,
            height: Math.Max(130 + (45 * Math.Min(shown.Length, MostTraces)), 110 + (20 * shown.Length)));
    }

    private static double ShareOf(Finding? finding, string channel) =>
        finding?.Channels.First(own => own.Name == channel).Share ?? 0;

    /// <summary>Two round values within a trace's range, or the one that it stays at.</summary>
    private static IEnumerable<(double Value, string Text)> Scale(double middle, double range)
    {
        if (!(range > 1e-12 * Math.Abs(middle)) || !double.IsNormal(range))
            return [(middle, Digits.Significant(middle))];
        double step = Math.Pow(10, Math.Floor(Math.Log10(range / 5)));
        int digits = PrintedDigits.OfOffset(Math.Abs(middle) + range, step, digits: 1);
        return new[] { -0.3, 0.3 }
            .Select(side => (Math.Round((middle + (side * range)) / step) * step) + 0.0)
            .Select(value => (value, Digits.Significant(value, digits)));
    }
}
