using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>The wide blocks of a model. They see its inputs on an even grid, between whose points those are linear.</summary>
internal sealed class FilterBank
{
    private readonly Lazy<FilterGroup[]> groups;
    private readonly Lazy<float[]> weights;

    /// <summary>The grid's step is in model time.</summary>
    public FilterBank(double step, IReadOnlyList<Filter> filters, FilterBank? sameEquations = null)
    {
        (Step, Filters) = (step, filters);
        int passed = 0;
        Offsets = [.. filters.Select(filter => (passed += filter.OutputCount) - filter.OutputCount)];
        FeatureCount = passed;
        groups = sameEquations?.groups
            ?? new(() =>
                [
                    .. Enumerable
                        .Range(0, filters.Count)
                        .GroupBy(g => filters[g].Stride)
                        .SelectMany(same => same.Chunk(FilterGroup.Lanes))
                        .Select(members => new FilterGroup(this, members)),
                ]);
        weights = new(() => [.. Enumerable.Range(0, filters[0].A.Length / filters[0].OutputCount).SelectMany(WeightsOf)]);
    }

    public double Step { get; }

    public IReadOnlyList<Filter> Filters { get; }

    /// <summary>Where each filter's outputs begin among the features.</summary>
    public int[] Offsets { get; }

    public int FeatureCount { get; }

    public int Inputs => Filters[0].Mix.Length;

    public FilterGroup[] Groups => groups.Value;

    public IEnumerable<float> WeightsOf(int score) =>
        Filters.SelectMany(filter => filter.A.Skip(score * filter.OutputCount).Take(filter.OutputCount));

    /// <summary>For export. Blocks with fewer outputs than others are padded with zeros.</summary>
    public IReadOnlyList<NamedArray> Arrays(int scores)
    {
        int count = Filters.Count, most = Filters.Max(own => own.ProjectionCount), levels = Filters.Max(own => own.LevelCount);
        int shapelets = Filters.Max(own => own.ShapeletCount);
        static IEnumerable<float> Padded(IEnumerable<float> values, int size) => values.Concat(new float[size]).Take(size);
        float[] Gather(Func<Filter, IEnumerable<float>> part, int size) =>
            [.. Filters.SelectMany(own => Padded(part(own), size))];
        IEnumerable<float> OfRamps(Filter own, float[] row) =>
            Padded(row[..own.Levels.Length].Chunk(Math.Max(1, own.LevelCount)).SelectMany(part => Padded(part, levels)),
                most * levels);
        NamedArray Readout(string name, int width, Func<Filter, float[], IEnumerable<float>> part) =>
            new(name, [count, scores, width],
                Gather(own => own.A.Chunk(own.OutputCount).SelectMany(row => part(own, row)), scores * width));
        NamedArray[] arrays =
        [
            new("wide.window", [count], Gather(own => [own.Window], 1)),
            new("wide.stride", [count], Gather(own => [own.Stride], 1)),
            new("wide.mix", [count, Inputs], Gather(own => own.Mix, Inputs)),
            new("wide.projections", [count, most, Filter.States], Gather(own => own.Projections, most * Filter.States)),
            new("wide.levels", [count, most, levels], Gather(own => OfRamps(own, own.Levels), most * levels)),
            Readout("wide.readout", most * levels, OfRamps),
            new("wide.shapelets", [count, shapelets, Filter.States], Gather(own => own.Shapelets, shapelets * Filter.States)),
            new("wide.fade", [count], [.. Filters.Select(own => own.Fade).OfType<float>()]),
            new("wide.normalises", [count], shapelets > 0 ? Gather(own => [own.Normalises ? 1 : 0], 1) : []),
            Readout("wide.shapelet_readout", shapelets, (own, row) => Padded(row[own.Levels.Length..], shapelets)),
        ];
        return [.. arrays.Where(array => array.Values.Length > 0)];
    }

    /// <summary>The same equations with another read-out for each.</summary>
    public FilterBank WithWeights(Func<int, float[]> weightsOf) =>
        new(Step, [.. Filters.Select((filter, g) => filter with { A = weightsOf(g) })], sameEquations: this);

    public void AddScores(ReadOnlySpan<float> features, Span<double> scores)
    {
        for (int k = 0; k < scores.Length; k++)
            scores[k] += TensorPrimitives.Dot(weights.Value.AsSpan(k * FeatureCount, FeatureCount), features);
    }

    public void Features(Signal signal, Span<float> features)
    {
        float[] grid = EvenGrid.Of(signal, Step);
        Features(grid, [grid.Length / Inputs], features);
    }

    /// <summary>[lengths, features]: those after the first so many points of an even grid, for rising lengths.</summary>
    public void Features(ReadOnlySpan<float> grid, ReadOnlySpan<int> lengths, Span<float> features)
    {
        foreach (var group in Groups)
        {
            using var memory = new Scratch(group.StateFloats);
            memory.Span.Clear();
            for (int row = 0, done = 0; row < lengths.Length; done = lengths[row++])
            {
                group.Advance(memory.Span, grid[(done * Inputs)..(lengths[row] * Inputs)], done);
                group.Read(memory.Span, lengths[row], features[(row * FeatureCount)..]);
            }
        }
    }

    /// <summary>[point, input] of the even grid: the gradient of a weighted sum of the scores.</summary>
    public float[] Gradient(Signal signal, IReadOnlyList<float> ofScores)
    {
        float[] grid = EvenGrid.Of(signal, Step), gradient = new float[grid.Length], ofFeatures = new float[FeatureCount];
        for (int k = 0; k < ofScores.Count; k++)
        {
            TensorPrimitives.MultiplyAdd(
                weights.Value.AsSpan(k * FeatureCount, FeatureCount), ofScores[k], ofFeatures, ofFeatures);
        }

        foreach (var group in Groups)
            group.Pullback(grid, ofFeatures, gradient);
        return gradient;
    }
}
