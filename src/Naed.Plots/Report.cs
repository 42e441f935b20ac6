using Naed.Analysis;
using Naed.Basics;
using static Naed.Basics.Digits;
using static Naed.Plots.HtmlPage;

namespace Naed.Plots;

/// <summary>Everything about a model on one HTML page, which has no scripts and loads nothing.</summary>
public static class Report
{
    private const int BlocksDrawn = 4, SeriesDrawn = 3;

    /// <summary>Writes the page, whole or not at all.</summary>
    /// <param name="classifier">Any model; a baseline gets the parts that need no equations.</param>
    /// <param name="path">The HTML file.</param>
    /// <param name="data">Adds trajectories, sensitivities and checks; and accuracy, if it is labelled.</param>
    public static void SaveReport(this Classifier classifier, string path, SeriesSet? data = null)
    {
        CheckTarget(path);
        AtomicFile.WriteText(path, Page(classifier, data));
    }

    /// <summary>Writes the page of a model of numbers or of each sample's label, whole or not at all.</summary>
    /// <param name="model">Any such model.</param>
    /// <param name="path">The HTML file.</param>
    /// <param name="data">Adds the predictions; and scores and errors, if it has targets.</param>
    public static void SaveReport(this TrainedModel model, string path, SeriesSet? data = null)
    {
        CheckTarget(path);
        AtomicFile.WriteText(path, TaskReport.Page(model, data));
    }

    internal static string Page(Classifier classifier, SeriesSet? data)
    {
        var examples = data is null ? null : new Examples(classifier, data);
        var labelled = data?.All(series => series.Label is not null) == true ? data : null;
        string[] parts =
        [
            Paragraph($"{classifier}."),
            .. labelled is null ? [] : Accuracy(classifier.Evaluate(labelled), labelled.Count),
            .. classifier.HasEquations ? Dynamics(classifier, examples) : [],
            .. examples is null ? [] : Decisions(classifier, examples),
            .. Trust(classifier, examples, labelled is not null),
            .. Training(classifier),
        ];
        return Whole(classifier.Spec, parts);
    }

    internal static void CheckTarget(string path)
    {
        if (Path.GetExtension(AtomicFile.CheckTarget(path)).ToLowerInvariant() is not ("" or ".html" or ".htm"))
            throw new InputException($"{path}: the report is an HTML page. End its name with .html.");
    }

    private static IEnumerable<string> Accuracy(Evaluation evaluation, int count) =>
    [
        "<h2>Accuracy</h2>\n",
        Paragraph($"On the {count} series given: {evaluation}."),
        .. evaluation.Warnings.Select(Paragraph),
        Html(evaluation.ConfusionMatrix()),
    ];

    private static IEnumerable<string> Dynamics(Classifier classifier, Examples? examples)
    {
        var equations = classifier.Equations;
        bool single = equations.Parts is [{ Filter: null }];
        yield return "<h2>Equations</h2>\n"
            + Paragraph("Time is in the unit of the training data. Only terms that are exactly zero are left out.");
        yield return single ? EquationHtml.Write(equations, 1) : EquationHtml.Inputs(equations);
        foreach (var block in equations.Parts.Take(BlocksDrawn))
        {
            string portrait = Html(PhasePortrait.Of(new BlockView(classifier, examples, block.Number)));
            yield return single
                ? $"<h2>Phase portrait</h2>\n{portrait}"
                : $"<div class=\"block\">{portrait}<div>{EquationHtml.Part(EquationSheet.OfBlock(equations, block))}</div></div>\n";
        }

        yield return "<h2>Fixed points</h2>\n" +
            $"{Paragraph(Summaries.FixedPointNote(equations))}{Summaries.FixedPoints(equations, 12).ToHtml()}";
        if (!single && examples is not null && BlockRanking.IsPossible(classifier.Fitted, examples.Sample))
            yield return $"<h2>Blocks for each class</h2>\n{Summaries.Ranking(classifier.RankBlocks(examples.Sample)).ToHtml()}";
        yield return $"<h2>Coefficients</h2>\n{Html(classifier.CoefficientMap())}";
        if (equations.IsTooLargeToPrint)
        {
            yield return Paragraph(
                "This model is too large to print whole. 'naed export' writes every coefficient, and pruning makes it small.");
            yield break;
        }

        if (!single)
            yield return Folded($"All {equations.Blocks.Count} blocks", EquationHtml.Write(equations, int.MaxValue));
        yield return Folded("LaTeX", $"<pre>{Escape.Html(equations.ToLatex())}</pre>");
    }

    private static IEnumerable<string> Decisions(Classifier classifier, Examples examples)
    {
        yield return "<h2>What decided</h2>\n";
        foreach (var (_, series) in examples.Typical.Take(SeriesDrawn))
        {
            string sensitivity = classifier.HasEquations ? Html(classifier.Sensitivity(series)) : "";
            yield return $"<div>{sensitivity}{Html(classifier.ProbabilitiesOverTime(series))}</div>\n";
        }
    }

    private static IEnumerable<string> Trust(Classifier classifier, Examples? examples, bool labelled)
    {
        if (classifier.HasEquations || labelled)
            yield return "<h2>Stability</h2>\n";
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

        if (labelled)
            yield return Html(classifier.AccuracyUnderNoise(examples!.Sample));
    }

    private static IEnumerable<string> Training(Classifier classifier)
    {
        if (classifier.Training.Curve.Count > 1)
            yield return $"<h2>Training</h2>\n{Html(classifier.TrainingCurve())}";
        if (classifier.Training.Pruning.Count > 1)
            yield return Html(CurveFigures.Pruning(classifier.Training.Pruning));
    }
}
