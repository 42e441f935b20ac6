using Naed.Basics;
using static Naed.Plots.HtmlParts;

namespace Naed.Plots;

/// <summary>How well a model does, with each figure named for what it is.</summary>
/// <param name="model">Has the validation, if there is one.</param>
/// <param name="data">What the report was given.</param>
internal sealed class ReportScores(TrainedModel model, SeriesSet? data)
{
    /// <summary>Null unless the data has labels or targets.</summary>
    public Scorecard? Given { get; } = data is not null && model.CanEvaluate(data) ? model.Evaluate(data) : null;

    /// <summary>The scores whose details are shown: held-out ones, if the data is only what the model was trained on.</summary>
    public Scorecard? Detailed => Given is { IsOnTrainingData: false } ? Given : model.Validation?.Scores ?? Given;

    public string DetailHeading => $"<h2>How well, on {(Detailed == Given ? Source : "held-out data")}</h2>\n";

    /// <summary>What the data is to the model.</summary>
    public string Source => Given is { IsOnTrainingData: true } ? "its training data" : "the data given";

    public IEnumerable<string> Opening()
    {
        if (model.Validation is { } validation)
        {
            yield return $"<p><b>Validation {Escape.Html(validation.Summary)}.</b> {Escape.Html(validation.Split)}.</p>\n";
            foreach (string warning in validation.Scores.Warnings)
                yield return Paragraph(warning);
        }
        else if (Given is not { TrainedShare: 0 })
        {
            yield return Paragraph("This model was saved without a validation, which would tell how it does on new data.");
        }

        yield return Paragraph($"{model}.");
        if (Given is null)
            yield break;
        string caution = Given.IsOnTrainingData ? " This is no test, and says little of new data."
            : model.Fitted.TrainedOn is null ? " The model file does not tell whether this is its training data."
            : "";
        yield return Paragraph($"On the {data!.Count} series given: {Given}.{caution}");
        foreach (string warning in Given.Warnings)
            yield return Paragraph(warning);
    }
}
