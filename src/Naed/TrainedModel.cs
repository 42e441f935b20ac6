using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Export;
using Naed.Front;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>
/// A model of any task, with its preprocessing: a <see cref="Classifier"/>, <see cref="Regressor"/>, <see cref="Simulator"/>,
/// <see cref="Segmenter"/> or <see cref="Detector"/>. It is immutable, and safe to share between threads.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public abstract class TrainedModel : IDisplayable
{
    private protected TrainedModel(FittedModel fitted, TaskKind task, int? threads) =>
        (Fitted, Threads) = (fitted.For(task), threads ?? Environment.ProcessorCount);

    /// <summary>The model's spec, such as <c>fourier:2,1</c>.</summary>
    public string Spec => Fitted.Spec;

    /// <summary>The channels, in the order in which a series without names, or a stream, must have them.</summary>
    public IReadOnlyList<string> ChannelNames => Fitted.Preprocessing.Channels;

    /// <summary>The number of coefficients that are not zero.</summary>
    public int Parameters => Fitted.Learned.Parameters;

    /// <summary>What happened in training.</summary>
    public TrainingSummary Training => Fitted.Summary;

    /// <summary>What <see cref="WithValidation"/> gave it. It is saved with the model, and opens its report.</summary>
    public Validation? Validation => Fitted.Validation;

    /// <summary>Whether it has learned equations, which a baseline and a <see cref="Detector"/> have not.</summary>
    public bool HasEquations => Fitted.Learned.HasEquations;

    /// <summary>The learned equations.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Equations Equations => field ??= new(Fitted);

    internal FittedModel Fitted { get; }

    internal int Threads { get; }

    /// <summary>Trains a model for the labels or targets that the data has.</summary>
    /// <param name="data">The training data; every choice is made from it alone.</param>
    /// <param name="options">The model and its settings.</param>
    /// <param name="progress">Hears of the progress about a hundred times, on any thread.</param>
    /// <param name="cancellation">
    /// Ends training early; the best model so far is returned. A detector has none, and throws.
    /// </param>
    /// <exception cref="InputException">The data or a setting cannot be used.</exception>
    /// <exception cref="BlowUpException">No start had a finite solution.</exception>
    public static TrainedModel Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Of(ModelPlan.Fit(Given.NotNull(data), options ?? new(), progress, cancellation));

    /// <summary>
    /// Tells how well <see cref="Train"/> will do on new data, from fits that each leave part of this data out.
    /// </summary>
    /// <remarks>
    /// Groups stay whole, and so do the recordings of every class that has two; see <see cref="SeriesSet.Split"/>.
    /// </remarks>
    /// <param name="data">The training data.</param>
    /// <param name="options">The model and its settings. A time limit holds for each fit.</param>
    /// <param name="folds">
    /// The number of folds; 1 holds out a fifth, once. So does null, but if that is under eight groups, recordings or series,
    /// each fold takes its turn.
    /// </param>
    /// <param name="progress">Hears of the progress over all fits.</param>
    /// <param name="cancellation">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">Nothing can be held out, or the data or a setting cannot be used.</exception>
    public static Validation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        CrossValidation.Run(Given.NotNull(data), options ?? new(), folds, progress, cancellation);

    /// <summary>Reads a model file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="dictionary">For a model with terms of your own, a dictionary with those terms.</param>
    public static TrainedModel Load(string path, TermDictionary? dictionary = null) => Of(ModelFile.Load(path, dictionary));

    /// <summary>Reads a model from the rest of a stream, which stays open.</summary>
    /// <param name="stream">What <see cref="Save(Stream)"/> wrote, or a model file.</param>
    /// <param name="dictionary">For a model with terms of your own, a dictionary with those terms.</param>
    public static TrainedModel Load(Stream stream, TermDictionary? dictionary = null) => Of(ModelFile.Load(stream, dictionary));

    /// <summary>Writes the model as JSON, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model as JSON to a stream, which stays open.</summary>
    public void Save(Stream stream) => Given.NotNull(stream).Write(System.Text.Encoding.UTF8.GetBytes(ModelFile.ToJson(Fitted)));

    /// <summary>Writes the model for use without Naed, whole or not at all.</summary>
    public void Export(ExportFormat format, string path) => Exporter.Write(Fitted, format, Given.NotNull(path));

    /// <summary>The same as text, which every format is but safetensors, ONNX and Arduino.</summary>
    public string ExportAsText(ExportFormat format) => Exporter.Text(Fitted, format);

    /// <summary>Writes C in single precision, and a header beside it.</summary>
    /// <param name="name">The prefix of every symbol, so that several models link into one program.</param>
    /// <param name="path">The source file, such as <c>model.c</c>.</param>
    public void ExportForDevice(string name, string path) =>
        Exporter.WriteForDevice(Fitted, Given.NotNull(name), Given.NotNull(path));

    /// <summary>Writes that C as an Arduino library, with an example sketch.</summary>
    /// <param name="name">Of the library, and the prefix of every symbol.</param>
    /// <param name="path">The zip file.</param>
    public void ExportForArduino(string name, string path) =>
        Exporter.WriteForArduino(Fitted, Given.NotNull(name), Given.NotNull(path));

    /// <summary>
    /// The same model, working on at most this many threads; with 1, on the caller's alone. Results do not change.
    /// </summary>
    public TrainedModel WithThreads(int count) =>
        count >= 1 ? Of(Fitted, count) : throw new InputException($"The number of threads is {count}, but must be at least 1.");

    /// <summary>The same model with what <see cref="Validate"/> gave for its data and options.</summary>
    /// <exception cref="InputException">The validation is of other data or another task.</exception>
    public TrainedModel WithValidation(Validation validation) => Of(Fitted.With(Given.NotNull(validation)), Threads);

    /// <summary>Reads new data as the training data was read: with its window, stride, rate and columns.</summary>
    /// <param name="path">As for <see cref="SeriesSet.Read"/>.</param>
    /// <param name="options">Whatever is set here replaces what the model remembers.</param>
    public SeriesSet Read(string path, ReadOptions? options = null) => Fitted.Read(path, options ?? new());

    /// <summary>Whether the data has the labels or targets that <see cref="Evaluate"/> needs.</summary>
    public bool CanEvaluate(SeriesSet data) => Tasks.CanScore(Given.NotNull(data), Fitted.Task);

    /// <summary>Scores the predictions against the data's labels or targets.</summary>
    public Scorecard Evaluate(SeriesSet data) => Scoring.Of(Fitted, Given.NotNull(data), Threads);

    /// <summary>Reads data as <see cref="Read"/> does, and writes a CSV row for each series, window, sample or span.</summary>
    /// <param name="path">The data. A segmenter, a detector and a filter answer each row of - as it comes.</param>
    /// <param name="output">Gets the rows.</param>
    /// <param name="options">How to read, and who hears of warnings.</param>
    /// <param name="cancellation">Ends a stream.</param>
    public void WritePredictions(
        string path, TextWriter output, PredictionOptions? options = null, CancellationToken cancellation = default) =>
        new PredictionWriter(this, Given.NotNull(output), options ?? new()).Write(Given.NotNull(path), cancellation);

    /// <summary>What speaks for each class, raises a number or drives an output, as far as this data bears it out.</summary>
    /// <remarks>A <see cref="Detector"/> says why it raises its strongest alarms.</remarks>
    /// <param name="data">Without labels or targets, the model's own answers stand in.</param>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Explanation Explain(SeriesSet data) => this is Detector detector
        ? DetectorSheet.Explain(detector.Fitted, [.. Fitted.Aligned(data).Select(series => (series, detector.Alarms(series)))])
        : new Explainer(Fitted, Given.NotNull(data), Threads).Whole();

    /// <summary>
    /// The fixed points as text; for a classifier also its stability and, with data, the checks that need that.
    /// </summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public virtual string DescribeDynamics(SeriesSet? data = null) =>
        $"Fixed points\n{Summaries.FixedPointNote(Equations)}\n{Summaries.FixedPoints(Equations, int.MaxValue)}";

    /// <summary>
    /// Why not to trust a prediction for this data: channels, values or times unlike those of the training data.
    /// </summary>
    public IReadOnlyList<string> Doubts(SeriesSet data) => [.. DataMatch.Warnings(Fitted.Aligned(data), Fitted.Preprocessing)];

    /// <summary>The kind, size and task of the model.</summary>
    public override string ToString() =>
        $"{Escape.Plain(Spec)}: {Wording.Count(Parameters, "parameter")}, {Wording.Count(ChannelNames.Count, "channel")}, " +
        Fitted.Task.Describe() + (this is Detector ? "" : $" ({Wording.List(Fitted.Objective.ScoreNames)})");

    string IDisplayable.ToHtml() =>
        $"<p><b>{Escape.Html(ToString())}</b></p>\n{(HasEquations ? ((IDisplayable)Equations).ToHtml() : "")}";

    internal static TrainedModel Of(FittedModel fitted, int? threads = null) => fitted.Task switch
    {
        TaskKind.Classification => new Classifier(fitted, threads),
        TaskKind.Regression => new Regressor(fitted, threads),
        TaskKind.Simulation => new Simulator(fitted, threads),
        TaskKind.Segmentation => new Segmenter(fitted, threads),
        _ => new Detector(fitted, threads),
    };
}
