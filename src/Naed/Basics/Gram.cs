using System.Numerics;
using System.Runtime.CompilerServices;

namespace Naed.Basics;

/// <summary>Doubles that never move, from the start of a cache line. The pointer holds while this object lives.</summary>
internal sealed unsafe class AlignedDoubles(int count)
{
    private readonly double[] array = GC.AllocateArray<double>(count + 8, pinned: true);

    public double* Start => (double*)(((nint)Unsafe.AsPointer(ref array[0]) + 63) & ~63);
}

/// <summary>The sum of r r^T over rows r that come one at a time, in constant memory.</summary>
internal sealed class Gram(int size)
{
    private const int Batch = 32;

    private readonly int width = WidthFor(size);
    private readonly double[] rows = new double[Batch * WidthFor(size)], lower = new double[WidthFor(size) * WidthFor(size)];
    private int waiting;

    public int Size => size;

    /// <summary>Room for so many numbers in whole pairs of vectors.</summary>
    public static int WidthFor(int size) =>
        (size + (2 * Vector<double>.Count) - 1) / (2 * Vector<double>.Count) * 2 * Vector<double>.Count;

    /// <summary>The next row, to be filled in. It has <see cref="WidthFor"/> places.</summary>
    public Span<double> Next()
    {
        if (waiting == Batch)
            Flush();
        return rows.AsSpan(width * waiting++, width);
    }

    public void Clear()
    {
        waiting = 0;
        Array.Clear(lower);
    }

    /// <summary>[size, size]</summary>
    public double[] ToArray() => Rows(0, size, clear: false);

    /// <summary>[count, size]: some whole rows of the sum, which may then begin anew.</summary>
    public double[] Rows(int first, int count, bool clear)
    {
        Flush();
        double[] result = new double[count * size];
        int At(int i, int j) => (Math.Max(i, j) * width) + Math.Min(i, j);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < size; j++)
                result[(i * size) + j] = lower[At(first + i, j)];
        }

        for (int i = 0; clear && i < count; i++)
        {
            for (int j = 0; j < size; j++)
                lower[At(first + i, j)] = 0;
        }

        return result;
    }

    // Tiles of four rows by two vectors stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Flush()
    {
        static void Add(double* to, Vector<double> low, Vector<double> high)
        {
            (Vector.Load(to) + low).Store(to);
            (Vector.Load(to + Vector<double>.Count) + high).Store(to + Vector<double>.Count);
        }

        nint wide = width;
        fixed (double* first = rows, sum = lower)
        {
            for (nint i = 0; i < size && waiting > 0; i += 4)
            {
                for (nint j = 0; j < i + 4; j += 2 * Vector<double>.Count)
                {
                    Vector<double> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default,
                        d0 = default, d1 = default;
                    for (double* row = first, end = first + (waiting * wide); row < end; row += wide)
                    {
                        Vector<double> low = Vector.Load(row + j), high = Vector.Load(row + j + Vector<double>.Count),
                            by = new(row[i]);
                        (a0, a1) = (Vector.MultiplyAddEstimate(by, low, a0), Vector.MultiplyAddEstimate(by, high, a1));
                        by = new(row[i + 1]);
                        (b0, b1) = (Vector.MultiplyAddEstimate(by, low, b0), Vector.MultiplyAddEstimate(by, high, b1));
                        by = new(row[i + 2]);
                        (c0, c1) = (Vector.MultiplyAddEstimate(by, low, c0), Vector.MultiplyAddEstimate(by, high, c1));
                        by = new(row[i + 3]);
                        (d0, d1) = (Vector.MultiplyAddEstimate(by, low, d0), Vector.MultiplyAddEstimate(by, high, d1));
                    }

                    Add(sum + (i * wide) + j, a0, a1);
                    Add(sum + ((i + 1) * wide) + j, b0, b1);
                    Add(sum + ((i + 2) * wide) + j, c0, c1);
                    Add(sum + ((i + 3) * wide) + j, d0, d1);
                }
            }
        }

        waiting = 0;
    }
}
