using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Export;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>
/// What <see cref="Regressor"/>, <see cref="Simulator"/> and <see cref="Segmenter"/> share. Each is immutable, and safe to share
/// between threads.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public abstract class TrainedModel : IDisplayable
{
    private protected TrainedModel(FittedModel fitted) => Fitted = fitted;

    /// <inheritdoc cref="Classifier.Spec"/>
    public string Spec => Fitted.Spec;

    /// <inheritdoc cref="Classifier.ChannelNames"/>
    public IReadOnlyList<string> ChannelNames => Fitted.Preprocessing.Channels;

    /// <inheritdoc cref="Classifier.Parameters"/>
    public int Parameters => Fitted.Scorer.Parameters;

    /// <inheritdoc cref="Classifier.Training"/>
    public TrainingSummary Training => Fitted.Summary;

    /// <inheritdoc cref="Classifier.HasEquations"/>
    public bool HasEquations => Fitted.Scorer.Equations is not null;

    /// <inheritdoc cref="Classifier.Equations"/>
    public Equations Equations => new(Fitted);

    internal FittedModel Fitted { get; }

    /// <inheritdoc cref="Classifier.Save(string)"/>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <inheritdoc cref="Classifier.Save(Stream)"/>
    public void Save(Stream stream) => stream.Write(System.Text.Encoding.UTF8.GetBytes(ModelFile.ToJson(Fitted)));

    /// <inheritdoc cref="Classifier.Export"/>
    public void Export(ExportFormat format, string path) => Exporter.Write(Fitted, format, path);

    /// <inheritdoc cref="Classifier.ExportForDevice"/>
    public void ExportForDevice(string name, string path) => Exporter.WriteForDevice(Fitted, name, path);

    /// <inheritdoc cref="Classifier.Read"/>
    public SeriesSet Read(string path, ReadOptions? options = null) => Fitted.Read(path, options ?? new());

    /// <summary>What raises a number, drives an output, or speaks for each class, on this data.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Explanation Explain(SeriesSet data) => new Explainer(Fitted, data, Environment.ProcessorCount).Whole();

    /// <summary>
    /// Why not to trust a prediction for this data: channels, values or times unlike those of the training data.
    /// </summary>
    public IReadOnlyList<string> Doubts(SeriesSet data) => [.. DataMatch.Doubts(Fitted.Aligned(data), Fitted.Preprocessing)];

    /// <summary>The kind, size and task of the model.</summary>
    public override string ToString() =>
        $"{Escape.Plain(Spec)}: {Wording.Count(Parameters, "parameter")}, {Wording.Count(ChannelNames.Count, "channel")}, " +
        $"{Fitted.Task.Describe()} ({Wording.List(Fitted.Objective.ScoreNames)})";

    string IDisplayable.ToHtml() =>
        $"<p><b>{Escape.Html(ToString())}</b></p>\n{(HasEquations ? ((IDisplayable)Equations).ToHtml() : "")}";

    internal static TrainedModel Of(FittedModel fitted) => fitted.Task switch
    {
        TaskKind.Regression => new Regressor(fitted),
        TaskKind.Simulation => new Simulator(fitted),
        _ => new Segmenter(fitted),
    };
}
