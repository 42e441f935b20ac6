using Naed.Data;
using static Naed.Export.OnnxValue;
using ElementType = Onnx.TensorProto.Types.DataType;

namespace Naed.Export;

/// <summary>
/// <see cref="Preprocessing"/> in ONNX, for samples one usual interval apart: from the values to the inputs at the solver's
/// nodes.
/// </summary>
/// <remarks>Like the original it is in double precision, since a series may vary little beside its level.</remarks>
internal sealed class OnnxSignal
{
    private readonly Preprocessing settings;

    // The number of samples; their indices [1, samples, 1]; and each series' length without padding, [batch, 1, 1]
    private readonly OnnxValue samples, index, length;

    // Each scan input has time as its first axis.
    private readonly OnnxValue from, to, step;

    /// <param name="settings">Not causal.</param>
    /// <param name="values">[batch, samples, channels], with NaN for gaps and for padding at the end.</param>
    public OnnxSignal(Preprocessing settings, OnnxValue values)
    {
        (this.settings, samples) = (settings, values.Size(1));
        index = Range(samples).NewAxes(0, 2);
        var known = values.Apply("IsNaN").Apply("Not");
        length = known.Choose(index + Whole(1), Whole(0)).Largest(1, 2);
        var infinite = values.Apply("IsInf").As(ElementType.Float).Sum(1, 2) > Of(0);
        IsValid = (length > Whole(0)).Apply("And", infinite.Apply("Not")).Apply("Flatten");
        Batch = values.Size(0).NewAxes(0);

        // A single sample is held for one interval.
        long parts = (long)settings.Parts(settings.Step);
        Steps = (Max(length - Whole(1), Whole(1)) * Whole(parts)).Apply("Flatten");
        var count = Max(samples - Whole(1), Whole(1)) * Whole(parts);
        var nodes = AtNodes(Inputs(Filled(values.As(ElementType.Double), known)), Range(count + Whole(1)), parts);
        step = Range(count) + Whole(1);
        (from, to) = (nodes.Take(Range(count), axis: 0), nodes.Take(step, axis: 0));
    }

    /// <summary>[1]: the number of series.</summary>
    public OnnxValue Batch { get; }

    /// <summary>[batch, 1]: the solver's steps in each series.</summary>
    public OnnxValue Steps { get; }

    /// <summary>[batch, 1]: whether a series has a value, and no infinite one.</summary>
    public OnnxValue IsValid { get; }

    /// <summary>The states after the last step.</summary>
    /// <param name="starts">The states at the first node.</param>
    /// <param name="advance">
    /// The next states from these, the number of the step from 1, and the inputs [batch, inputs] at its two ends.
    /// </param>
    public OnnxValue[] Scan(OnnxPort[] starts, Func<OnnxValue[], OnnxValue, OnnxValue, OnnxValue, OnnxValue[]> advance)
    {
        OnnxPort[] states = Array.ConvertAll(starts, start => start with { Value = new("") });
        OnnxPort number = new(new(""), ElementType.Int64), x0 = new(new(""), ElementType.Float), x1 = x0 with { Value = new("") };
        var next = advance(Array.ConvertAll(states, state => state.Value), number.Value, x0.Value, x1.Value);
        var scan = new OnnxValue("Scan", [.. starts.Select(start => start.Value), step, from, to])
        {
            Results = starts.Length,
            Body = ([.. states, number, x0, x1], [.. states.Zip(next, (state, value) => state with { Value = value })]),
        }.With("num_scan_inputs", 3);
        return [.. starts.Select((_, k) => scan.Result(k))];
    }

    /// <summary>[batch, 1]: whether this step lies within a series, and not in its padding.</summary>
    public OnnxValue Holds(OnnxValue number) => number < Steps + Whole(1);

    public static OnnxValue Unscaled(OnnxValue scores, IReadOnlyList<Scaling> scalings) =>
        Row(scalings, own => own.Centre) + (Row(scalings, own => own.Scale) * scores);

    private static OnnxValue Row(IEnumerable<Scaling> scalings, Func<Scaling, double> part) =>
        Doubles(scalings.Select(part), scalings.Count());

    private static OnnxValue Scaled(OnnxValue values, IReadOnlyList<Scaling> scalings) =>
        (values - Row(scalings, own => own.Centre)) / Row(scalings, own => own.Scale);

    // Inner gaps are interpolated, and outer ones hold the nearest value. Sorting puts the known samples' indices first.
    private OnnxValue Filled(OnnxValue values, OnnxValue known)
    {
        static OnnxValue Pick(OnnxValue of, OnnxValue at) => of.Apply("GatherElements", at).With("axis", 1);
        var places = new OnnxValue("TopK", known.Choose(index, index + samples), samples.NewAxes(0)) { Results = 2 }
            .With("axis", 1).With("largest", 0).Result(1);
        var ones = known.As(ElementType.Int64);
        OnnxValue soFar = ones.Apply("CumSum", Whole(1)), total = ones.Sum(1);
        OnnxValue Place(OnnxValue rank) => Pick(places, Max(Min(rank, total - Whole(1)), Whole(0)));
        OnnxValue before = Place(soFar - Whole(1)), after = Place(soFar - ones), a = Pick(values, before);
        var share = (index - before).As(ElementType.Double) / Max(after - before, Whole(1)).As(ElementType.Double);
        return (total > Whole(0))
            .Choose(a + (share * (Pick(values, after) - a)), Row(settings.ChannelScalings, own => own.Centre));
    }

    private OnnxValue Inputs(OnnxValue filled)
    {
        List<OnnxValue> inputs = [Scaled(filled, settings.ChannelScalings)], constants = [];
        if (settings.PerSeries)
        {
            var weight = (index < length).As(ElementType.Double) / length.As(ElementType.Double);
            var levels = (weight * inputs[0]).Sum(1);
            var centred = inputs[0] - levels;
            var amplitude = Max(
                Sqrt((weight * centred * centred).Sum(1, 2) / Real(settings.Channels.Count)), Real(Preprocessing.AmplitudeFloor));
            inputs[0] = centred / amplitude;
            constants.Add(Concat(2, levels, amplitude.Apply("Log")).Apply("Expand", index.Apply("Shape")));
        }

        // Derivatives are backward differences, and the first sample takes those of the second.
        var later = Min(Max(Range(samples), Whole(1)), samples - Whole(1));
        var earlier = Max(later - Whole(1), Whole(0));
        for (int order = 0; order < settings.Derivatives; order++)
            inputs.Add((inputs[^1].Take(later, axis: 1) - inputs[^1].Take(earlier, axis: 1)) / Real(settings.Step));
        var scaled = Scaled(Concat(2, [.. inputs, .. constants]), settings.InputScalings).As(ElementType.Float);
        return (settings.Asinh ? scaled.Apply("Asinh") : scaled).Transposed(1, 0, 2);
    }

    // The inputs are linear between samples.
    private OnnxValue AtNodes(OnnxValue inputs, OnnxValue node, long parts)
    {
        OnnxValue At(OnnxValue sample) => inputs.Take(Min(sample, samples - Whole(1)), axis: 0);
        if (parts == 1)
            return At(node);
        OnnxValue sample = node / Whole(parts), start = At(sample);
        var share = node.Apply("Mod", Whole(parts)).As(ElementType.Float).NewAxes(1, 2) / Of(parts);
        return start + (share * (At(sample + Whole(1)) - start));
    }
}
