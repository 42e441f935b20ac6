using System.Collections.Concurrent;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Series as a trainer sees them: prepared signals, and targets as their objective encodes them.</summary>
internal sealed class TrainingSet
{
    // A larger set is prepared again at each use, so that memory does not grow with it.
    private const long CachedValues = 50_000_000;

    // Statistics and the comparison of starts use at most this many series.
    private const int SampleSize = 2048;

    private readonly SeriesSet data;
    private readonly PreprocessingFit wanted;
    private readonly Signal?[]? cache;
    private readonly int[] sample;
    private readonly ConcurrentDictionary<float, float[]> tables = new();
    private double? noise;

    /// <summary>The folds of this set fit their preprocessing as <paramref name="wanted"/> says.</summary>
    public TrainingSet(SeriesSet data, IObjective objective, Preprocessing preprocessing, PreprocessingFit? wanted = null)
    {
        (this.data, Objective, Preprocessing, this.wanted) = (data, objective, preprocessing, wanted ?? new());
        Inputs = preprocessing.InputScalings.Count;
        long values = data.Sum(series => (long)series.Length) * (Inputs + 1) * preprocessing.SubSteps;
        cache = values <= CachedValues ? new Signal[data.Count] : null;
        sample = [.. new Rng(0).Permutation(data.Count).Take(SampleSize)];
    }

    public IObjective Objective { get; }

    public Preprocessing Preprocessing { get; }

    public SeriesSet Series => data;

    public int Count => data.Count;

    public int Inputs { get; }

    public int ScoreCount => Objective.ScoreNames.Count;

    /// <inheritdoc cref="Augmentation.NoiseIn"/>
    public double Noise => noise ??= Augmentation.NoiseIn(this);

    /// <summary>Folds of whole groups or stretches; none if the series are unrelated.</summary>
    public IReadOnlyList<int[]> Clusters => data.Any(series => series.Group is not null || series.Facts.Stretch is not null)
        && Folds.OrNull(data, 10, new(0)) is { Unit: not SplitUnit.Series } folds ? folds.Held : [];

    public float[][] Targets => [.. Enumerable.Range(0, Count).Select(TargetOf)];

    /// <summary>The series of <see cref="Sample"/>.</summary>
    public IEnumerable<int> SampleIndices => ByLength(SampleSize);

    /// <summary>The target of each series of <see cref="Sample"/>.</summary>
    public IEnumerable<float[]> SampleTargets => ByLength(SampleSize).Select(TargetOf);

    public Signal this[int index] => cache is null ? Prepared(index) : cache[index] ??= Prepared(index);

    private int Stride { get; init; } = 1;

    /// <summary>The same series, with so many solver steps taken as one.</summary>
    public TrainingSet Coarsened(int stride) =>
        stride > 1 ? new(data, Objective, Preprocessing, wanted) { Stride = stride } : this;

    public int LengthOf(int index) => data[index].Length;

    /// <summary>The numbers in the target of a signal with so many nodes.</summary>
    public int TargetSize(int nodes) => ScoreCount * (Objective.Task.IsEachSample() ? nodes : 1);

    /// <summary>Targets of samples go to their nodes, with NaN between and after them.</summary>
    public void Encode(int index, float smoothing, Span<float> target)
    {
        var series = data[index];
        if (!Objective.Task.IsEachSample())
        {
            Objective.Encode(series.Facts.Target!, smoothing, target);
            return;
        }

        float[] ofSamples = new float[series.Length * ScoreCount];
        Objective.Encode(series.Facts.Target!, smoothing, ofSamples);
        target.Fill(float.NaN);
        foreach (var (t, node) in SolverGrid.Nodes(series.Times, Preprocessing).Index())
            ofSamples.AsSpan(t * ScoreCount, ScoreCount).CopyTo(target[(node * ScoreCount)..]);
    }

    /// <summary>
    /// [series, scores], which spares a batch the walk from each series to its label. Null where that would be large.
    /// </summary>
    public float[]? TargetTable(float smoothing) => Objective.Task.IsEachSample() || (long)Count * ScoreCount > CachedValues / 10
        ? null
        : tables.GetOrAdd(smoothing, _ =>
        {
            float[] table = new float[Count * ScoreCount];
            for (int i = 0; i < Count; i++)
                Encode(i, smoothing, table.AsSpan(i * ScoreCount, ScoreCount));
            return table;
        });

    public float[] TargetOf(int index)
    {
        float[] target = new float[Objective.Task.IsEachSample() ? TargetSize(this[index].Length) : ScoreCount];
        Encode(index, 0, target);
        return target;
    }

    /// <summary>Other series, with this set's objective and preprocessing.</summary>
    public TrainingSet With(SeriesSet others) => new(others, Objective, Preprocessing, wanted);

    /// <summary>A fixed random part of a large set, or all of a small one, in batches.</summary>
    public IEnumerable<IReadOnlyList<Signal>> Sample(int limit = SampleSize) => Batches(ByLength(limit));

    /// <summary>Folds, each with preprocessing that is fitted to its own training side, and gives the same inputs.</summary>
    public IEnumerable<(TrainingSet Train, TrainingSet Validation)> Split(int count, Rng rng)
    {
        var alike = wanted with { PerSeries = Preprocessing.PerSeries };
        return Folds.Of(data, count, rng).Sides().Select(fold => Sides(fold, alike.Fit(fold.Train)));
    }

    /// <summary>One fold with this set's preprocessing, for a model that is kept as it is trained there.</summary>
    public (TrainingSet Train, TrainingSet Validation) HoldOut(int share, Rng rng) =>
        Sides(Folds.Of(data, share, rng).Sides().First(), Preprocessing);

    /// <summary>
    /// The training side of each fold, with this set's preprocessing; the whole set if nothing can be held out.
    /// </summary>
    public IEnumerable<(TrainingSet Train, int[] Held)> Bags(int count, Rng rng) => Folds.OrNull(data, count, rng) is { } folds
        ? folds.Sides().Zip(folds.Held, (fold, held) => (With(fold.Train), held))
        : [(this, [])];

    public float[][] Features(Bank bank, int threads, int limit = SampleSize) =>
        [.. Sample(limit).SelectMany(batch => bank.Features(batch, threads))];

    /// <summary>The mean loss on <see cref="Sample"/>; infinite if any solution blows up.</summary>
    public double Loss(IScorer model, int threads)
    {
        var scores = Sample().SelectMany(batch => model.Scores(batch, threads));
        double loss = scores.Zip(SampleTargets, (own, target) => Objective.Loss(own, target)).Average();
        return double.IsFinite(loss) ? loss : double.PositiveInfinity;
    }

    /// <summary>The mean merit on the first series of <see cref="Sample"/>.</summary>
    public double Merit(IScorer model, int threads, int limit) => Sample(limit).SelectMany(batch => model.Scores(batch, threads))
        .Zip(ByLength(limit), (scores, index) => Objective.Merit(scores, TargetOf(index))).Average();

    /// <summary>The model's merit, summed over all the series.</summary>
    public double TotalMerit(IScorer model, int threads) => Batches(Enumerable.Range(0, Count))
        .SelectMany(batch => model.Scores(batch, threads))
        .Select((scores, index) => Objective.Merit(scores, TargetOf(index)))
        .Sum();

    private Signal Prepared(int index) => Preprocessing.Apply(data[index]).Coarsened(Stride);

    private (TrainingSet, TrainingSet) Sides((SeriesSet Train, SeriesSet Validation) fold, Preprocessing preprocessing) =>
        (new(fold.Train, Objective, preprocessing, wanted), new(fold.Validation, Objective, preprocessing, wanted));

    private IEnumerable<IReadOnlyList<Signal>> Batches(IEnumerable<int> indices) =>
        Batching.Split(indices, i => data[i].Values.Length).Select(batch => Array.ConvertAll(batch, i => this[i]));

    private IEnumerable<int> ByLength(int limit) => sample.Take(limit).OrderBy(i => data[i].Length);
}
