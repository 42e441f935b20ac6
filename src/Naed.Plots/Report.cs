using Naed.Basics;

namespace Naed.Plots;

/// <summary>A model on one HTML page, which has no scripts and loads nothing.</summary>
public static class Report
{
    /// <summary>What the model has learned and how well, with its equations folded away.</summary>
    /// <param name="classifier">Any model; a baseline gets the parts that need no equations.</param>
    /// <param name="data">Adds the signals and what decides in them; and the scores and mistakes, if it is labelled.</param>
    public static ReportView ToReport(this Classifier classifier, SeriesSet? data = null) =>
        new ClassifierReport(Given.NotNull(classifier), data).Write();

    /// <summary>The report on a model of any task.</summary>
    /// <param name="model">Any model.</param>
    /// <param name="data">Adds the predictions; and scores and errors, if it has targets.</param>
    public static ReportView ToReport(this TrainedModel model, SeriesSet? data = null) =>
        Given.NotNull(model) is Classifier classifier ? classifier.ToReport(data)
        : model is Detector detector ? AlarmReport.Write(detector, data)
        : TaskReport.Write(model, data);

    /// <summary>Writes <see cref="ToReport(Classifier, SeriesSet?)"/> to an HTML file, whole or not at all.</summary>
    public static void SaveReport(this Classifier classifier, string path, SeriesSet? data = null)
    {
        ArgumentNullException.ThrowIfNull(classifier);
        CheckTarget(path);
        classifier.ToReport(data).Save(path);
    }

    /// <summary>Refuses a path that cannot take a report, so that a caller can find out before long work.</summary>
    public static void CheckTarget(string path)
    {
        if (Path.GetExtension(AtomicFile.CheckTarget(path)).ToLowerInvariant() is not ("" or ".html" or ".htm"))
            throw new InputException($"{path}: the report is an HTML page. End its name with .html.");
    }
}
