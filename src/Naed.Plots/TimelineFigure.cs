using Naed.Basics;
using Naed.Data;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Naed.Plots;

/// <summary>Two rows for each class: when it was given, and how probable the model found it.</summary>
internal static class TimelineFigure
{
    private const int Columns = 1000, MostClasses = 12;

    public static Figure Of(Segmenter model, Series series)
    {
        var answers = model.Predict(series);
        var indexOf = LabelText.Indexer(model.Labels);
        double[] times = [.. series.Times];
        double start = times[0], end = times.Length > 1 ? times[^1] : start + 1;

        // Each column is the mean over its samples, or the last sample before it.
        IEnumerable<int> SamplesOf(int column)
        {
            int Edge(int edge) =>
                Array.BinarySearch(times, double.Lerp(start, end, (double)edge / Columns)) is var at && at < 0 ? ~at : at;
            return Edge(column + 1) > Edge(column)
                ? Enumerable.Range(Edge(column), Edge(column + 1) - Edge(column))
                : [Math.Max(0, Edge(column) - 1)];
        }

        double Given(int t, int k) => series.LabelAt(t) is { } label && indexOf(label) == k ? 1 : 0;
        int[] classes =
        [
            .. Enumerable
                .Range(0, model.Labels.Count)
                .OrderByDescending(k => answers.Sum(own => own.Probabilities[k]))
                .Take(MostClasses)
                .Order(),
        ];
        bool[] kinds = series.Facts.Spans is null ? [false] : [true, false];
        var rows = (from k in classes from given in kinds select (k, given)).ToList();
        return new(
            $"The labels of {Escape.Plain(series.Name ?? "the recording")} through time. Black rows are the given ones, " +
            "and coloured rows the model's probability."
                + (model.Labels.Count > MostClasses ? $" The {MostClasses} most frequent classes are shown." : ""),
            plot =>
            {
                var ticks = new NumericManual();
                foreach (var (r, (k, given)) in rows.Index())
                {
                    double middle = -r - (0.5 * Array.IndexOf(classes, k));
                    Color Shade(int column, int _) =>
                        Style.Tint(
                            given ? Style.Ink : Style.Colour(k),
                            SamplesOf(column).Average(t => given ? Given(t, k) : answers[t].Probabilities[k]));
                    plot.Add.Plottable(new Raster(new(start, end, middle - 0.45, middle + 0.45), Columns, 1, Shade));
                    ticks.AddMajor(middle, $"{Style.ClassName(model.Labels[k])}, {(given ? "given" : "model")}");
                }

                plot.Axes.Left.TickGenerator = ticks;
                plot.Axes.SetLimits(start, end, 0.8 - rows.Count - (0.5 * classes.Length), 0.7);
                plot.HideGrid();
                plot.Axes.Right.MinimumSize = 30;
                plot.Label("time", "");
            },
            TaskFigures.Wide,
            height: 80 + (26 * rows.Count));
    }
}
