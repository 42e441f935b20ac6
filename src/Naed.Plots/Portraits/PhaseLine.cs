using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using ScottPlot;

namespace Naed.Plots;

/// <summary>The portrait of a single state: its rate against its value.</summary>
internal static class PhaseLine
{
    private const int Points = 300;

    public static Figure Of(BlockView view) =>
        new(
            "The unforced rate of the one state. Shades are the class given to each final state; "
                + "a square is where a typical series ends.",
            plot =>
            {
                double reach =
                    1.15
                    * view.Paths.SelectMany(path => path.States).Select(h => Math.Abs(h[0]) + 1e-3).DefaultIfEmpty(4.5).Max();
                Vector<double> State(int i) => CreateVector.Dense([reach * (((2.0 * i) + 1) / Points - 1)]);
                double[] rates = [.. Enumerable.Range(0, Points).Select(i => view.Field.At(State(i))[0])];
                double height = 1.15 * rates.Where(double.IsFinite).Select(Math.Abs).Append(1e-9).Max();
                var area = new CoordinateRect(-reach, reach, -height, height);
                plot.Add.Plottable(new Raster(area, Points, 1, (i, _) => view.Shade(State(i))));
                plot.Add.HorizontalLine(0, 1, Style.Faint);
                plot.Line(Enumerable.Range(0, Points).Select(i => State(i)[0]), rates, 0).Color = Style.Ink;
                foreach (var (k, states) in view.Paths)
                    plot.Add.Marker(states[^1][0], 0, MarkerShape.FilledSquare, 11, Style.Colour(view.Ink(k)));
                plot.Legend.ManualItems.AddRange(view.Legend);
                var rests = FixedPointSearch.In(view.Field, CreateVector.Dense<double>(1), reach, affine: false);
                PhasePortrait.MarkFixedPoints(plot, rests.Select(point => (point, new Coordinates(point.State[0], 0))));
                plot.Axes.SetLimits(area);
                plot.Label("h₁", "dh₁/dt");
                plot.ShowLegend(Edge.Right);
            },
            width: 650);
}
