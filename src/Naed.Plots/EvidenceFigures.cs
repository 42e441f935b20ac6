using Naed.Analysis;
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

    /// <summary>The channels that decide most, one above the other, each over the shade of its evidence.</summary>
    public static Figure Signal(
        Preprocessing preprocessing, Series series, string caption, Finding? finding, Finding? ofClass, TimeUnit? unit)
    {
        var evidence = finding?.Evidence;
        var named = (ofClass ?? finding)?.Evidence is { } told ? Cue.In(told).Take(2).Select(cue => cue.Channel) : [];
        var others = Enumerable.Range(0, series.Channels).OrderByDescending(c => evidence?.OfChannel(c));
        int[] shown = [.. named.Where(c => c < series.Channels).Union(others).Take(MostTraces)];
        double[] times = [.. series.Times.ToArray().Select(time => (time - series.Times[0]) * (unit?.Seconds ?? 1))];
        double start = times[0], end = times.Length > 1 ? times[^1] : start + 1;
        double Smoothed(int c, int moment) => evidence!.ByMoment[c].Skip(moment - 1).Take(moment == 0 ? 2 : 3).Average();
        double largest = evidence is null
            ? 0
            : shown.Max(c => Enumerable.Range(0, Evidence.Moments).Max(moment => Smoothed(c, moment)));
        return new(
            caption + (evidence is null ? "" : " The shade marks what decides.") +
                (shown.Length < series.Channels ? $" {shown.Length} of {series.Channels} channels, each on its own scale." : ""),
            plot =>
            {
                var ticks = new NumericManual();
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
                }

                plot.Axes.Left.TickGenerator = ticks;
                plot.Axes.SetLimits(start, end, 0.5 - shown.Length, 0.5);
                plot.HideGrid();
                plot.Label(unit?.Seconds is null ? "time from the start" : "seconds from the start", "");
            },
            Width,
            height: 150 + (35 * shown.Length));
    }

    /// <summary>The evidence for a class by frequency and channel. The first column is the channel's level.</summary>
    public static Figure Map(Finding finding, IReadOnlyList<string> channels, TimeUnit unit)
    {
        var evidence = finding.Evidence!;
        int[] shown = [.. Enumerable.Range(0, channels.Count).OrderByDescending(evidence.OfChannel).Take(MostRows).Order()];
        int cells = (evidence.ByBand[0].Length + BandsInCell - 1) / BandsInCell;
        double Sum(double[][] table, int c, int cell) => table[c].Skip(cell * BandsInCell).Take(BandsInCell).Sum();
        (double Size, double More) Cell(int c, int cell) =>
            cell < 0
                ? (evidence.ByLevel[c], evidence.LevelAbove[c])
                : (
                    CellsInOctave * Sum(evidence.ByBand, c, cell),
                    Sum(evidence.OwnPower, c, cell) - Sum(evidence.OtherPower, c, cell));
        double largest = shown.Max(c => Enumerable.Range(-1, cells + 1).Max(cell => Cell(c, cell).Size)) + 1e-300;
        Color Shade(int row, int cell) =>
            Cell(shown[row], cell) is var (size, more) ? Style.Tint(Style.Colour(more >= 0 ? 1 : 0), size / largest) : default;
        double Place(double band) => Math.Log10(unit.PerUnit(evidence.FrequencyOf(band)));
        double low = Place(-0.5), high = Place((cells * BandsInCell) - 0.5), step = (high - low) / 12;
        return new(
            $"The evidence for {Style.ClassName(finding.Label)}: red where more favours it, and blue where less does." +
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
            },
            Width,
            height: Math.Max(150 + (35 * Math.Min(shown.Length, MostTraces)), 75 + (20 * shown.Length)));
    }
}
