using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Naed.Basics;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

internal sealed partial class FilterGroup
{
    /// <summary>Adds the gradient of weights . features by the points, with the adjoint of the exact step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pullback(ReadOnlySpan<float> points, ReadOnlySpan<float> weights, Span<float> gradient)
    {
        int reads = Reads(points.Length / inputs);
        using Scratch trace = new((long)reads * M * Lanes), memory = new(StateFloats);
        memory.Span.Clear();
        Advance(memory.Span, points, first: 0, trace.Span);

        // The sums of the ramps are not needed, so their place takes the weights.
        foreach (var (lane, (offset, count)) in outputs.Index())
        {
            for (int f = 0; f < count; f++)
                memory.Span[((M + f) * Lanes) + lane] = weights[offset + f] / reads;
        }

        Span<Lane> table = MemoryMarshal.Cast<float, Lane>(coefficients.Span),
            spare = MemoryMarshal.Cast<float, Lane>(memory.Span);
        var adjoint = default(State);
        for (int read = reads - 1; read > 0; read--)
        {
            var h = State.Load(ref MemoryMarshal.Cast<float, Lane>(trace.Span)[read * M]);
            for (int p = 0, at = projectionsAt; p < projections; p++, at += M + L)
            {
                // A ramp has slope 1 where it is not cut.
                Lane z = h.Dot(ref table[at]), slope = Lane.Zero;
                for (int l = 0; l < L; l++)
                    slope += Vector512.LessThan(Vector512.Abs(z - table[at + M + l]), Lane.One) & spare[M + (p * L) + l];
                adjoint.Add(ref table[at], slope);
            }

            for (int j = 0; j <= stride; j++)
            {
                var byInput = adjoint.Dot(ref table[inputWeightsAt + (j * M)]);
                for (int i = 0; i < heard.Length; i++)
                    gradient[((((read - 1) * stride) + j) * inputs) + heard[i]] += Vector512.Sum(table[i] * byInput);
            }

            for (int i = 0; i < M; i++)
                spare[i] = adjoint.Dot(ref table[advanceAt + (i * M)]) + Vector512.Create(Trickle);
            adjoint = State.Load(ref spare[0]);
        }
    }
}
