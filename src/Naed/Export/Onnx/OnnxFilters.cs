using Naed.Dynamics;
using static Naed.Export.OnnxValue;
using ElementType = Onnx.TensorProto.Types.DataType;
using Formulas = Naed.Dynamics.OutputFormulas<Naed.Export.OnnxValue, Naed.Export.OnnxValue>;

namespace Naed.Export;

/// <summary>Wide blocks in ONNX, all at once as tensors [blocks, batch, ...]. Outputs that a block lacks get no weight.</summary>
/// <remarks>With even samples, the solver's nodes are the points of their grid.</remarks>
internal sealed class OnnxFilters(Bank bank, OnnxSignal signal)
{
    private const int States = Filter.States;

    private readonly IReadOnlyList<Filter> filters = bank.Filters;
    private readonly int ramps = Math.Max(1, bank.Filters.Max(own => own.Levels.Length));
    private readonly int shapelets = Math.Max(1, bank.Filters.Max(own => own.ShapeletCount));

    private OnnxValue Levels => field ??= Table(1, ramps, (own, _, f) => own.Levels.ElementAtOrDefault(f));

    private OnnxValue Stored =>
        field ??= Table(States, shapelets, (own, i, j) => own.Shapelets.ElementAtOrDefault((j * States) + i));

    private OnnxValue Strides => field ??= Longs(filters.Select(own => (long)own.Stride), filters.Count, 1, 1);

    /// <summary>[batch, scores], in double precision: what the wide blocks add.</summary>
    public OnnxValue Scores()
    {
        // The first point is read too, at h = 0.
        OnnxValue Spread(OnnxValue value, int width) =>
            value.Apply("Expand", Concat(0, List(filters.Count), signal.Batch, List(width)));
        var last = signal.Scan(
            [
                new(Spread(Of(0), States), ElementType.Float),
                new(Spread(Formulas.Ramp(Of(0), Levels).As(ElementType.Double), ramps), ElementType.Double),
                new(Spread(Of(0), shapelets), ElementType.Float),
            ],
            Advance);
        var means = (last[1] / ((signal.Steps / Strides) + Whole(1)).As(ElementType.Double)).As(ElementType.Float);
        var distances = Formulas.Distance(last[2] + (Stored * Stored).Sum(1));
        var weights = Table(ramps + shapelets, bank.ScoreCount, (own, f, k) =>
            f < own.Levels.Length ? own.A[(k * own.OutputCount) + f]
            : f >= ramps && f - ramps < own.ShapeletCount ? own.A[(k * own.OutputCount) + own.Levels.Length + f - ramps]
            : 0);
        return Concat(2, means, distances).Times(weights).As(ElementType.Double).Sum(0).Apply("Squeeze", List(0));
    }

    private OnnxValue[] Advance(OnnxValue[] states, OnnxValue number, OnnxValue x0, OnnxValue x1)
    {
        var rows = filters.DistinctBy(own => own.Window).ToDictionary(own => own.Window, own => own.StepRows(bank.Wide!.Step));
        var mix = Table(bank.Inputs, 1, (own, c, _) => own.Mix[c]);
        var h = Concat(2, states[0], x0.Times(mix), x1.Times(mix))
            .Times(Table(States + 2, States, (own, j, i) => (float)rows[own.Window][i][j]));
        var isRead = number.Apply("Mod", Strides).Apply("Equal", Whole(0)).Apply("And", signal.Holds(number));
        var z = h.Times(Table(States, ramps, (own, i, f) =>
            f < own.Levels.Length ? own.Projections[(f / own.LevelCount * States) + i] : 0));

        // v is the state or its shape, and a least distance is kept as the least |v - s|^2 - |s|^2.
        var kept = h * Table(1, States, (own, _, i) => own.Normalises && i == 0 ? 0 : 1);
        var normalises = Table(1, 1, (own, _, _) => own.Normalises ? 1 : 0) > Of(0);
        var v = kept * normalises.Choose(Formulas.ShapeScale((kept * kept).Sum(2)), Of(1));
        var least = Formulas.Nearer(states[2], Of(1), (v * v).Sum(2) - v.Times(Of(2) * Stored));
        return [h, states[1] + isRead.Choose(Formulas.Ramp(z, Levels), Of(0)).As(ElementType.Double),
            isRead.Choose(least, states[2])];
    }

    // [blocks, rows, columns]
    private OnnxValue Table(int rows, int columns, Func<Filter, int, int, float> entry) => Floats(
        from own in filters
        from row in Enumerable.Range(0, rows)
        from c in Enumerable.Range(0, columns)
        select entry(own, row, c),
        filters.Count, rows, columns);
}
