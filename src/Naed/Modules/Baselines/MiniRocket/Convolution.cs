using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Naed.Basics;
using Naed.Data;

namespace Naed.Modules;

/// <summary>One signal's zero-padded convolutions at one dilation. They all share minus the sum of the nine taps.</summary>
internal readonly ref struct Convolution : IDisposable
{
    private const int Lanes = 16;

    private readonly Scratch memory;
    private readonly Span<float> tripled, shared, output;
    private readonly int length, dilation, stride, paddedStride;

    public Convolution(Signal signal, int dilation)
    {
        // Beyond the length, every tap but the middle one sees padding anyway.
        (length, this.dilation) = (signal.Length, Math.Min(dilation, signal.Length));
        int inputs = signal.Inputs, overhang = RocketTransform.Taps / 2 * this.dilation;
        stride = ((length / Lanes) + 2) * Lanes;
        paddedStride = stride + (2 * overhang);
        memory = new Scratch(((long)inputs * (paddedStride + stride)) + stride);
        memory.Span.Clear();
        output = memory.Span[..stride];
        shared = memory.Span.Slice(stride, inputs * stride);
        tripled = memory.Span[((inputs + 1) * stride)..];
        for (int c = 0; c < inputs; c++)
        {
            Span<float> x = tripled.Slice(c * paddedStride, paddedStride), sum = shared.Slice(c * stride, stride);
            for (int t = 0; t < length; t++)
                x[overhang + t] = signal.Values[(t * inputs) + c];
            for (int tap = 0; tap < RocketTransform.Taps; tap++)
                TensorPrimitives.Subtract(sum, x.Slice(tap * this.dilation, stride), sum);
            TensorPrimitives.Multiply(x, 3, x);
        }
    }

    /// <summary>The convolution with one kernel, summed over some channels. It lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<float> With(int[] kernel, int[] channels)
    {
        for (int i = 0; i < channels.Length; i++)
        {
            ref float sum = ref shared[channels[i] * stride], result = ref output[0];
            var x = tripled[(channels[i] * paddedStride)..];
            ref float a = ref x[kernel[0] * dilation], b = ref x[kernel[1] * dilation], c = ref x[kernel[2] * dilation];
            for (nuint t = 0; t < (nuint)length; t += Lanes)
            {
                var own = Vector512.LoadUnsafe(ref sum, t) + Vector512.LoadUnsafe(ref a, t)
                    + Vector512.LoadUnsafe(ref b, t) + Vector512.LoadUnsafe(ref c, t);
                (i == 0 ? own : own + Vector512.LoadUnsafe(ref result, t)).StoreUnsafe(ref result, t);
            }
        }

        return output[..length];
    }

    /// <summary>
    /// For each threshold, the share of the last convolution above it, without <paramref name="trim"/> samples at each end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SharesAbove(ReadOnlySpan<float> thresholds, int trim, Span<float> shares)
    {
        int count = length - (2 * trim);
        output.Slice(length - trim, Lanes).Fill(float.NegativeInfinity);
        ref float first = ref output[trim];
        for (int i = 0; i < thresholds.Length; i++)
        {
            var threshold = Vector512.Create(thresholds[i]);
            int above = 0;
            for (nuint t = 0; t < (nuint)count; t += Lanes)
            {
                above += BitOperations.PopCount(
                    Vector512.GreaterThan(Vector512.LoadUnsafe(ref first, t), threshold).ExtractMostSignificantBits());
            }

            shares[i] = (float)above / count;
        }
    }

    public void Dispose() => memory.Dispose();
}
