using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A model that gives one label to each series.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Classifier : TrainedModel
{
    internal Classifier(FittedModel fitted, int? threads = null)
        : base(fitted, TaskKind.Classification, threads)
    {
    }

    /// <summary>The classes, in the order of the probabilities.</summary>
    public IReadOnlyList<string> Labels => Fitted.Objective.ScoreNames;

    /// <summary>Bounds on how far a change of the signal can move a prediction.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Stability Stability => new(Fitted);

    /// <summary>The name of each of <see cref="Features"/>, such as <c>3.mean(softsign(h1-2))</c> for one of block 3.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public IReadOnlyList<string> FeatureNames =>
        [.. Fitted.Bank.Parts().SelectMany(part => part.OutputNames.Select(name => $"{part.Number}.{name}"))];

    private ClassObjective Objective => (ClassObjective)Fitted.Objective;

    /// <inheritdoc cref="TrainedModel.Train"/>
    public static new Classifier Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (Classifier)TrainedModel.Train(data.For(TaskKind.Classification), options, progress, cancellation);

    /// <inheritdoc cref="TrainedModel.Validate"/>
    public static new Validation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        TrainedModel.Validate(data.For(TaskKind.Classification), options, folds, progress, cancellation);

    /// <inheritdoc cref="TrainedModel.Load(string, TermDictionary?)"/>
    public static new Classifier Load(string path, TermDictionary? dictionary = null) => new(ModelFile.Load(path, dictionary));

    /// <inheritdoc cref="TrainedModel.Load(Stream, TermDictionary?)"/>
    public static new Classifier Load(Stream stream, TermDictionary? dictionary = null) =>
        new(ModelFile.Load(stream, dictionary));

    /// <inheritdoc cref="TrainedModel.WithThreads"/>
    public new Classifier WithThreads(int count) => (Classifier)base.WithThreads(count);

    /// <inheritdoc cref="TrainedModel.WithValidation"/>
    public new Classifier WithValidation(Validation validation) => (Classifier)base.WithValidation(validation);

    /// <summary>Classifies each series. Channels with the training data's names may stand in any order, among others.</summary>
    public IReadOnlyList<Prediction> Predict(SeriesSet data) => PredictAligned([.. Fitted.Aligned(data)]);

    /// <summary>Classifies one series.</summary>
    public Prediction Predict(Series series) => PredictAligned([Fitted.Aligned(series)])[0];

    /// <summary>Starts to classify one signal, a sample at a time.</summary>
    /// <exception cref="InputException">
    /// The model is a baseline, has terms of your own, or scales each series by itself.
    /// </exception>
    public StreamingClassifier OpenStream() => new(Fitted, Objective);

    /// <summary>For each series, what the read-out sees: the outputs of each of <see cref="Equations.Blocks"/>.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public IReadOnlyList<float[]> Features(SeriesSet data) => Fitted.Features(Fitted.Aligned(data), Threads);

    /// <inheritdoc cref="TrainedModel.Evaluate"/>
    public new Evaluation Evaluate(SeriesSet data) => (Evaluation)base.Evaluate(data);

    /// <summary>
    /// For each class, the blocks in the order of how much they do to tell it from the other classes in the data.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<BlockContribution>> RankBlocks(SeriesSet data) =>
        BlockRanking.Of(Fitted, Given.NotNull(data), Threads);

    /// <summary>Why one series gets its label, and not the runner-up.</summary>
    /// <param name="series">The series.</param>
    /// <param name="data">Has the series of the runner-up's class that it is set against; without any, a flat signal is.</param>
    public Explanation Explain(Series series, SeriesSet data) =>
        new Explainer(Fitted, Given.NotNull(data), Threads).One(series);

    /// <summary>Halves the solver's step, and reports how far the predictions for the data move.</summary>
    public SolverCheck CheckSolver(SeriesSet data) => SolverCheck.Of(Fitted, data, Threads);

    /// <inheritdoc/>
    public override string DescribeDynamics(SeriesSet? data = null) =>
        $"{base.DescribeDynamics(data)}\nStability\n{Stability}\n" + (data is null ? "" : $"{CheckSolver(data)}\n") +
        (data is not null && Equations.Blocks.Count > 1 && BlockRanking.IsPossible(Fitted, data)
            ? $"\n{Summaries.Ranking(RankBlocks(data))}"
            : "");

    /// <summary>The kind and size of the model.</summary>
    public override string ToString()
    {
        string blocks = Fitted.Learned.Equations?.BlockCount is > 1 and int count ? $" in {count} blocks" : "";
        return $"{Escape.Plain(Spec)}: {Wording.Count(Parameters, "parameter")}{blocks}, " +
            $"{Wording.Count(ChannelNames.Count, "channel")}, {Labels.Count} classes";
    }

    private Prediction[] PredictAligned(Series[] data)
    {
        var range = Fitted.Preprocessing.KnownRange;
        Prediction Answer(double[] scores, int i) => range.Warnings(data[i], ChannelNames) is { Count: > 0 } warnings
            ? Objective.Decode(scores) with { Warnings = [.. warnings.Select(warning => warning.Describe(data[i], i))] }
            : Objective.Decode(scores);
        return [.. Fitted.Scores(data, Threads).Select(Answer)];
    }
}
