using Naed.Basics;

namespace Naed.Plots;

/// <summary>A model on one HTML page, which has no scripts and loads nothing.</summary>
public static class Report
{
    /// <summary>What the model has learned and how well, with its equations folded away.</summary>
    /// <param name="classifier">Any model; a baseline gets the parts that need no equations.</param>
    /// <param name="data">Adds the signals and what decides in them; and the scores and mistakes, if it is labelled.</param>
    public static ReportView ToReport(this Classifier classifier, SeriesSet? data = null) =>
        new(classifier.Spec, new ClassifierReport(classifier, data).Parts());

    /// <summary>The report on a model of numbers, or of each sample's label.</summary>
    /// <param name="model">Any such model.</param>
    /// <param name="data">Adds the predictions; and scores and errors, if it has targets.</param>
    public static ReportView ToReport(this TrainedModel model, SeriesSet? data = null) =>
        new(model.Spec, TaskReport.Parts(model, data));

    /// <summary>Writes <see cref="ToReport(Classifier, SeriesSet?)"/> to an HTML file, whole or not at all.</summary>
    public static void SaveReport(this Classifier classifier, string path, SeriesSet? data = null)
    {
        CheckTarget(path);
        classifier.ToReport(data).Save(path);
    }

    internal static void CheckTarget(string path)
    {
        if (Path.GetExtension(AtomicFile.CheckTarget(path)).ToLowerInvariant() is not ("" or ".html" or ".htm"))
            throw new InputException($"{path}: the report is an HTML page. End its name with .html.");
    }
}
