using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

/// <summary>
/// The exact step of up to 16 filters of one stride, which lie across the lanes of a vector. So it serves one series of any
/// length, in a batch or a stream, with no padding and no generated code.
/// </summary>
/// <remarks>
/// Over a stride of k points, h' = Advance^k h + sum over j = 0..k of W_j u_j. So a point costs one product for each state, and
/// only every kth the rest. Its memory is the sum so far, and then that of its <see cref="FilterOutputs"/>.
/// </remarks>
internal sealed unsafe partial class FilterGroup
{
    public const int Lanes = 16;

    /// <summary>What decays without input would reach denormal numbers, which are slow. This much keeps it above them.</summary>
    public const float Trickle = 1e-18f;

    private const int M = Filter.States;

    private readonly Memory<float> coefficients;
    private readonly FilterOutputs outputs;
    private readonly int[] heard;
    private readonly int stride, inputs, startAt, advanceAt, inputWeightsAt;

    public FilterGroup(FilterBank bank, int[] members)
    {
        Filter[] filters = Array.ConvertAll(members, g => bank.Filters[g]);
        outputs = new(filters, Array.ConvertAll(members, g => bank.Offsets[g]), bank.Step);
        (stride, inputs) = (filters[0].Stride, bank.Inputs);
        heard = [.. Enumerable.Range(0, inputs).Where(i => filters.Any(filter => filter.Mix[i] != 0))];
        startAt = heard.Length;
        advanceAt = startAt + M;
        inputWeightsAt = advanceAt + (M * M);
        coefficients = Basics.Scratch.Lasting((inputWeightsAt + ((stride + 1) * M)) * Lanes);
        foreach (var (lane, filter) in filters.Index())
            Fill(lane, filter, bank.Step);
    }

    public int StateFloats => (M * Lanes) + outputs.StateFloats;

    /// <summary>Takes points [count, inputs], of which the first has the given number.</summary>
    /// <param name="memory">The state; zeros before point 0.</param>
    /// <param name="points">The inputs.</param>
    /// <param name="first">How many points came before.</param>
    [SkipLocalsInit]
    public void Advance(Span<float> memory, ReadOnlySpan<float> points, long first)
    {
        const int Floats = FilterOutputs.MostReads * M * Lanes;
        float* stack = stackalloc float[Floats + Lanes];
        var trace = new Span<float>((float*)(((nint)stack + 63) & ~63), Floats);
        for (int at = 0, part = FilterOutputs.MostReads * stride * inputs; at < points.Length; at += part)
        {
            long before = first + (at / inputs);
            int count = Math.Min(part, points.Length - at), reads = (int)(Reads(before + (count / inputs)) - Reads(before));
            Step(memory, points.Slice(at, count), before, trace);
            if (reads > 0)
                outputs.Take(memory[(M * Lanes)..], trace[..(reads * M * Lanes)], Reads(before));
        }
    }

    /// <summary>[reads, states, lanes] along a whole signal.</summary>
    public Basics.Scratch Trace(ReadOnlySpan<float> points)
    {
        var trace = new Basics.Scratch(Reads(points.Length / inputs) * M * Lanes);
        Step(stackalloc float[M * Lanes], points, first: 0, trace.Span);
        return trace;
    }

    /// <summary>Writes the outputs after so many points to their places among the features.</summary>
    public void Read(ReadOnlySpan<float> memory, long points, Span<float> features) =>
        outputs.Read(memory[(M * Lanes)..], Reads(points), features);

    private long Reads(long points) => (points + stride - 1) / stride;

    private void Step(Span<float> memory, ReadOnlySpan<float> points, long first, Span<float> trace)
    {
        if (Vector512.IsHardwareAccelerated)
            Step<Lane, WideLanes>(memory, points, first, trace);
        else
            Step<System.Numerics.Vector<float>, UsualLanes>(memory, points, first, trace);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<T, TLanes>(Span<float> memory, ReadOnlySpan<float> points, long first, Span<float> trace)
        where T : unmanaged
        where TLanes : ILanes<T>
    {
        int row = sizeof(Lane) / sizeof(T);
        fixed (float* all = coefficients.Span, state = memory[..(M * Lanes)], traced = trace, x = points)
        fixed (int* input = heard)
        {
            for (int part = 0; part < row; part++)
            {
                T* mix = (T*)all + part, advance = mix + (advanceAt * row), weights = mix + (inputWeightsAt * row);
                T* read = (T*)traced + part;
                var h = new StateLanes<T, TLanes>((T*)state + part);

                // Point 0 closes no stride, and has weights of its own.
                nint phase = first == 0 ? -1 : (nint)((first - 1) % stride), count = heard.Length;
                for (float* point = x; point < x + points.Length; point += inputs)
                {
                    var u = TLanes.Of(Trickle);
                    for (nint i = 0; i < count; i++)
                        u = TLanes.MultiplyAdd(mix[i * row], TLanes.Of(point[input[i]]), u);
                    h.Add(++phase > 0 ? weights + (phase * M * row) : mix + (startAt * row), u);
                    if (phase > 0 && phase < stride)
                        continue;

                    h.Store(read);
                    (h, phase) = (default, 0);
                    h.Add(weights, u);
                    for (nint j = 0; j < M; j++)
                        h.Add(advance + (j * M * row), read[j * row]);
                    read += M * row;
                }

                h.Store((T*)state + part);
            }
        }
    }

    private void Fill(int lane, Filter filter, double step)
    {
        void Put(int row, ReadOnlySpan<double> values)
        {
            var table = coefficients.Span;
            for (int i = 0; i < values.Length; i++)
                table[((row + i) * Lanes) + lane] = (float)values[i];
        }

        // W_j = Advance^(k-1-j) Before + Advance^(k-j) After, without the first at j = k and the second at j = 0.
        var (advance, before, after) = filter.ExactStep(step);
        Put(0, Array.ConvertAll(heard, i => (double)filter.Mix[i]));
        Put(startAt, [filter.Fade is null ? 0 : 1]);
        Put(advanceAt, (stride == 1 ? advance : filter.ExactStep(stride * step).Advance).ToColumnMajorArray());
        Put(inputWeightsAt + (stride * M), after.ToArray());
        for (int j = stride - 1; j >= 0; j--, before = advance * before)
        {
            after = advance * after;
            Put(inputWeightsAt + (j * M), (j > 0 ? before + after : before).ToArray());
        }
    }
}
