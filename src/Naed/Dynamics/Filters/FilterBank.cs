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
        Offsets = [.. filters.Select(filter => (passed += filter.Levels.Length) - filter.Levels.Length)];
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
        weights = new(() => [.. Enumerable.Range(0, filters[0].A.Length / filters[0].Levels.Length).SelectMany(WeightsOf)]);
    }

    public double Step { get; }

    public IReadOnlyList<Filter> Filters { get; }

    /// <summary>Where each filter's outputs begin among the features.</summary>
    public int[] Offsets { get; }

    public int FeatureCount { get; }

    public int Inputs => Filters[0].Mix.Length;

    public FilterGroup[] Groups => groups.Value;

    public IEnumerable<float> WeightsOf(int score) =>
        Filters.SelectMany(filter => filter.A.Skip(score * filter.Levels.Length).Take(filter.Levels.Length));

    /// <summary>For export. Blocks with fewer projections than others are padded with zeros.</summary>
    public IReadOnlyList<NamedArray> Arrays(int scores)
    {
        int count = Filters.Count, most = Filters.Max(filter => filter.ProjectionCount), width = most * Filter.LevelCount;
        static IEnumerable<float> Padded(IEnumerable<float> values, int size) => values.Concat(new float[size]).Take(size);
        float[] Gather(Func<Filter, IEnumerable<float>> part, int size) =>
            [.. Filters.SelectMany(own => Padded(part(own), size))];
        return
        [
            new("wide.window", [count], Gather(own => [own.Window], 1)),
            new("wide.stride", [count], Gather(own => [own.Stride], 1)),
            new("wide.mix", [count, Inputs], Gather(own => own.Mix, Inputs)),
            new("wide.projections", [count, most, Filter.States], Gather(own => own.Projections, most * Filter.States)),
            new("wide.levels", [count, most, Filter.LevelCount], Gather(own => own.Levels, width)),
            new("wide.readout", [count, scores, width],
                Gather(own => own.A.Chunk(own.Levels.Length).SelectMany(row => Padded(row, width)), scores * width)),
        ];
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
        foreach (var group in Groups)
        {
            using var memory = new Scratch(group.StateFloats);
            memory.Span.Clear();
            group.Advance(memory.Span, grid, first: 0);
            group.Read(memory.Span, grid.Length / Inputs, features);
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
