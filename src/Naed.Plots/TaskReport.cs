using Naed.Analysis;
using Naed.Data;
using Naed.Training;
using static Naed.Plots.HtmlParts;

namespace Naed.Plots;

/// <summary>The report on a model of numbers, or of each sample's label.</summary>
internal static class TaskReport
{
    private const int SeriesDrawn = 3, BlocksShown = 12;

    public static string[] Parts(TrainedModel model, SeriesSet? data)
    {
        data = data is null ? null : model.Fitted.Aligned(data);
        var card =
            data is not null && Tasks.CanScore(data, model.Fitted.Task)
                ? Scorecards.Of(model.Fitted, data, Environment.ProcessorCount)
                : null;
        string figures = string.Concat(data is null ? [] : Predictions(model, data, card).Select(Html));
        bool hasCurve = model is not Simulator { HasEquations: true } && model.Training.Curve.Count > 1;
        return
        [
            Paragraph($"{model}."),
            card is null ? "" : $"<h2>Scores on the data given</h2>\n{Html(card)}",
            data is not null && model.HasEquations ? Learned(model, new(model.Fitted, data, Environment.ProcessorCount)) : "",
            figures == "" ? "" : $"<h2>Predictions</h2>\n{figures}",
            model.HasEquations ? Equations(model.Equations) : "",
            hasCurve ? Folded("Training", Html(CurveFigures.Training(model.Training))) : "",
        ];
    }

    private static string Learned(TrainedModel model, Explainer explainer)
    {
        var explanation = explainer.Whole();
        var maps = explanation.Findings.Where(finding => finding.Evidence is not null).Take(BlocksShown);
        return $"<h2>What it has learned</h2>\n{Html(explanation)}" +
            string.Concat(maps.Select(finding => Html(EvidenceFigures.Map(finding, model.ChannelNames, explainer.Unit))));
    }

    private static IEnumerable<Figure> Predictions(TrainedModel model, SeriesSet data, IScorecard? card) => model switch
    {
        Regressor regressor when card is not null => [regressor.MeasuredAgainstPredicted(data), regressor.Residuals(data)],
        Simulator simulator =>
            from series in data.Take(SeriesDrawn)
            from output in Enumerable.Range(0, simulator.OutputNames.Count)
            from figure in TaskFigures.OfRun(simulator, series, output)
            select figure,
        Segmenter segmenter =>
        [
            .. data.Take(SeriesDrawn).Select(segmenter.Timeline),
            .. card is SampleEvaluation scored ? [scored.Samples.ConfusionMatrix()] : Array.Empty<Figure>(),
        ],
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
