using System.Runtime.CompilerServices;
using Naed.Dynamics;
using Lane = System.Numerics.Vector<float>;
using Vector = System.Numerics.Vector;

namespace Naed.Training;

/// <summary>From the states of two-state blocks along one signal to their outputs at some of its nodes, and back.</summary>
/// <remarks>At each node, q += share (softsign(h - level) - q), with share = dt / (tau + dt), and 1 at the first node.</remarks>
internal sealed class FadingAverages(BlockOutputs outputs, int blocks)
{
    private readonly (int Output, int Coordinate, float Level, float Tau)[] averages =
    [
        .. outputs.Fades!.SelectMany(_ => outputs.Averages, (tau, term) => (tau, step: term.Factors[0]))
            .Select((own, i) => (outputs.OfAverage(i), own.step.Coordinate, (float)own.step.Parameter, own.tau)),
    ];

    /// <summary>The features, as [outputs, blocks].</summary>
    public int Count => outputs.Count * blocks;

    /// <summary>Writes a row, <paramref name="width"/> apart, for each of the rising <paramref name="nodes"/>.</summary>
    /// <param name="states">[nodes, 2, blocks].</param>
    /// <param name="dt">The step to each node.</param>
    /// <param name="nodes">Those that are scored.</param>
    /// <param name="rows">The features.</param>
    /// <param name="width">At least <see cref="Count"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ReadOnlySpan<float> states, ReadOnlySpan<float> dt, int[] nodes, Span<float> rows, int width)
    {
        foreach (var (r, t) in nodes.Index())
            states.Slice(2 * t * blocks, 2 * blocks).CopyTo(rows[(r * width)..]);
        foreach (var (output, coordinate, level, tau) in averages)
        {
            for (int g = 0; g < blocks; g += Lane.Count)
            {
                var q = Lane.Zero;
                for (int t = 0, row = 0; row < nodes.Length; t++)
                {
                    var z = Load(states, (2 * t) + coordinate, g) - new Lane(level);
                    q += (t == 0 ? 1 : dt[t] / (tau + dt[t])) * ((z / (Lane.One + Vector.Abs(z))) - q);
                    if (t == nodes[row])
                        Store(q, rows[(row++ * width)..], output, g);
                }
            }
        }
    }

    /// <summary>From the gradients of the rows to those of the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(
        ReadOnlySpan<float> states, ReadOnlySpan<float> dt, int[] nodes, ReadOnlySpan<float> rows, int width, Span<float> slopes)
    {
        slopes.Clear();
        foreach (var (r, t) in nodes.Index())
            rows.Slice(r * width, 2 * blocks).CopyTo(slopes[(2 * t * blocks)..]);
        foreach (var (output, coordinate, level, tau) in averages)
        {
            for (int g = 0; g < blocks; g += Lane.Count)
            {
                var adjoint = Lane.Zero;
                for (int t = nodes[^1], row = nodes.Length - 1; t >= 0; t--)
                {
                    if (row >= 0 && t == nodes[row])
                        adjoint += Load(rows[(row-- * width)..], output, g);
                    float share = t == 0 ? 1 : dt[t] / (tau + dt[t]);
                    var size = Lane.One + Vector.Abs(Load(states, (2 * t) + coordinate, g) - new Lane(level));
                    Store(
                        Load(slopes, (2 * t) + coordinate, g) + (share * adjoint / (size * size)),
                        slopes,
                        (2 * t) + coordinate,
                        g);
                    adjoint *= 1 - share;
                }
            }
        }
    }

    // The blocks from g on, in one row of [rows, blocks]. The last vector may be only partly theirs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lane Load(ReadOnlySpan<float> matrix, int row, int g)
    {
        var own = matrix[((row * blocks) + g)..];
        return own.Length >= Lane.Count ? new(own) : new([.. own, .. new float[Lane.Count]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Lane values, Span<float> matrix, int row, int g)
    {
        var own = matrix.Slice((row * blocks) + g, Math.Min(Lane.Count, blocks - g));
        if (own.Length == Lane.Count)
            values.CopyTo(own);
        for (int i = 0; own.Length < Lane.Count && i < own.Length; i++)
            own[i] = values[i];
    }
}
