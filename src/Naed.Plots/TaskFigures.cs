using Naed.Basics;
using Naed.Data;
using Naed.Training;
using ScottPlot;

namespace Naed.Plots;

/// <summary>Measured numbers against predicted ones.</summary>
internal static class TaskFigures
{
    public const int Wide = 1100;

    private const int MostPoints = 1500;

    // In model time: about twenty periods.
    private const double TimeShown = 130;

    public static Figure Scatter(Regressor model, SeriesSet data, bool errors)
    {
        Tasks.Require(data, TaskKind.Regression);
        data = data.Subset(new Rng(0).Permutation(data.Count).Take(MostPoints));
        var pairs = data.Zip(model.Predict(data), (series, answer) => (Truth: series.Target!.Value, Answer: answer)).ToList();
        string name = Style.Short(model.TargetName);
        return new(
            errors ? "The error of each series against its prediction. A pattern here is something that the model has missed."
                : "Each series' prediction against what was measured. On the dashed line they agree.",
            plot =>
            {
                double low = pairs.Min(pair => pair.Truth), high = pairs.Max(pair => pair.Truth);
                var ideal = errors ? plot.Add.Line(low, 0, high, 0) : plot.Add.Line(low, low, high, high);
                (ideal.Color, ideal.LinePattern) = (Style.Faint, LinePattern.Dashed);
                foreach (var (truth, answer) in pairs.Where(pair => double.IsFinite(pair.Answer)))
                {
                    plot.Add.Marker(
                        errors ? answer : truth, answer - (errors ? truth : 0), MarkerShape.FilledCircle, 5, Style.Colour(0));
                }

                plot.Label(
                    errors ? $"predicted {name}" : $"measured {name}", errors ? "predicted less measured" : $"predicted {name}");
            },
            width: 520);
    }

    /// <summary>The run, and its errors if anything was measured.</summary>
    public static Figure[] OfRun(Simulator model, Series series, int output)
    {
        int count = model.OutputNames.Count;
        Wording.Find([.. Enumerable.Range(0, count)], output, "output");
        double[] times = [.. series.Times], run = model.Predict(series)[output];
        double[] measured = [.. SampleAnswers.Measured(model.Fitted, series).Where((_, i) => i % count == output)];
        int first = (int)Math.Max(0, times.Length - Math.Max(200, TimeShown / model.Fitted.Preprocessing.Step));
        string name = Style.Short(model.OutputNames[output]), of = series.Name is { } own ? $" of {Escape.Plain(own)}" : "";
        bool isMeasured = measured.Any(double.IsFinite);
        var both = new Figure(
            $"The free run{of}, from the inputs " +
            $"alone{(first > 0 ? $": the last {times.Length - first} of {Wording.Count(times.Length, "sample")}" : "")}.",
            plot =>
            {
                if (isMeasured)
                    Trace(plot, times[first..], measured[first..], "measured").Color = Style.Tint(Style.Colour(1), 0.55);
                Trace(plot, times[first..], run[first..], "predicted").LineWidth = 1.2f;
                plot.Axes.Margins(0, 0.05);
                plot.Label("time", name);
                plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
            },
            Wide,
            height: 300);
        var errors = new Figure(
            $"The residuals of the whole run{of}: predicted less measured.",
            plot =>
            {
                Trace(plot, times, [.. run.Zip(measured, (a, b) => a - b)], "").LineWidth = 1;
                plot.Axes.Margins(0, 0.05);
                plot.Label("time", $"error of {name}");
            },
            Wide,
            height: 220);
        return isMeasured ? [both, errors] : [both];
    }

    /// <summary>A long trace keeps the extremes of each stretch, which is all that shows of it.</summary>
    public static ScottPlot.Plottables.Scatter Trace(Plot plot, double[] times, double[] values, string legend)
    {
        int[] known = [.. Enumerable.Range(0, times.Length).Where(t => double.IsFinite(values[t]))];
        int[] drawn =
            known.Length <= MostPoints
                ? known
                :
                [
                    .. known
                        .Chunk(2 * known.Length / MostPoints)
                        .SelectMany(part => new[] { part.MinBy(t => values[t]), part.MaxBy(t => values[t]) }.Order()),
                ];
        var line = plot.Line(drawn.Select(t => times[t]), drawn.Select(t => values[t]), 0, legend);
        line.LineWidth = 3.5f;
        return line;
    }
}
