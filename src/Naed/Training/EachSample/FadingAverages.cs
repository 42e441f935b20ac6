using System.Runtime.CompilerServices;
using Naed.Dynamics;
using static System.Numerics.Tensors.TensorPrimitives;

namespace Naed.Training;

/// <summary>From the states of two-state blocks along one signal to their outputs at some of its nodes, and back.</summary>
/// <remarks>At each node, q += share (softsign(h - level) - q), with share = dt / (tau + dt), and 1 at the first node.</remarks>
internal sealed class FadingAverages(BlockOutputs outputs, int blocks)
{
    private readonly (int Coordinate, float Level)[] steps =
        [.. outputs.Averages.Select(term => (term.Factors[0].Coordinate, (float)term.Factors[0].Parameter))];

    private readonly float[] fades = [.. outputs.Fades!];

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
        float[] now = new float[Count], term = new float[blocks];
        for (int t = 0, row = 0; row < nodes.Length; t++)
        {
            states.Slice(2 * t * blocks, 2 * blocks).CopyTo(now);
            for (int j = 0; j < steps.Length; j++)
            {
                for (int g = 0; g < term.Length; g++)
                {
                    float z = now[(steps[j].Coordinate * blocks) + g] - steps[j].Level;
                    term[g] = z / (1 + MathF.Abs(z));
                }

                for (int f = 0; f < fades.Length; f++)
                {
                    var q = Average(now, f, j);
                    Lerp(q, term, Share(dt, t, f), q);
                }
            }

            if (t == nodes[row])
                now.CopyTo(rows[(row++ * width)..]);
        }
    }

    /// <summary>From the gradients of the rows to those of the states, which they replace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(Span<float> states, ReadOnlySpan<float> dt, int[] nodes, ReadOnlySpan<float> rows, int width)
    {
        float[] adjoint = new float[Count], ofTerm = new float[blocks];
        for (int t = dt.Length - 1, row = nodes.Length - 1; t >= 0; t--)
        {
            if (row >= 0 && t == nodes[row])
                Add(adjoint, rows.Slice(row-- * width, Count), adjoint);
            var h = states.Slice(2 * t * blocks, 2 * blocks);
            for (int j = 0; j < steps.Length; j++)
            {
                Array.Clear(ofTerm);
                for (int f = 0; f < fades.Length; f++)
                {
                    var p = Average(adjoint, f, j);
                    MultiplyAdd(p, Share(dt, t, f), ofTerm, ofTerm);
                    Multiply(p, 1 - Share(dt, t, f), p);
                }

                for (int g = 0, at = steps[j].Coordinate * blocks; g < ofTerm.Length; g++, at++)
                {
                    float size = 1 + MathF.Abs(h[at] - steps[j].Level);
                    adjoint[at] += ofTerm[g] / (size * size);
                }
            }

            adjoint.AsSpan(0, h.Length).CopyTo(h);
            adjoint.AsSpan(0, h.Length).Clear();
        }
    }

    private Span<float> Average(float[] features, int fade, int term) => features.AsSpan((2 + (fade * steps.Length) + term) * blocks, blocks);

    private float Share(ReadOnlySpan<float> dt, int node, int fade) => node == 0 ? 1 : dt[node] / (fades[fade] + dt[node]);
}
