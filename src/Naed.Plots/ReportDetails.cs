using Naed.Analysis;
using Naed.Basics;
using static Naed.Basics.Digits;
using static Naed.Plots.HtmlParts;

namespace Naed.Plots;

/// <summary>What a classifier's report folds away.</summary>
internal static class ReportDetails
{
    private const int BlocksDrawn = 4, SeriesDrawn = 3;

    public static IEnumerable<string> Dynamics(Classifier classifier, Examples? examples)
    {
        var equations = classifier.Equations;
        bool single = equations.Parts is [{ Filter: null }];
        yield return Paragraph("Time is in the unit of the training data. Only terms that are exactly zero are left out.");
        yield return single ? EquationHtml.Write(equations, 1) : EquationHtml.Inputs(equations);
        foreach (var block in equations.Parts.Take(BlocksDrawn))
        {
            string portrait = Html(PhasePortrait.Of(new BlockView(classifier, examples, block.Number)));
            yield return single
                ? $"<h3>Phase portrait</h3>\n{portrait}"
                : "<div " +
                    $"class=\"block\">{portrait}<div>{EquationHtml.Parts(EquationSheet.OfBlock(equations, block))}</div></div>\n";
        }

        yield return "<h3>Fixed points</h3>\n" +
            $"{Paragraph(Summaries.FixedPointNote(equations))}{Summaries.FixedPoints(equations, 12).ToHtml()}";
        if (!single && examples is not null && BlockRanking.IsPossible(classifier.Fitted, examples.Sample))
            yield return $"<h3>Blocks for each class</h3>\n{Summaries.Ranking(classifier.RankBlocks(examples.Sample)).ToHtml()}";
        yield return $"<h3>Coefficients</h3>\n{Html(classifier.CoefficientMap())}";
        if (equations.IsTooLargeToPrint)
        {
            yield return Paragraph(
                "This model is too large to print whole. An export has every coefficient, and pruning makes it small.");
            yield break;
        }

        if (!single)
            yield return Folded($"All {equations.Blocks.Count} blocks", EquationHtml.Write(equations, int.MaxValue));
        yield return Folded("LaTeX", $"<pre>{Escape.Html(equations.ToLatex())}</pre>");
    }

    public static IEnumerable<string> Decisions(Classifier classifier, Examples examples)
    {
        foreach (var (_, series) in examples.Typical.Take(SeriesDrawn))
        {
            string sensitivity = classifier.HasEquations ? Html(classifier.Sensitivity(series)) : "";
            yield return $"<div>{sensitivity}{Html(classifier.ProbabilitiesOverTime(series))}</div>\n";
        }
    }

    public static IEnumerable<string> Trust(Classifier classifier, Examples? examples, string? labelledSource)
    {
        if (classifier.HasEquations)
        {
            var stability = classifier.Stability;
            yield return Paragraph("A change is one of the scaled inputs, and its size is the integral of its length over time.");
            yield return Html(stability);
            if (examples is not null)
            {
                string[] Radii((int Class, Series Series) example) =>
                [
                    classifier.Labels[example.Class],
                    stability.HasGlobalBound ? Significant(stability.Radius(example.Series), 2) : "",
                    Significant(stability.EstimatedRadius(example.Series), 2),
                ];
                string[] header =
                [
                    "typical series of class",
                    "no smaller change can alter its class",
                    "first-order estimate, not a guarantee",
                ];
                yield return new TextTable(header, examples.Typical.Take(SeriesDrawn).Select(Radii))
                    .WithoutEmptyColumns()
                    .ToHtml();
                yield return Paragraph(classifier.CheckSolver(examples.Sample).ToString());
            }
        }

        if (labelledSource is not null)
            yield return $"<h3>Under noise, on {labelledSource}</h3>\n{Html(classifier.AccuracyUnderNoise(examples!.Sample))}";
    }

    public static IEnumerable<string> Training(Classifier classifier)
    {
        if (classifier.Training.Curve.Count > 1)
            yield return Html(classifier.TrainingCurve());
        if (classifier.Training.Pruning.Count > 1)
            yield return Html(CurveFigures.Pruning(classifier.Training.Pruning));
    }
}
