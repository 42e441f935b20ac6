using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>A shapelet that speaks for a class: coming near it raises the class's score, and the class's series do.</summary>
/// <param name="Filter">Its block, with no other output.</param>
/// <param name="Input">The input that the block listens to most.</param>
/// <param name="Separation">Of the pairs of a series of the class and another, the share in which the first comes nearer.</param>
internal sealed record StoredShape(Filter Filter, int Input, double Separation)
{
    /// <summary>Those that do most for the class first.</summary>
    /// <param name="bank">The model.</param>
    /// <param name="preprocessing">Its inputs.</param>
    /// <param name="rows">The features of some series, and the class of each.</param>
    /// <param name="k">The class.</param>
    public static IEnumerable<StoredShape> For(
        Bank bank, Preprocessing preprocessing, IReadOnlyList<(float[] Features, int Class)> rows, int k)
    {
        var sides = rows.ToLookup(row => row.Class == k, row => row.Features);
        return
            from part in sides.Count == 2 ? bank.Parts().Skip(bank.Blocks.Count) : []
            let filter = part.Filter
            let input = filter.Mix.Index().MaxBy(weight => Math.Abs(weight.Item)).Index
            where input < preprocessing.Channels.Count * (preprocessing.Derivatives + 1)
            from f in Enumerable.Range(filter.Levels.Length, filter.ShapeletCount)
            let weight = filter.A[(k * filter.OutputCount) + f] - filter.A.Chunk(filter.OutputCount).Average(row => row[f])
            let own = sides[true].Average(row => row[part.Offset + f])
            let others = sides[false].Average(row => row[part.Offset + f])
            where weight < 0 && own < others
            orderby weight * (own - others) descending
            let at = part.Offset + f
            let separation = sides[true].Average(one => sides[false].Average(other => one[at] < other[at] ? 1 : 0))
            where separation >= CueCheck.Clear
            select new StoredShape(filter.Only([f]), input, separation);
    }

    /// <summary>The shape in its channel's units, over the stretch of a series that comes nearest to it.</summary>
    /// <remarks>
    /// What the block cannot see is taken from that stretch: the level of a slope or of a normalised shape, the size of the
    /// latter, and how a mix is shared among its channels.
    /// </remarks>
    /// <returns>Times from the series' start, in the data's unit, and values.</returns>
    public (double[] Times, double[] Values) Nearest(Preprocessing preprocessing, Series series)
    {
        var (signal, step, channels) = (preprocessing.Apply(series), preprocessing.GridStep, preprocessing.Channels.Count);
        float[][] grid = [.. EvenGrid.Of(signal, step).Chunk(signal.Inputs)];
        double[][] states = States(Filter, grid, step);
        int read = states.Index().MinBy(own => Filter.OutputsAt(own.Item)[0]).Index, end = read * Filter.Stride;
        var ofInput = Filter with { Mix = [.. Filter.Mix.Select((_, i) => i == Input ? 1f : 0)] };
        double[] h = states[read], alone = States(ofInput, grid, step)[read];
        double size = Math.Sqrt(h.Skip(1).Sum(value => value * value)) + Filter.ShapeFloor;
        double share = Filter.Mix[Input] / Filter.Mix.Sum(weight => (double)weight * weight);
        double[] stored = Filter.Normalises
            ? [h[0], .. Filter.Shapelets.Skip(1).Select(s => size * s)]
            : [.. Filter.Shapelets.Select(s => (double)s)];
        double[] shape = [.. alone.Select((own, i) => own + (share * (stored[i] - h[i])))];

        int first = Math.Max(0, end - (int)(Filter.Window / step)), channel = Input % channels;
        int[] points = [.. Enumerable.Range(first, end - first + 1)];
        double[] values =
            Array.ConvertAll(points, t => Unscaled(preprocessing, Input, Filter.Recall(shape, (end - t) * step / Filter.Window)));

        // A derivative is summed up, from its backward differences.
        for (int input = Input - channels; input >= 0; input -= channels)
        {
            double sum = 0;
            values = Array.ConvertAll(values, slope => sum += step * slope);
            double level = points.Average(t => Unscaled(preprocessing, input, grid[t][input])) - values.Average();
            values = Array.ConvertAll(values, value => value + level);
        }

        return (Array.ConvertAll(points, t => t * step / preprocessing.TimeScale),
            InUnits(preprocessing, grid[0], channel, values));
    }

    /// <summary>The whole of a channel as the blocks see it, with its gaps filled, on the same clock.</summary>
    public static (double[] Times, double[] Values) Seen(Preprocessing preprocessing, Series series, int channel)
    {
        var (signal, time) = (preprocessing.Apply(series), 0.0);
        double[] values = [.. signal.Values.Chunk(signal.Inputs).Select(x => Unscaled(preprocessing, channel, x[channel]))];
        return (
            Array.ConvertAll(signal.Steps, step => time += step / preprocessing.TimeScale),
            InUnits(preprocessing, signal.Values[..signal.Inputs], channel, values));
    }

    private static double Unscaled(Preprocessing preprocessing, int input, double x)
    {
        var (centre, scale) = preprocessing.InputScalings[input];
        return centre + (scale * (preprocessing.Asinh ? Math.Sinh(x) : x));
    }

    // A series' own levels and the logarithm of its amplitude are its last inputs.
    private static double[] InUnits(Preprocessing preprocessing, float[] inputs, int channel, double[] values)
    {
        double Constant(int input) => preprocessing.PerSeries ? Unscaled(preprocessing, input, inputs[input]) : 0;
        double level = Constant(inputs.Length - 1 - preprocessing.Channels.Count + channel),
            amplitude = Math.Exp(Constant(inputs.Length - 1));
        var (centre, scale) = preprocessing.ChannelScalings[channel];
        return Array.ConvertAll(values, value => centre + (scale * (level + (amplitude * value))));
    }

    // At each read.
    private static double[][] States(Filter filter, float[][] grid, double step)
    {
        using var trace = new FilterBank(step, [filter]).Groups[0].Trace([.. grid.SelectMany(point => point)]);
        return [.. trace.Span.ToArray().Where((_, i) => i % FilterGroup.Lanes == 0).Select(h => (double)h).Chunk(Filter.States)];
    }
}
