using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Naed.Basics;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

internal sealed unsafe partial class FilterGroup
{
    /// <summary>Adds the gradient of weights . features by the points, with the adjoint of the exact step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pullback(ReadOnlySpan<float> points, ReadOnlySpan<float> weights, Span<float> gradient)
    {
        using Scratch trace = Trace(points), sources = outputs.Slopes(trace.Span, weights);
        fixed (float* all = coefficients.Span, slopes = sources.Span)
        {
            Lane* table = (Lane*)all, ofStates = (Lane*)slopes;
            for (int read = (sources.Span.Length / (M * Lanes)) - 1; read > 0; read--)
            {
                var adjoint = new StateLanes<Lane, WideLanes>(ofStates + (read * M));
                for (int j = 0; j <= stride; j++)
                {
                    var byInput = adjoint.Dot(table + inputWeightsAt + (j * M), default);
                    for (int i = 0; i < heard.Length; i++)
                        gradient[((((read - 1) * stride) + j) * inputs) + heard[i]] += Vector512.Sum(table[i] * byInput);
                }

                for (int i = 0; i < M; i++)
                    ofStates[((read - 1) * M) + i] += adjoint.Dot(table + advanceAt + (i * M), Vector512.Create(Trickle));
            }

            for (int i = 0; i < heard.Length; i++)
                gradient[heard[i]] += Vector512.Sum(table[i] * table[startAt] * ofStates[0]);
        }
    }
}
