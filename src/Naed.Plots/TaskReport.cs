using Naed.Analysis;
using static Naed.Plots.HtmlParts;

namespace Naed.Plots;

/// <summary>The report on a model of numbers, or of each sample's label.</summary>
internal static class TaskReport
{
    private const int SeriesDrawn = 3, BlocksShown = 12;

    public static ReportView Write(TrainedModel model, SeriesSet? data)
    {
        data = data is null ? null : model.Fitted.Aligned(data);
        var scores = new ReportScores(model, data);
        var explainer = data is not null && model.HasEquations ? new Explainer(model.Fitted, data, model.Threads) : null;
        var explanation = explainer?.Whole();
        string figures = string.Concat(data is null ? [] : Predictions(model, data, scores.Given).Select(Html));
        bool hasCurve = model is not Simulator { HasEquations: true } && model.Training.Curve.Count > 1;
        return new(model.Spec, explanation,
        [
            .. scores.Opening(),
            scores.Detailed is { } card ? scores.DetailHeading + card.Table.ToHtml() : "",
            scores.Detailed is SampleEvaluation scored ? Html(scored.Samples.ConfusionMatrix()) : "",
            explanation is null ? "" : Learned(model, explanation, explainer!.Unit),
            figures == "" ? "" : $"<h2>Predictions, on {scores.Source}</h2>\n{figures}",
            model.HasEquations ? Equations(model.Equations) : "",
            hasCurve ? Folded("Training", Html(CurveFigures.Training(model.Training))) : "",
        ]);
    }

    private static string Learned(TrainedModel model, Explanation explanation, TimeUnit unit)
    {
        var maps = explanation.Findings.Where(finding => finding.Evidence is not null).Take(BlocksShown);
        return $"<h2>What it has learned</h2>\n{Html(explanation)}" +
            string.Concat(maps.Select(finding => Html(EvidenceFigures.Map(finding, model.ChannelNames, unit))));
    }

    private static IEnumerable<Figure> Predictions(TrainedModel model, SeriesSet data, Scorecard? card) => model switch
    {
        Regressor regressor when card is not null => [regressor.MeasuredAgainstPredicted(data), regressor.Residuals(data)],
        Simulator simulator =>
            from series in data.Take(SeriesDrawn)
            from output in Enumerable.Range(0, simulator.OutputNames.Count)
            from figure in TaskFigures.OfRun(simulator, series, output)
            select figure,
        Segmenter segmenter => data.Take(SeriesDrawn).Select(segmenter.Timeline),
        _ => [],
    };

    private static string Equations(Equations equations)
    {
        string sums = EquationHtml.Write(equations, equations.IsTooLargeToPrint ? BlocksShown : int.MaxValue);
        string points = Paragraph(Summaries.FixedPointNote(equations)) + Summaries.FixedPoints(equations, BlocksShown).ToHtml();
        return "<h2>Equations</h2>\n" + Paragraph("Time is in the unit of the training data.") + (equations.Parts.Count == 1
            ? $"{sums}<h2>Fixed points</h2>\n{points}"
            : Folded($"The {equations.Parts.Count} blocks", sums) + Folded("The fixed points of the first blocks", points));
    }
}
