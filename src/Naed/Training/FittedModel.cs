using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>All that a fit leaves, whatever its task: what a front wraps, and what is analysed, saved and exported.</summary>
/// <param name="spec">The model's spec.</param>
/// <param name="objective">What it was trained for.</param>
/// <param name="preprocessing">From a series to its inputs.</param>
/// <param name="learned">What gives the scores.</param>
/// <param name="summary">What happened in training.</param>
/// <param name="reading">How its training data was read.</param>
internal sealed class FittedModel(
    string spec,
    ITask objective,
    Preprocessing preprocessing,
    ILearned learned,
    TrainingSummary summary,
    ReadingRecipe reading)
{
    private readonly Lazy<StepTable?> steps = new(() =>
        learned.Equations is { Form.Custom: null, Blocks.Count: > 0 } bank ? new(bank) : null);
    private Stepper? spareStepper;

    public string Spec => spec;

    public ITask Objective => objective;

    public TaskKind Task => objective.Task;

    public Preprocessing Preprocessing => preprocessing;

    public ILearned Learned => learned;

    /// <summary>Of any model but a detector.</summary>
    public IScorer Scorer => (IScorer)learned;

    public TrainingSummary Summary => summary;

    public ReadingRecipe Reading => reading;

    /// <summary>Null in a file of format 1 or 2.</summary>
    public Fingerprint? TrainedOn { get; init; }

    public Validation? Validation { get; init; }

    /// <summary>The equations, which a baseline lacks.</summary>
    public Bank Bank => learned.Equations ?? throw new InputException(learned is NormalRunning
        ? "A detector has stored states, and no learned equations. DescribeDynamics says what it watches."
        : $"The model {spec} is a baseline, and has no equations. Train a bank, wide, poly or fourier model for this.");

    /// <summary>This model, if it is one for the task.</summary>
    public FittedModel For(TaskKind task) => task == Task ? this : throw new InputException(
        $"The model gives {Task.Describe()}, not {task.Describe()}. Load it with {Task.Front()}.Load.");

    /// <summary>The same equations on another grid.</summary>
    public FittedModel With(Preprocessing other)
    {
        var moved = learned.Equations is { Wide: { } wide } bank ? bank with { Wide = new(other.GridStep, wide.Filters) }
            : learned;
        return new(spec, objective, other, moved, summary, reading);
    }

    public FittedModel With(Validation validation) =>
        IsOfTask(validation)
        && (TrainedOn is null || validation.Data is null || validation.Data.Hashes.SequenceEqual(TrainedOn.Hashes))
            ? new(spec, objective, preprocessing, learned, summary, reading)
            {
                TrainedOn = TrainedOn
                ?? validation.Data,
                Validation = validation
            }
            : throw new InputException(
                "The validation is of other data than the model was trained on. Validate on its training data.");

    /// <summary>Reads new data as the training data was read, where the options are silent.</summary>
    public SeriesSet Read(string path, ReadOptions options) =>
        SeriesSet.Read(path, reading.Complete(options, preprocessing.Channels));

    /// <summary>The data with this model's channels, in its order.</summary>
    public SeriesSet Aligned(SeriesSet data) => DataMatch.Aligned(Given.NotNull(data), preprocessing.Channels);

    /// <summary>By the names of its channels; those of a series without names are taken in the model's order.</summary>
    public Series Aligned(Series series) =>
        Given.NotNull(series).Facts.ChannelNames?.SequenceEqual(preprocessing.Channels)
            ?? series.Channels == preprocessing.Channels.Count
            ? series
            : Aligned(new SeriesSet([series]))[0];

    public Stepper CreateStepper()
    {
        string? obstacle = learned.Equations is null ? "is a baseline"
            : Bank.Form.Custom is not null ? "has terms of its author's own"
            : preprocessing.PerSeries ? "scales each series by itself, so it must see a whole series first"
            : null;
        return obstacle is null
            ? new(Bank, steps.Value, preprocessing)
            : throw new InputException(
                $"The model {spec} {obstacle}, and cannot take one sample at a time. Gather the samples, and use Predict.");
    }

    /// <summary>For each aligned series; not finite where the solution blew up.</summary>
    public double[][] Scores(IReadOnlyList<Series> data, int threads) =>
        Solve(data, threads, Scorer.Scores, features => Bank.Scores(features));

    /// <summary>The same, but of a model of each sample only those at the last.</summary>
    public double[][] LastScores(IReadOnlyList<Series> data, int threads) => !Task.IsEachSample()
        ? Scores(data, threads)
        : Array.ConvertAll(
            Scorer.Scores([.. data.Select(preprocessing.Apply)], threads), own => own[^objective.ScoreNames.Count..]);

    /// <summary>For each aligned series, what the read-out sees.</summary>
    public float[][] Features(IReadOnlyList<Series> data, int threads) =>
        Solve(data, threads, Bank.Features, features => features);

    private bool IsOfTask(Validation validation) => Task == TaskKind.Detection
        ? validation.Scores is AlarmEvaluation
        : validation.Scores is not AlarmEvaluation && validation.Scores is NumberEvaluation == Task.HasNumbers()
            && validation.Scores is SampleEvaluation == (Task == TaskKind.Segmentation)
            && (Task.HasNumbers() ? ((NumberEvaluation)validation.Scores).TargetNames : validation.Evaluation.Labels)
                .Select(LabelText.Key).SequenceEqual(objective.ScoreNames.Select(LabelText.Key));

    // Series of like length share a batch. Each thread prepares and solves batches of its own, so memory does not grow with the
    // data.
    private T[] Solve<T>(
        IReadOnlyList<Series> data,
        int threads,
        Func<IReadOnlyList<Signal>, int, T[]> together,
        Func<float[], T> alone)
    {
        long[] sizes =
        [
            .. data.Select(series => (SolverGrid.Steps(series.Times, preprocessing) + 1L) * preprocessing.InputScalings.Count),
        ];
        int most = learned.Equations is { Form.Custom: not null } ? Batching.MostSeries : Batching.SeriesForOneThread;
        int[][] batches = [.. Batching.Split(Enumerable.Range(0, data.Count).OrderBy(i => sizes[i]), i => sizes[i], most)];
        var results = new T[data.Count];

        // A user's terms are ordinary TorchSharp code, which is not safe beside other threads: see Scalars.
        Workers.For(batches.Length, most == Batching.MostSeries ? 1 : threads, b =>
        {
            int[] batch = batches[b];
            if (SuitsStepper(batch.Length) && steps.Value is { } table)
            {
                var stepper = Interlocked.Exchange(ref spareStepper, null) ?? new Stepper(Bank, table, preprocessing);
                Array.ForEach(batch, i => results[i] = alone(stepper.Solve(data[i])));
                spareStepper = stepper;
                return;
            }

            var own = together(Array.ConvertAll(batch, i => preprocessing.Apply(data[i])), threads);
            for (int s = 0; s < batch.Length; s++)
                results[batch[s]] = own[s];
        });
        return results;
    }

    // The kernel takes as long for one series as for a whole tile, block by block. The stepper takes 48 blocks at once, at a
    // quarter of the speed.
    private bool SuitsStepper(int series)
    {
        if (learned.Equations is not { Blocks.Count: var blocks })
            return false;
        int passes = (blocks + StepTable.BlocksAtOnce - 1) / StepTable.BlocksAtOnce;
        return !BlockKernel.IsAvailable || series == 1 || 4 * series * passes <= blocks;
    }
}
