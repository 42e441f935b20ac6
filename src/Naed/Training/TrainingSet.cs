namespace Naed;

/// <summary>Labelled series as a trainer sees them: prepared signals and class indices.</summary>
internal sealed class TrainingSet
{
    // A larger set is prepared again at each use, so that memory does not grow with it.
    private const long CachedValues = 50_000_000;

    // Statistics and the comparison of starts use at most this many series.
    private const int SampleSize = 2048;

    private readonly SeriesSet data;
    private readonly IReadOnlyList<string> labels;
    private readonly PreprocessingFit wanted;
    private readonly Signal?[]? cache;
    private readonly int[] sample;

    public TrainingSet(SeriesSet data, IReadOnlyList<string> labels, Preprocessing preprocessing, PreprocessingFit? wanted = null)
    {
        (this.data, this.labels, Preprocessing, this.wanted) = (data, labels, preprocessing, wanted ?? new());
        Classes = [.. data.Select(series => series.Label!).Select(Label.Indexer(labels))];
        Inputs = preprocessing.InputNames().Count();
        cache =
            data.Sum(s => (long)s.Length) * (Inputs + 1) * preprocessing.SubSteps <= CachedValues ? new Signal[data.Count] : null;
        sample = [.. new Rng(0).Permutation(data.Count).Take(SampleSize)];
    }

    public Preprocessing Preprocessing { get; }

    public int Count => data.Count;

    public int Inputs { get; }

    public int ClassCount => labels.Count;

    /// <summary>The class index of each series.</summary>
    public IReadOnlyList<int> Classes { get; }

    /// <summary>The class of each series of <see cref="Sample"/>.</summary>
    public IEnumerable<int> SampleClasses => ByLength(SampleSize).Select(i => Classes[i]);

    public Signal this[int index] =>
        cache is null ? Preprocessing.Apply(data[index]) : cache[index] ??= Preprocessing.Apply(data[index]);

    /// <summary>A fixed random part of a large set, or all of a small one, in batches.</summary>
    public IEnumerable<IReadOnlyList<Signal>> Sample(int limit = SampleSize) => Batches(ByLength(limit));

    /// <summary>Folds, each with preprocessing that is fitted to its own training side, and gives the same inputs.</summary>
    public IEnumerable<(TrainingSet Train, TrainingSet Validation)> Split(int count, Rng rng) =>
        Folds.Of(data, count, rng).Sides().Select(fold => Sides(fold, (wanted with { PerSeries = Preprocessing.PerSeries }).Fit(fold.Train)));

    /// <summary>One fold with this set's preprocessing, for a model that is kept as it is trained there.</summary>
    public (TrainingSet Train, TrainingSet Validation) HoldOut(int share, Rng rng) =>
        Sides(Folds.Of(data, share, rng).Sides().First(), Preprocessing);

    public float[][] Features(Bank bank, int threads, int limit = SampleSize) =>
        [.. Sample(limit).SelectMany(batch => bank.Features(batch, threads))];

    /// <summary>The mean cross-entropy on <see cref="Sample"/>; infinite if any solution blows up.</summary>
    public double Loss(IFittedModel model, int threads)
    {
        double loss = Sample().SelectMany(batch => model.Scores(batch, threads)).Zip(SampleClasses, Softmax.Loss).Average();
        return double.IsFinite(loss) ? loss : double.PositiveInfinity;
    }

    /// <summary>How many of all the series the model gets right.</summary>
    public int Correct(IFittedModel model, int threads) => Batches(Enumerable.Range(0, Count))
        .SelectMany(batch => model.Scores(batch, threads))
        .Zip(Classes)
        .Count(pair => pair.First.All(double.IsFinite) && Array.IndexOf(pair.First, pair.First.Max()) == pair.Second);

    private (TrainingSet, TrainingSet) Sides((SeriesSet Train, SeriesSet Validation) fold, Preprocessing preprocessing) =>
        (new(fold.Train, labels, preprocessing, wanted), new(fold.Validation, labels, preprocessing, wanted));

    private IEnumerable<IReadOnlyList<Signal>> Batches(IEnumerable<int> indices) =>
        Batching.Split(indices, data).Select(batch => Array.ConvertAll(batch, i => this[i]));

    private IEnumerable<int> ByLength(int limit) => sample.Take(limit).OrderBy(i => data[i].Length);
}
