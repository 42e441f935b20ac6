namespace Naed;

/// <summary>A trained model with its preprocessing and labels. It is immutable, and safe to share between threads.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Classifier : IDisplayable
{
    internal Classifier(
        string spec,
        IReadOnlyList<string> labels,
        Preprocessing preprocessing,
        IFittedModel model,
        TrainingSummary training) =>
        (Spec, Labels, Preprocessing, Model, Training) = (spec, labels, preprocessing, model, training);

    /// <summary>The model's spec, such as <c>fourier:2,1</c>.</summary>
    public string Spec { get; }

    /// <summary>The classes, in the order of the probabilities.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The number of coefficients that are not zero.</summary>
    public int Parameters => Model.Parameters;

    /// <summary>What happened in training.</summary>
    public TrainingSummary Training { get; }

    /// <summary>Whether this is a NAED model, and not a baseline.</summary>
    public bool HasEquations => Model is Bank;

    /// <summary>The learned equations.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Equations Equations =>
        Model is Bank bank
            ? new(bank, Preprocessing, Labels)
            : throw new InputException(
                $"The model {Spec} is a baseline, and has no equations. Train a bank, poly or fourier model for this.");

    /// <summary>Bounds on how far a change of the signal can move a prediction.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public Stability Stability => new(this);

    internal Preprocessing Preprocessing { get; }

    internal IFittedModel Model { get; }

    internal ReadingRecipe Reading { get; init; } = new();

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
        RequireClasses(data);
        return Fitting.Fit(data, options ?? new(), progress, cancellation);
    }

    /// <summary>Tells how well <see cref="Train"/> will do on new data, from fits that each leave part of this data out.</summary>
    /// <remarks>Groups stay whole. Without groups, the windows of a recording are split in stretches that share no sample.</remarks>
    /// <param name="data">The training data.</param>
    /// <param name="options">The model and its settings. A time limit holds for each fit.</param>
    /// <param name="folds">
    /// The number of folds; 1 holds out a fifth, once. So does null, but where that is under three groups, each fifth takes its turn.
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
        RequireClasses(data);
        options ??= new();
        var split = CrossValidation.Split(data, folds, options.Seed);
        return CrossValidation.Run(split, options.Threads, (fold, train) =>
        {
            var model = Train(train, options, ProgressMeter.OfPart(progress, fold, split.Held.Count), cancellation);
            cancellation.ThrowIfCancellationRequested();
            return model;
        });
    }

    /// <summary>Reads a model file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="dictionary">For a model with terms of your own, a dictionary with those terms.</param>
    public static Classifier Load(string path, TermDictionary? dictionary = null) => ModelFile.Load(path, dictionary);

    /// <summary>Writes the model as JSON, whole or not at all.</summary>
    public void Save(string path) => ModelFile.Save(this, path);

    /// <summary>Writes the model for use without Naed, whole or not at all.</summary>
    public void Export(ExportFormat format, string path) => Exporter.Write(this, format, path);

    /// <summary>Reads new data as the training data was read: with its window, stride, rate and columns.</summary>
    /// <param name="path">As for <see cref="SeriesSet.Read"/>.</param>
    /// <param name="options">Whatever is set here replaces what the model remembers.</param>
    public SeriesSet Read(string path, ReadOptions? options = null) =>
        SeriesSet.Read(path, Reading.Complete(options ?? new(), Preprocessing.Channels));

    /// <summary>Classifies each series. Channels with the training data's names may stand in any order, among others.</summary>
    public IReadOnlyList<Prediction> Predict(SeriesSet data) => Predict(data, Environment.ProcessorCount);

    /// <summary>Classifies one series.</summary>
    public Prediction Predict(Series series) => Predict(Alone(series))[0];

    /// <summary>Scores the predictions against the data's labels.</summary>
    public Evaluation Evaluate(SeriesSet data) => Evaluate(data, Environment.ProcessorCount);

    /// <summary>
    /// For each class, the blocks in the order of how much they do to tell it from the other classes in the data.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<BlockContribution>> RankBlocks(SeriesSet data) =>
        BlockRanking.Of(this, data);

    /// <summary>Halves the solver's step, and reports how far the predictions for the data move.</summary>
    public SolverCheck CheckSolver(SeriesSet data) => SolverCheck.Of(this, data);

    /// <summary>The kind and size of the model.</summary>
    public override string ToString() =>
        $"{Escape.Plain(Spec)}: {Place.Count(Parameters, "parameter")}{(Model is Bank { Blocks.Count: > 1 and var blocks } ? $" in {blocks} blocks" : "")}, " +
        $"{Place.Count(Preprocessing.Channels.Count, "channel")}, {Labels.Count} classes";

    string IDisplayable.ToHtml() =>
        $"<p><b>{Escape.Html(ToString())}</b></p>\n{(HasEquations ? ((IDisplayable)Equations).ToHtml() : "")}";

    internal static void RequireLabels(SeriesSet data)
    {
        if (data.Index().FirstOrDefault(series => series.Item.Label is null) is { Item: not null } first)
        {
            throw new InputException(
                $"{data.Source}: series {first.Item.Name ?? $"{first.Index}"} has no label. " +
                "Give labels with --label-column, --labels or {label} in a pattern, or use predict.");
        }
    }

    internal static void RequireClasses(SeriesSet data)
    {
        RequireLabels(data);
        if (data.Labels.Count < 2)
        {
            throw new InputException(
                $"{data.Source}: every series has the label '{data.Labels[0]}'. Training needs at least two classes." +
                (FileList.IsMany(data.Source) ? " If they are in the files' names, give a pattern with {label}." : ""));
        }
    }

    /// <summary>A bare series has no channel names, so its channels are taken in the model's order.</summary>
    internal SeriesSet Alone(Series series) =>
        DataMatch.Aligned(
            new([series], series.Channels == Preprocessing.Channels.Count ? Preprocessing.Channels : null),
            Preprocessing.Channels);

    internal Evaluation Evaluate(SeriesSet data, int threads)
    {
        RequireLabels(data);
        data = DataMatch.Aligned(data, Preprocessing.Channels);
        return new Evaluation(Labels, data, Predict(data, threads), DataMatch.Doubts(data, Preprocessing));
    }

    internal IReadOnlyList<Prediction> Predict(SeriesSet data, int threads)
    {
        data = DataMatch.Aligned(data, Preprocessing.Channels);
        var predictions = new Prediction[data.Count];
        var range = Preprocessing.KnownRange;
        foreach (int[] batch in Batching.Split(Enumerable.Range(0, data.Count).OrderBy(i => data[i].Length), data))
        {
            var signals = new Signal[batch.Length];
            Workers.For(batch.Length, threads, i => signals[i] = Preprocessing.Apply(data[batch[i]]));
            foreach (var (index, scores) in batch.Zip(Model.Scores(signals, threads)))
            {
                Prediction prediction = scores.All(double.IsFinite)
                    ? new(Labels[Array.IndexOf(scores, scores.Max())], Softmax.Probabilities(scores))
                    : new(null, [.. scores.Select(_ => 1.0 / scores.Length)]);
                predictions[index] = range.Doubts(data[index], Preprocessing.Channels) is { Count: > 0 } doubts
                    ? prediction with { Warnings = [.. doubts.Select(doubt => doubt.Describe(data[index], index))] }
                    : prediction;
            }
        }

        return predictions;
    }
}
