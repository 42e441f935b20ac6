using Naed.Plots;
using ScottPlot;

namespace Naed.Experiments;

internal static class SizePlot
{
    /// <summary>One marker for each model, filled for NAED and open for a baseline.</summary>
    public static Figure Of(
        IReadOnlyList<(string Model, bool IsNaed, double Parameters, double Accuracy)> points,
        int dataSets,
        string figure) =>
        new(
            $"Test {figure} against the number of parameters{(dataSets > 1 ? $", as means over {dataSets} data sets" : "")}. "
                + "Filled markers are NAED models.",
            plot =>
            {
                double[] sizes = [.. points.Select(point => Math.Log10(Math.Max(1, point.Parameters)))];
                foreach (var (i, point) in points.Index())
                {
                    var marker = plot.Add.Marker(sizes[i], point.Accuracy, Style.Shape(i), 11, Style.Colour(i));
                    (marker.LegendText, marker.MarkerStyle.OutlineColor, marker.MarkerStyle.OutlineWidth) = (
                        Style.Short(point.Model),
                        Style.Colour(i),
                        1.5f);
                    marker.MarkerFillColor = point.IsNaed ? Style.Colour(i) : Colors.White;
                }

                double low = sizes.DefaultIfEmpty(1).Min() - 0.2,
                    high = sizes.DefaultIfEmpty(3).Max() + 0.2;
                double[] accuracies = [.. points.Select(point => point.Accuracy).DefaultIfEmpty(1)];
                double margin = 0.002 + (0.08 * (accuracies.Max() - accuracies.Min()));
                plot.Axes.SetLimits(low, high, accuracies.Min() - margin, accuracies.Max() + margin);
                plot.Axes.Bottom.TickGenerator = Style.Decades(low, high);
                plot.Label("parameters", $"test {figure}");
                plot.ShowLegend(Edge.Right);
            },
            width: 720,
            height: 400);
}
