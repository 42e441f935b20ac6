using Naed.Analysis;
using Naed.Basics;
using ScottPlot;

namespace Naed.Plots;

/// <summary>The stored shapes that speak for a class, each where a series comes nearest to it.</summary>
internal sealed class ShapeFigure(Classifier classifier, Examples examples)
{
    private const int MostShapes = 3;

    private IReadOnlyList<(float[], int)> Rows => field ??= [.. examples.Features(classifier.Fitted.Bank).Zip(examples.Classes)];

    /// <summary>Null if no shape speaks for the class.</summary>
    public Figure? Of(int k, Series series)
    {
        var (preprocessing, label) = (classifier.Fitted.Preprocessing, Style.ClassName(classifier.Labels[k]));
        var bank = classifier.Fitted.Bank;
        var all = bank.Wide is null ? [] : StoredShape.For(bank, preprocessing, Rows, k);
        if (all.FirstOrDefault() is not { } best)
            return null;
        int channels = preprocessing.Channels.Count, channel = best.Input % channels;
        var shapes = all.Where(shape => shape.Input % channels == channel).DistinctBy(shape => shape.Filter.Number)
            .Take(MostShapes).ToList();
        double? seconds = series.Facts.Origin?.SecondsPerUnit ?? classifier.Fitted.Reading.SecondsPerUnit;
        string Kind(StoredShape shape) => shape.Filter.Normalises ? "a form of any level and size"
            : shape.Input >= channels ? "a form of any level"
            : "at its own level and size";
        string Words(StoredShape shape, int i) =>
            $" Shape {i + 1}, of block {shape.Filter.Number}, is {Kind(shape)}" +
            (shape.Filter.Mix.Count(weight => weight != 0) > 1 ? ", and this channel's part of a mix" : "") +
            $" ({Digits.Fixed(100 * shape.Separation, 0)}%).";
        return new(
            $"Stored shapes that speak for {label}, each where this series comes nearest to it." +
                string.Concat(shapes.Select(Words)) +
                " Each percentage says how often a series of the class comes nearer than one of another class.",
            plot =>
            {
                double[] Shown(double[] times) => Array.ConvertAll(times, time => time * (seconds ?? 1));
                var (times, values) = StoredShape.Seen(preprocessing, series, channel);
                var trace = TaskFigures.Trace(plot, Shown(times), values, "");
                (trace.Color, trace.LineWidth) = (Style.Faint, 1.2f);
                foreach (var (i, (at, course)) in shapes.Select(shape => shape.Nearest(preprocessing, series)).Index())
                {
                    // A smooth curve needs few points.
                    bool Kept(int t) => t % (1 + (at.Length / 64)) == 0 || t == at.Length - 1;
                    var line =
                        plot.Line(Shown(at).Where((_, t) => Kept(t)), course.Where((_, t) => Kept(t)), i, $"shape {i + 1}");
                    (line.LineWidth, line.MarkerSize) = (2.5f, at.Length > 1 ? 0 : 6);
                }

                plot.HideGrid();
                plot.Label(seconds is null
                    ? "time from the start"
                    : "seconds from the start", Style.Short(preprocessing.Channels[channel]));
                plot.ShowLegend(Edge.Top).Legend.Orientation = Orientation.Horizontal;
            },
            width: 520,
            height: 290);
    }
}
