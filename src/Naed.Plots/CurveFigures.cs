using Naed.Basics;
using Naed.Data;
using Naed.Training;
using ScottPlot;

namespace Naed.Plots;

/// <summary>Loss and accuracy against steps, size and noise.</summary>
internal static class CurveFigures
{
    private static readonly double[] NoiseLevels = [0, 0.1, 0.2, 0.4, 0.7, 1];

    public static Figure Training(TrainingSummary training) =>
        new(
            $"The loss of the start that was kept, as means over {Recipe.StepsInWindow} steps. It may rise where a new round " +
            "or stage begins.",
            plot =>
            {
                plot.Line(
                    training.Curve.Select((_, i) => (i + 1.0) * Recipe.StepsInWindow),
                    training.Curve.Select(loss => (double)loss),
                    0
                ).LineWidth = 1.3f;
                plot.Axes.SetLimits(
                    0,
                    Math.Max(1, training.Curve.Count) * Recipe.StepsInWindow,
                    0,
                    1.05 * training.Curve.Append(1e-3f).Max());
                plot.Label("step", "training loss");
            },
            height: 300);

    public static Figure Pruning(IReadOnlyList<PruningStep> steps) => new(
        "Accuracy on held-out training series at each size that pruning tried. The square is the size that was kept.",
        plot =>
        {
            double[] sizes = [.. steps.Select(step => Math.Log10(Math.Max(1, step.Parameters)))];
            plot.Line(sizes, steps.Select(step => step.ValidationAccuracy), 0).MarkerSize = 6;
            foreach (var (size, step) in sizes.Zip(steps).Where(pair => pair.Second.Chosen))
                plot.Add.Marker(size, step.ValidationAccuracy, MarkerShape.FilledSquare, 12, Style.Colour(1));
            plot.Axes.Bottom.TickGenerator = Style.Decades(sizes.Min(), sizes.Max());
            plot.Label("parameters", "validation accuracy");
        },
        height: 300);

    public static Figure Reliability(SeriesSet data, IReadOnlyList<Prediction> answers)
    {
        // Groups of equal size, so that each point is as sure as the next.
        var said = data.Zip(answers, (series, answer) =>
                (Belief: answer.Probabilities.Max(), Right: LabelText.Same(series.Label, answer.Label) ? 1.0 : 0))
            .Order()
            .ToList();
        int count = Math.Clamp(said.Count / 20, 1, 10);
        var groups = said.Index().GroupBy(own => (long)own.Index * count / said.Count, own => own.Item)
            .Select(group => (Belief: group.Average(own => own.Belief), Right: group.Average(own => own.Right)))
            .ToList();
        double low = Math.Min(0.9, groups.Min(group => Math.Min(group.Belief, group.Right))) - 0.05;
        return new(
            "Reliability: how often the label was right against its probability, " +
            $"in groups of about {said.Count / count} series. On the dashed line, probabilities mean what they say.",
            plot =>
            {
                var ideal = plot.Add.Line(0, 0, 1, 1);
                (ideal.Color, ideal.LinePattern) = (Style.Faint, LinePattern.Dashed);
                plot.Line(groups.Select(group => group.Belief), groups.Select(group => group.Right), 0).MarkerSize = 7;
                plot.Axes.SetLimits(low, 1.02, low, 1.02);
                plot.Label("probability of the label", "share that was right");
            },
            width: 400,
            height: 320);
    }

    public static Figure Noise(Classifier classifier, SeriesSet data)
    {
        // Every level scales the same draws, so that the curve is smooth.
        SeriesSet Noisy(double level)
        {
            var rng = new Rng(0);
            double Deviation(int i) => level * classifier.Fitted.Preprocessing.ChannelScalings[i % data.ChannelNames.Count].Scale;
            return new(
                data.Select(s => new Series(
                    s.Times.ToArray(),
                    [.. s.Values.ToArray().Select((v, i) => v + (Deviation(i) * rng.Normal()))],
                    s.Channels,
                    s.Label)),
                data.ChannelNames);
        }

        data = classifier.Fitted.Aligned(data.For(TaskKind.Classification));
        double[] accuracies = [.. NoiseLevels.Select(level => classifier.Evaluate(Noisy(level)).Accuracy)];
        double majority = (double)data.CountBy(series => series.Label!).Max(entry => entry.Value) / data.Count;
        return new(
            $"Accuracy on {data.Count} series with independent Gaussian noise on every sample. " +
            "The dashed line is the share of the largest class.",
            plot =>
            {
                plot.Add.HorizontalLine(majority, 1, Style.Faint, LinePattern.Dashed);
                plot.Line(NoiseLevels, accuracies, 0).MarkerSize = 6;
                plot.Axes.SetLimits(-0.02, 1.02, Math.Min(majority, accuracies.Min()) - 0.04, 1.02);
                plot.Label("noise deviation / channel deviation", "accuracy");
            },
            height: 300);
    }
}
