using Naed.Basics;
using Naed.Plots;
using ScottPlot;

namespace Naed.Experiments;

/// <summary>
/// The critical-difference diagram (Demsar, 2006), with Wilcoxon's test and Holm's correction (Benavoli et al., 2016).
/// </summary>
internal static class RankDiagram
{
    private const double Level = 0.05;

    /// <summary>The longest runs of models, in the order of their ranks, within which no pair differs.</summary>
    public static List<(int First, int Last)> Cliques(int count, Func<int, int, bool> differ)
    {
        List<(int First, int Last)> cliques = [];
        for (int first = 0; first < count; first++)
        {
            int last = first;
            while (last + 1 < count && !Enumerable.Range(first, last + 1 - first).Any(other => differ(other, last + 1)))
                last++;
            if (last > first && (cliques.Count == 0 || last > cliques[^1].Last))
                cliques.Add((first, last));
        }

        return cliques;
    }

    public static Figure Of(Comparison comparison)
    {
        var (models, differing) = (comparison.Ranking().ToList(), comparison.Differing(Level));
        var cliques = Cliques(models.Count, (a, b) => differing.Contains((models[a].Model, models[b].Model)));
        int count = models.Count, left = (count + 1) / 2;
        double top = -0.6 - (0.4 * cliques.Count), bottom = top - left, margin = 0.65 * Math.Max(1, count - 1);
        return new(
            $"Mean ranks over {comparison.DataSets.Count} data sets, best on the left. A bar joins models that Wilcoxon's test, "
                + "with Holm's correction, cannot tell apart at 5%.",
            plot =>
            {
                void Line(double x0, double y0, double x1, double y1, float width = 1) =>
                    plot.Add.Line(x0, y0, x1, y1).LineStyle = new() { Color = Style.Ink, Width = width };
                void Say(string words, double x, double y, Alignment side)
                {
                    var text = plot.Add.Text(words, x, y);
                    (text.LabelAlignment, text.LabelFontSize, text.LabelFontColor) = (side, 13, Style.Ink);
                }

                Line(1, 0, count, 0);
                for (int rank = 1; rank <= count; rank += (count + 14) / 15)
                {
                    Line(rank, 0, rank, 0.25);
                    Say($"{rank}", rank, 0.3, Alignment.LowerCenter);
                }

                foreach (var (place, model) in models.Index())
                {
                    var (y, end) =
                        place < left
                            ? (top - place - 0.3, 1 - (0.05 * margin))
                            : (top - (count - 1 - place) - 0.3, count + (0.05 * margin));
                    Line(model.Rank, 0, model.Rank, y);
                    Line(model.Rank, y, end, y);
                    string name = $" {Style.Short(model.Model, 26)}, {Digits.Fixed(model.Rank, 2)} ";
                    Say(name, end, y, place < left ? Alignment.MiddleRight : Alignment.MiddleLeft);
                }

                foreach (var (row, (first, last)) in cliques.Index())
                {
                    Line(
                        models[first].Rank - (0.02 * margin),
                        -0.5 - (0.4 * row),
                        models[last].Rank + (0.02 * margin),
                        -0.5 - (0.4 * row),
                        4);
                }

                plot.Axes.SetLimits(1 - margin, count + margin, bottom, 1.3);
                plot.Axes.Frameless();
                plot.HideGrid();
            },
            width: 900,
            height: (int)(26 * (1.3 - bottom)));
    }
}
