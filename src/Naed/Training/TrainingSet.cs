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
    private readonly Signal?[]? cache;
    private readonly int[] sample;

    public TrainingSet(SeriesSet data, IReadOnlyList<string> labels, Preprocessing preprocessing)
    {
        (this.data, this.labels, Preprocessing) = (data, labels, preprocessing);
        var byKey = labels.Index().ToDictionary(label => Label.Key(label.Item), label => label.Index);
        var indices = data.Labels.ToDictionary(label => label, label => byKey[Label.Key(label)]);
        Classes = data.Select(series => indices[series.Label!]).ToArray();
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

    /// <summary>Stratified folds with this set's preprocessing.</summary>
    public IEnumerable<(TrainingSet Train, TrainingSet Validation)> Split(int count, Rng rng) =>
        Folds.Split(data, count, rng).Select(fold => (Sibling(fold.Train), Sibling(fold.Validation)));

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

    private TrainingSet Sibling(SeriesSet part) => new(part, labels, Preprocessing);

    private IEnumerable<IReadOnlyList<Signal>> Batches(IEnumerable<int> indices) =>
        Batching.Split(indices, data).Select(batch => Array.ConvertAll(batch, i => this[i]));

    private IEnumerable<int> ByLength(int limit) => sample.Take(limit).OrderBy(i => data[i].Length);
}
