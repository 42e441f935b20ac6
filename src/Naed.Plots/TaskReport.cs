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
            model is Simulator { HasEquations: true } simulator ? OfSystem(simulator, scores.Given is null ? null : data) : "",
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

    private static string CurvesAndErrors(Equations equations) =>
        string.Concat(equations.Simulation?.System.Curves.Select((_, k) => Html(ControlFigures.Curve(equations, k))) ?? [])
        + Folded("Standard errors", equations.StandardErrors?.ToHtml() ?? "");

    private static string OfSystem(Simulator model, SeriesSet? measured)
    {
        var (equations, point) = (model.Equations, new WorkingPoint(model.Equations));
        var correlations = measured is null ? [] : ResidualCorrelation.Of(model.Fitted, measured);
        IEnumerable<Figure> OfOutput(string name, int k)
        {
            var inputs = model.ChannelNames.Zip(correlations.ElementAtOrDefault(k) ?? []).Where(own => own.Second is not null)
                .Select(own => (own.First, own.Second!)).ToList();
            return ControlFigures.Responses(equations, point, k)
                .Concat(inputs.Count > 0 ? [ControlFigures.Correlation(name, inputs)] : []);
        }

        var candidates = new TextTable(
            ["system", "size", "held-out RMSE over the deviation", ""],
            model.Candidates.Select(own =>
                new[] { own.Model, $"{own.Size}", Basics.Digits.Significant(own.Error, 3), own.Chosen ? "chosen" : "" }));
        return "<h2>At the working point</h2>\n" + Paragraph(point.Description) + point.PoleTable.ToHtml()
            + (point.Inputs.Length > 0 ? point.GainTable.ToHtml() : "")
            + string.Concat(model.OutputNames.Take(BlocksShown).SelectMany(OfOutput).Select(Html))
            + Folded("The systems that it was chosen from", model.Candidates.Count > 0 ? candidates.ToHtml() : "");
    }

    private static string Equations(Equations equations)
    {
        string sums = EquationHtml.Write(equations, equations.IsTooLargeToPrint ? BlocksShown : int.MaxValue);
        string points = Paragraph(Summaries.FixedPointNote(equations)) + Summaries.FixedPoints(equations, BlocksShown).ToHtml();
        return "<h2>Equations</h2>\n" + Paragraph("Time is in the unit of the training data.") + (equations.Blocks.Count == 1
            ? $"{sums}{CurvesAndErrors(equations)}<h2>Fixed points</h2>\n{points}"
            : Folded($"The {equations.Parts.Count} blocks", sums) + Folded("The fixed points of the first blocks", points));
    }
}
