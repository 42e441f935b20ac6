using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

/// <summary>
/// The exact step of up to 16 filters of one stride, which lie across the lanes of a vector. So it serves one series of any
/// length, in a batch or a stream, with no padding and no generated code.
/// </summary>
/// <remarks>
/// Over a stride of k points, h' = Advance^k h + sum over j = 0..k of W_j u_j. So a point costs one product for each state, and
/// only every kth the rest. The state is the sum so far, then the sums of the ramps; whole numbers are carried out of those.
/// </remarks>
internal sealed partial class FilterGroup
{
    public const int Lanes = 16;

    private const int M = Filter.States, L = Filter.LevelCount;
    private const int ReadsBetweenCarries = 1024;

    // A state that decays without input would reach denormal numbers, which are slow. This much input keeps it above them.
    private const float Trickle = 1e-18f;

    private readonly Memory<float> coefficients;
    private readonly (int Offset, int Count)[] outputs;
    private readonly int[] heard;
    private readonly int stride, inputs, projections, advanceAt, inputWeightsAt, projectionsAt;

    public FilterGroup(FilterBank bank, int[] members)
    {
        Filter[] filters = Array.ConvertAll(members, g => bank.Filters[g]);
        outputs = Array.ConvertAll(members, g => (bank.Offsets[g], bank.Filters[g].Levels.Length));
        (stride, inputs, projections) = (filters[0].Stride, bank.Inputs, filters.Max(filter => filter.ProjectionCount));
        heard = [.. Enumerable.Range(0, inputs).Where(i => filters.Any(filter => filter.Mix[i] != 0))];
        advanceAt = heard.Length;
        inputWeightsAt = advanceAt + (M * M);
        projectionsAt = inputWeightsAt + ((stride + 1) * M);
        coefficients = Basics.Scratch.Lasting((projectionsAt + (projections * (M + L))) * Lanes);
        foreach (var (lane, filter) in filters.Index())
            Fill(lane, filter, bank.Step);
    }

    public int StateFloats => (M + (2 * projections * L)) * Lanes;

    /// <summary>Takes points [count, inputs], of which the first has the given number.</summary>
    /// <param name="memory">The state; zeros before point 0.</param>
    /// <param name="points">The inputs.</param>
    /// <param name="first">How many points came before.</param>
    /// <param name="trace">If not empty, takes [reads, states, lanes] in place of the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<float> memory, ReadOnlySpan<float> points, long first, Span<float> trace = default)
    {
        ref Lane table = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<float, Lane>(coefficients.Span));
        var state = MemoryMarshal.Cast<float, Lane>(memory[..StateFloats]);
        var traced = MemoryMarshal.Cast<float, Lane>(trace);
        var h = State.Load(ref state[0]);

        // Point 0 closes no stride: h(0) = 0.
        int phase = first == 0 ? -1 : (int)((first - 1) % stride);
        long reads = (first + stride - 1) / stride;
        for (int at = 0; at < points.Length; at += inputs)
        {
            var u = Vector512.Create(Trickle);
            for (int i = 0; i < heard.Length; i++)
                u = Vector512.MultiplyAddEstimate(Unsafe.Add(ref table, i), Vector512.Create(points[at + heard[i]]), u);
            if (++phase > 0)
                h.Add(ref Unsafe.Add(ref table, inputWeightsAt + (phase * M)), u);
            if (phase > 0 && phase < stride)
                continue;

            if (traced.IsEmpty)
                AddRamps(h, ref Unsafe.Add(ref table, projectionsAt), ref Unsafe.Add(ref state[0], M));
            else
                h.Store(ref traced.Slice((int)reads * M, M)[0]);
            if (++reads % ReadsBetweenCarries == 0)
                Carry(state[M..]);
            var next = default(State);
            next.Add(ref Unsafe.Add(ref table, inputWeightsAt), u);
            next.AddProduct(ref Unsafe.Add(ref table, advanceAt), h);
            (h, phase) = (next, 0);
        }

        h.Store(ref state[0]);
    }

    public int Reads(long points) => (int)Math.Min((points + stride - 1) / stride, int.MaxValue);

    /// <summary>Writes the averages over so many points to their places among the features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<float> memory, long points, Span<float> features)
    {
        ReadOnlySpan<float> sums = memory[(M * Lanes)..], carried = sums[(projections * L * Lanes)..];
        double share = 1.0 / ((points + stride - 1) / stride);
        for (int lane = 0; lane < outputs.Length; lane++)
        {
            var own = features.Slice(outputs[lane].Offset, outputs[lane].Count);
            for (int f = 0; f < own.Length; f++)
            {
                own[f] = (float)(
                    (sums[(f * Lanes) + lane] + ((double)ReadsBetweenCarries * carried[(f * Lanes) + lane])) * share);
            }
        }
    }

    // Whole multiples of 1,024 move to a second sum, where they are exact for 2^24 carries.
    private static void Carry(Span<Lane> sums)
    {
        for (int f = 0; f < sums.Length / 2; f++)
        {
            var whole = Vector512.Round(sums[f] / ReadsBetweenCarries);
            sums[f] -= whole * ReadsBetweenCarries;
            sums[(sums.Length / 2) + f] += whole;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRamps(in State h, ref Lane c, ref Lane sums)
    {
        Lane one = Lane.One, minusOne = -one;
        for (int p = projections; p > 0; p--, c = ref Unsafe.Add(ref c, M + L), sums = ref Unsafe.Add(ref sums, L))
        {
            var value = h.Dot(ref c);
            sums += Vector512.ClampNative(value - Unsafe.Add(ref c, M), minusOne, one);
            Unsafe.Add(ref sums, 1) += Vector512.ClampNative(value - Unsafe.Add(ref c, M + 1), minusOne, one);
            Unsafe.Add(ref sums, 2) += Vector512.ClampNative(value - Unsafe.Add(ref c, M + 2), minusOne, one);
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
        Put(advanceAt, (stride == 1 ? advance : filter.ExactStep(stride * step).Advance).ToColumnMajorArray());
        Put(inputWeightsAt + (stride * M), after.ToArray());
        for (int j = stride - 1; j >= 0; j--, before = advance * before)
        {
            after = advance * after;
            Put(inputWeightsAt + (j * M), (j > 0 ? before + after : before).ToArray());
        }

        var rows = coefficients.Span[((projectionsAt * Lanes) + lane)..];
        for (int i = 0; i < filter.ProjectionCount * (M + L); i++)
        {
            var (p, k) = Math.DivRem(i, M + L);
            rows[i * Lanes] = k < M ? filter.Projections[(p * M) + k] : filter.Levels[(p * L) + k - M];
        }
    }

    /// <summary>Eight vectors in fields, which the compiler keeps in registers.</summary>
    private struct State
    {
        private Lane h0, h1, h2, h3, h4, h5, h6, h7;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static State Load(ref Lane from)
        {
            var state = default(State);
            state.Add(ref from, Lane.One);
            return state;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref Lane to)
        {
            (to, At(ref to, 1), At(ref to, 2), At(ref to, 3)) = (h0, h1, h2, h3);
            (At(ref to, 4), At(ref to, 5), At(ref to, 6), At(ref to, 7)) = (h4, h5, h6, h7);
        }

        /// <summary>h += column * scale.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref Lane column, Lane scale)
        {
            h0 = Vector512.MultiplyAddEstimate(column, scale, h0);
            h1 = Vector512.MultiplyAddEstimate(At(ref column, 1), scale, h1);
            h2 = Vector512.MultiplyAddEstimate(At(ref column, 2), scale, h2);
            h3 = Vector512.MultiplyAddEstimate(At(ref column, 3), scale, h3);
            h4 = Vector512.MultiplyAddEstimate(At(ref column, 4), scale, h4);
            h5 = Vector512.MultiplyAddEstimate(At(ref column, 5), scale, h5);
            h6 = Vector512.MultiplyAddEstimate(At(ref column, 6), scale, h6);
            h7 = Vector512.MultiplyAddEstimate(At(ref column, 7), scale, h7);
        }

        /// <summary>h += matrix x, by columns.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddProduct(ref Lane matrix, in State x)
        {
            Add(ref matrix, x.h0);
            Add(ref At(ref matrix, M), x.h1);
            Add(ref At(ref matrix, 2 * M), x.h2);
            Add(ref At(ref matrix, 3 * M), x.h3);
            Add(ref At(ref matrix, 4 * M), x.h4);
            Add(ref At(ref matrix, 5 * M), x.h5);
            Add(ref At(ref matrix, 6 * M), x.h6);
            Add(ref At(ref matrix, 7 * M), x.h7);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Lane Dot(ref Lane c)
        {
            Lane even = c * h0, odd = At(ref c, 1) * h1;
            even = Vector512.MultiplyAddEstimate(At(ref c, 2), h2, even);
            odd = Vector512.MultiplyAddEstimate(At(ref c, 3), h3, odd);
            even = Vector512.MultiplyAddEstimate(At(ref c, 4), h4, even);
            odd = Vector512.MultiplyAddEstimate(At(ref c, 5), h5, odd);
            return Vector512.MultiplyAddEstimate(At(ref c, 6), h6, even) + Vector512.MultiplyAddEstimate(At(ref c, 7), h7, odd);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ref Lane At(ref Lane first, int index) => ref Unsafe.Add(ref first, index);
    }
}
