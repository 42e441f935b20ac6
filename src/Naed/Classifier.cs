using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Export;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A trained model with its preprocessing and labels. It is immutable, and safe to share between threads.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Classifier : IDisplayable
{
    private readonly ClassObjective objective;
    private readonly int threads;

    internal Classifier(FittedModel fitted, int? threads = null) =>
        (Fitted, objective, this.threads) = (fitted, new(fitted.Objective.ScoreNames), threads ?? Environment.ProcessorCount);

    /// <summary>The model's spec, such as <c>fourier:2,1</c>.</summary>
    public string Spec => Fitted.Spec;

    /// <summary>The classes, in the order of the probabilities.</summary>
    public IReadOnlyList<string> Labels => objective.ScoreNames;

    /// <summary>The channels, in the order in which a bare series or a stream must have them.</summary>
    public IReadOnlyList<string> ChannelNames => Fitted.Preprocessing.Channels;

    /// <summary>The number of coefficients that are not zero.</summary>
    public int Parameters => Fitted.Scorer.Parameters;

    /// <summary>What happened in training.</summary>
    public TrainingSummary Training => Fitted.Summary;

    /// <summary>Whether this is a NAED model, and not a baseline.</summary>
    public bool HasEquations => Fitted.Scorer.Equations is not null;

    /// <summary>The learned equations.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Equations Equations => new(Fitted);

    /// <summary>Bounds on how far a change of the signal can move a prediction.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Stability Stability => new(Fitted);

    /// <summary>The name of each of <see cref="Features"/>, such as <c>3.mean(softsign(h1-2))</c> for one of block 3.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public IReadOnlyList<string> FeatureNames =>
        [.. Fitted.Bank.Parts().SelectMany(part => part.OutputNames.Select(name => $"{part.Number}.{name}"))];

    internal FittedModel Fitted { get; }

    /// <summary>Trains on labelled data.</summary>
    /// <param name="data">The training data; every choice is made from it alone.</param>
    /// <param name="options">The model and its settings.</param>
    /// <param name="progress">Hears of the progress about a hundred times, on any thread.</param>
    /// <param name="cancellation">Ends training early; the best model so far is returned.</param>
    /// <exception cref="InputException">The data or a setting cannot be used.</exception>
    /// <exception cref="BlowUpException">No start had a finite solution.</exception>
    public static Classifier Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var objective = ClassObjective.For(data);
        return new(ModelPlan.For(options ?? new()).Fit(data, objective, progress, cancellation));
    }

    /// <summary>
    /// Tells how well <see cref="Train"/> will do on new data, from fits that each leave part of this data out.
    /// </summary>
    /// <remarks>
    /// Groups stay whole. Without groups, the windows of a recording are split in stretches that share no sample.
    /// </remarks>
    /// <param name="data">The training data.</param>
    /// <param name="options">The model and its settings. A time limit holds for each fit.</param>
    /// <param name="folds">
    /// The number of folds; 1 holds out a fifth, once. So does null, but if that is under three groups, each fifth takes its
    /// turn.
    /// </param>
    /// <param name="progress">Hears of the progress over all fits.</param>
    /// <param name="cancellation">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">Nothing can be held out, or the data or a setting cannot be used.</exception>
    public static Validation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var objective = ClassObjective.For(data);
        var split = CrossValidation.Split(data, folds, options?.Seed ?? 0);
        var (held, scores) = CrossValidation.Run(split, objective, options ?? new(), progress, cancellation);
        return new(split, held, Array.ConvertAll(scores, objective.Decode));
    }

    /// <summary>Reads a model file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="dictionary">For a model with terms of your own, a dictionary with those terms.</param>
    public static Classifier Load(string path, TermDictionary? dictionary = null) =>
        new(ModelFile.Load(path, dictionary).For(TaskKind.Classification));

    /// <summary>Reads a model from the rest of a stream, which stays open.</summary>
    /// <param name="stream">What <see cref="Save(Stream)"/> wrote, or a model file.</param>
    /// <param name="dictionary">For a model with terms of your own, a dictionary with those terms.</param>
    public static Classifier Load(Stream stream, TermDictionary? dictionary = null) =>
        new(ModelFile.Load(stream, dictionary).For(TaskKind.Classification));

    /// <summary>Writes the model as JSON, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model as JSON to a stream, which stays open.</summary>
    public void Save(Stream stream) => stream.Write(System.Text.Encoding.UTF8.GetBytes(ModelFile.ToJson(Fitted)));

    /// <summary>Writes the model for use without Naed, whole or not at all.</summary>
    public void Export(ExportFormat format, string path) => Exporter.Write(Fitted, format, path);

    /// <summary>Writes C in single precision, and a header beside it.</summary>
    /// <param name="name">The prefix of every symbol, so that several models link into one program.</param>
    /// <param name="path">The source file, such as <c>model.c</c>.</param>
    public void ExportForDevice(string name, string path) => Exporter.WriteForDevice(Fitted, name, path);

    /// <summary>
    /// The same model, predicting on at most this many threads; with 1, on the caller's alone. Results do not change.
    /// </summary>
    public Classifier WithThreads(int count) =>
        count >= 1 ? new(Fitted, count) : throw new InputException($"The number of threads is {count}, but must be at least 1.");

    /// <summary>Reads new data as the training data was read: with its window, stride, rate and columns.</summary>
    /// <param name="path">As for <see cref="SeriesSet.Read"/>.</param>
    /// <param name="options">Whatever is set here replaces what the model remembers.</param>
    public SeriesSet Read(string path, ReadOptions? options = null) => Fitted.Read(path, options ?? new());

    /// <summary>Classifies each series. Channels with the training data's names may stand in any order, among others.</summary>
    public IReadOnlyList<Prediction> Predict(SeriesSet data) => PredictAligned([.. Fitted.Aligned(data)]);

    /// <summary>Classifies one series.</summary>
    public Prediction Predict(Series series) => PredictAligned([Fitted.Aligned(series)])[0];

    /// <summary>Starts to classify one signal, a sample at a time.</summary>
    /// <exception cref="InputException">
    /// The model is a baseline, has terms of your own, or scales each series by itself.
    /// </exception>
    public StreamingClassifier OpenStream() => new(Fitted, objective);

    /// <summary>For each series, what the read-out sees: the outputs of each block, most important first.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public IReadOnlyList<float[]> Features(SeriesSet data) => Fitted.Features(Fitted.Aligned(data), threads);

    /// <summary>Scores the predictions against the data's labels.</summary>
    public Evaluation Evaluate(SeriesSet data)
    {
        ClassObjective.RequireLabels(data);
        data = Fitted.Aligned(data);
        var predictions = Array.ConvertAll(Fitted.Scores(data, threads), objective.Decode);
        return new(Labels, data, predictions, DataMatch.Doubts(data, Fitted.Preprocessing));
    }

    /// <summary>
    /// For each class, the blocks in the order of how much they do to tell it from the other classes in the data.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<BlockContribution>> RankBlocks(SeriesSet data) =>
        BlockRanking.Of(Fitted, data, threads);

    /// <summary>What speaks for each class: which channels, at which frequencies, more or less of them, and when.</summary>
    /// <param name="data">Series of the classes. One without a label counts as of its predicted class.</param>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Explanation Explain(SeriesSet data) => new Explainer(Fitted, data, threads).Whole();

    /// <summary>Why one series gets its label, and not the runner-up.</summary>
    /// <param name="series">The series.</param>
    /// <param name="data">Has the series of the runner-up's class that it is set against; without any, a flat signal is.</param>
    public Explanation Explain(Series series, SeriesSet data) => new Explainer(Fitted, data, threads).One(series);

    /// <summary>Halves the solver's step, and reports how far the predictions for the data move.</summary>
    public SolverCheck CheckSolver(SeriesSet data) => SolverCheck.Of(Fitted, data, threads);

    /// <summary>The kind and size of the model.</summary>
    public override string ToString()
    {
        string blocks = Fitted.Scorer.Equations?.BlockCount is > 1 and int count ? $" in {count} blocks" : "";
        return $"{Escape.Plain(Spec)}: {Wording.Count(Parameters, "parameter")}{blocks}, " +
            $"{Wording.Count(ChannelNames.Count, "channel")}, {Labels.Count} classes";
    }

    string IDisplayable.ToHtml() =>
        $"<p><b>{Escape.Html(ToString())}</b></p>\n{(HasEquations ? ((IDisplayable)Equations).ToHtml() : "")}";

    private Prediction[] PredictAligned(Series[] data)
    {
        var range = Fitted.Preprocessing.KnownRange;
        Prediction Answer(double[] scores, int i) => range.Doubts(data[i], ChannelNames) is { Count: > 0 } doubts
            ? objective.Decode(scores) with { Warnings = [.. doubts.Select(doubt => doubt.Describe(data[i], i))] }
            : objective.Decode(scores);
        return [.. Fitted.Scores(data, threads).Select(Answer)];
    }
}
