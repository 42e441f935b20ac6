using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using ScottPlot;

namespace Naed.Plots;

/// <summary>Figures of one series against time.</summary>
internal static class SeriesFigures
{
    private const int MostLines = 8;

    public static Figure Probabilities(Classifier classifier, Series series)
    {
        var course = new SeriesResponse(classifier.Fitted, series).Probabilities().ToList();
        int[] classes =
        [
            .. Enumerable
                .Range(0, classifier.Labels.Count)
                .OrderByDescending(k => course.Max(c => c.Probabilities[k]) + course[^1].Probabilities[k])
                .Take(MostLines)
                .Order(),
        ];
        return new(
            $"What the model would say if this series{Of(series)} ended at each time.",
            plot =>
            {
                foreach (var (i, k) in classes.Index())
                {
                    plot.Line(
                        course.Select(c => c.Time),
                        course.Select(c => c.Probabilities[k]),
                        i,
                        Style.ClassName(classifier.Labels[k]));
                }

                plot.Axes.SetLimits(series.Times[0], course[^1].Time, -0.03, 1.03);
                plot.Label("time", "probability");
                plot.ShowLegend(Edge.Right);
            },
            height: 280);
    }

    public static Figure Sensitivity(Classifier classifier, Series series)
    {
        var course = new SeriesResponse(classifier.Fitted, series);
        double[] scores = course.Scores();
        if (!scores.All(double.IsFinite))
            throw new InputException("The solution blew up for this series, so it has no sensitivity. Choose another series.");
        int[] order = [.. Enumerable.Range(0, scores.Length).OrderByDescending(k => scores[k])];
        double[][] sensitivity = course.Sensitivity(order[0], order[1]);

        // The channel that matters most, with its derivatives; the shade counts every input.
        var preprocessing = classifier.Fitted.Preprocessing;
        int channels = preprocessing.Channels.Count;
        int[] InputsOf(int c) => [.. Enumerable.Range(0, preprocessing.Derivatives + 1).Select(order => (order * channels) + c)];
        int channel = Enumerable.Range(0, channels).MaxBy(c => sensitivity.Sum(row => InputsOf(c).Sum(i => row[i] * row[i])));
        double[] sizes = [.. sensitivity.Select(row => Math.Sqrt(row.Sum(value => value * value)))];
        string[] names = [.. preprocessing.InputNames().Select(preprocessing.NamedInput)];
        return new(
            $"Where this series{Of(series)} decides. The coloured lines are the adjoint's sensitivity Bᵀa(t): " +
            "raising an input there favours " +
            $"'{Escape.Plain(classifier.Labels[order[0]])}' where they are positive, " +
            $"and '{Escape.Plain(classifier.Labels[order[1]])}' where negative. " +
            $"The shade is its size.{(channels > 1 ? " The channel shown is the one that matters most." : "")}",
            plot =>
            {
                double[] values = ChannelMath.Filled(series, channel, preprocessing.ChannelScalings[channel].Centre);
                double margin = 0.06 * (values.Max() > values.Min() ? values.Max() - values.Min() : 1), largest = sizes.Max();
                var area = new CoordinateRect(course.Times[0], course.Times[^1], values.Min() - margin, values.Max() + margin);
                const int Columns = 300;
                int StepAt(int column) =>
                    Array.BinarySearch(course.Times, area.Left + ((column + 0.5) / Columns * area.Width)) is var t && t < 0
                        ? ~t
                        : t;
                plot.Add.Plottable(
                    new Raster(area, Columns, 1, (i, _) =>
                        Style.Tint(Style.Colour(4), largest > 0 ? 0.4 * sizes[StepAt(i)] / largest : 0)));

                double reach = 1.06 * sensitivity.Max(row => InputsOf(channel).Max(i => Math.Abs(row[i]))) + 1e-30;
                foreach (var (order, input) in InputsOf(channel).Index())
                {
                    var line = plot.Line(course.Times, sensitivity.Select(row => row[input]), order, $"to {names[input]}");
                    (line.Axes.YAxis, line.LineWidth) = (plot.Axes.Right, 1.2f);
                }

                plot.Line(series.Times.ToArray(), values, 0, "signal").Color = Colors.Black;
                plot.Axes.SetLimits(area);
                plot.Axes.SetLimitsY(-reach, reach, plot.Axes.Right);
                plot.Label("time", Style.Short(preprocessing.Channels[channel]));
                plot.Axes.Right.Label.Text = "sensitivity";
                plot.HideGrid();
                plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
            },
            height: 300);
    }

    private static string Of(Series series) => series.Label is { } label ? $" of class '{Escape.Plain(label)}'" : "";
}
