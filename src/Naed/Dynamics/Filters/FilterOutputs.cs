using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Formulas = Naed.Dynamics.OutputFormulas<System.Runtime.Intrinsics.Vector512<float>, Naed.Dynamics.WideLanes>;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

/// <summary>From the states of a <see cref="FilterGroup"/>, some reads at a time, to its ramps and distances.</summary>
/// <remarks>
/// Its memory is the sums of the ramps, the whole numbers that are carried out of those, and for each shapelet s the least
/// |v|^2 - 2 s . v.  That begins at 0, its value at h = 0, and it is to this that a fading one returns.
/// </remarks>
internal sealed unsafe partial class FilterOutputs
{
    /// <summary>So many reads stay in the nearest cache.</summary>
    public const int MostReads = 32;

    private const int Lanes = FilterGroup.Lanes, M = Filter.States, L = Filter.MostLevels, ReadsBetweenCarries = 1024;

    private readonly Filter[] filters;
    private readonly int[] offsets;
    private readonly int projections, shapelets;

    // [projections, c and levels, lanes], and [shapelets, -2 s, lanes].
    private readonly Memory<float> ofRamps, ofShapelets;

    // [shapelets, lanes] of |s|^2.
    private readonly float[] squares;

    // All bits in each lane that normalises; and each lane's Filter.Keep.
    private readonly Lane normalises, keep;

    public FilterOutputs(Filter[] filters, int[] offsets, double step)
    {
        (this.filters, this.offsets) = (filters, offsets);
        (projections, shapelets) = (filters.Max(own => own.ProjectionCount), filters.Max(own => own.ShapeletCount));
        ofRamps = Basics.Scratch.Lasting(projections * (M + L) * Lanes);
        ofShapelets = Basics.Scratch.Lasting(shapelets * M * Lanes);
        squares = new float[shapelets * Lanes];
        Span<float> ramps = ofRamps.Span, stored = ofShapelets.Span;
        foreach (var (lane, own) in filters.Index())
        {
            for (int i = 0; i < own.Projections.Length; i++)
                ramps[(((i / M * (M + L)) + (i % M)) * Lanes) + lane] = own.Projections[i];
            for (int f = 0, count = own.LevelCount; f < own.Levels.Length; f++)
                ramps[(((f / count * (M + L)) + M + (f % count)) * Lanes) + lane] = own.Levels[f];
            for (int i = 0; i < own.Shapelets.Length; i++)
            {
                stored[(i * Lanes) + lane] = -2 * own.Shapelets[i];
                squares[(i / M * Lanes) + lane] += own.Shapelets[i] * own.Shapelets[i];
            }

            normalises = normalises.WithElement(lane, own.Normalises ? Lane.AllBitsSet[0] : 0);
            keep = keep.WithElement(lane, own.Keep(step));
        }
    }

    public int StateFloats => ((2 * Sums) + shapelets) * Lanes;

    private int Sums => projections * L;

    /// <summary>Takes states [reads, states, lanes], which it overwrites, after so many reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Take(Span<float> memory, Span<float> trace, long before)
    {
        int reads = trace.Length / (M * Lanes);
        float* stack = stackalloc float[(MostReads + 1) * Lanes], sizes = (float*)(((nint)stack + 63) & ~63);
        fixed (float* sums = memory[..StateFloats], h = trace)
        {
            if (Vector512.IsHardwareAccelerated)
                AddRamps<Lane, WideLanes>(h, reads, sums);
            else
                AddRamps<System.Numerics.Vector<float>, UsualLanes>(h, reads, sums);
            if ((before + reads) / ReadsBetweenCarries != before / ReadsBetweenCarries)
                Carry(new(sums, 2 * Sums));
            if (shapelets == 0)
                return;
            for (int read = 0; read < reads; read++)
                ((Lane*)sizes)[read] = View((Lane*)h + (read * M));
            if (Vector512.IsHardwareAccelerated)
                Approach<Lane, WideLanes>(h, sizes, reads, sums + (2 * Sums * Lanes));
            else
                Approach<System.Numerics.Vector<float>, UsualLanes>(h, sizes, reads, sums + (2 * Sums * Lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Read(ReadOnlySpan<float> memory, long reads, Span<float> features)
    {
        ReadOnlySpan<float> carried = memory[(Sums * Lanes)..], least = memory[(2 * Sums * Lanes)..];
        Span<float> distances = stackalloc float[shapelets * Lanes];
        for (int at = 0; at < distances.Length; at += Lanes)
            Formulas.Distance(Vector512.Create(least[at..]) + Vector512.Create(squares, at)).CopyTo(distances[at..]);
        for (int lane = 0; lane < filters.Length; lane++)
        {
            var (filter, f, share) = (filters[lane], offsets[lane], Share(lane, reads));
            for (int p = 0, levels = filter.LevelCount; p < filter.ProjectionCount; p++)
            {
                for (int at = (p * L * Lanes) + lane, end = f + levels; f < end; at += Lanes)
                    features[f++] = (float)((memory[at] + ((double)ReadsBetweenCarries * carried[at])) * share);
            }

            for (int at = lane, end = f + filter.ShapeletCount; f < end; at += Lanes)
                features[f++] = distances[at];
        }
    }

    // Of the last read in an average.
    private double Share(int lane, long reads) => keep[lane] is var own && own < 1
        ? (1.0 - own) / (reads * (1.0 - own) > 20 ? 1 : 1 - Math.Pow(own, reads))
        : 1.0 / reads;

    // Whole multiples of 1,024 move to a second sum, where they are exact for 2^24 carries. A sum that fades stays small.
    private void Carry(Span<Lane> sums)
    {
        for (int f = 0; f < sums.Length / 2; f++)
        {
            var whole = Vector512.Round(sums[f] / ReadsBetweenCarries) & Vector512.Equals(keep, Lane.One);
            sums[f] -= whole * ReadsBetweenCarries;
            sums[(sums.Length / 2) + f] += whole;
        }
    }

    // Turns h into v, and gives |v|^2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lane View(Lane* h)
    {
        var rest = Lane.Zero;
        for (int i = 1; i < M; i++)
            rest = Vector512.MultiplyAddEstimate(h[i], h[i], rest);
        var scale = Vector512.ConditionalSelect(normalises, Formulas.ShapeScale(rest), Lane.One);
        h[0] = Vector512.AndNot(h[0], normalises);
        for (int i = 1; i < M; i++)
            h[i] *= scale;
        return (h[0] * h[0]) + (rest * scale * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRamps<T, TLanes>(float* trace, int reads, float* sums)
        where T : unmanaged
        where TLanes : ILanes<T>
    {
        int row = sizeof(Lane) / sizeof(T);
        var keeps = keep;
        fixed (float* table = ofRamps.Span)
        {
            for (int part = 0; part < row && part * Lanes < filters.Length * row; part++)
            {
                T* c = (T*)table + part, sum = (T*)sums + part, kept = (T*)&keeps + part;
                for (int p = 0; p < projections; p++, c += (M + L) * row, sum += L * row)
                {
                    var weights = new StateLanes<T, TLanes>(c);
                    T first = sum[0], second = sum[row], third = sum[2 * row];
                    for (T* h = (T*)trace + part, end = h + (reads * M * row); h < end; h += M * row)
                    {
                        var z = weights.Dot(h, default);
                        first = TLanes.MultiplyAdd(first, *kept, OutputFormulas<T, TLanes>.Ramp(z, c[M * row]));
                        second = TLanes.MultiplyAdd(second, *kept, OutputFormulas<T, TLanes>.Ramp(z, c[(M + 1) * row]));
                        third = TLanes.MultiplyAdd(third, *kept, OutputFormulas<T, TLanes>.Ramp(z, c[(M + 2) * row]));
                    }

                    sum[0] = first;
                    sum[row] = second;
                    sum[2 * row] = third;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Approach<T, TLanes>(float* views, float* sizes, int reads, float* minima)
        where T : unmanaged
        where TLanes : ILanes<T>
    {
        int row = sizeof(Lane) / sizeof(T);
        var keeps = keep;
        fixed (float* table = ofShapelets.Span)
        {
            for (int part = 0; part < row && part * Lanes < filters.Length * row; part++)
            {
                T* s = (T*)table + part, memory = (T*)minima + part;
                for (int j = 0; j < shapelets; j++, s += M * row, memory += row)
                {
                    var (weights, least, kept) = (new StateLanes<T, TLanes>(s), *memory, ((T*)&keeps)[part]);
                    T* v = (T*)views + part, size = (T*)sizes + part;
                    for (T* end = size + (reads * row); size < end; v += M * row, size += row)
                        least = OutputFormulas<T, TLanes>.Nearer(least, kept, weights.Dot(v, *size));
                    *memory = least;
                }
            }
        }
    }
}
