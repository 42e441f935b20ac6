using System.Buffers;

namespace Naed.Basics;

/// <summary>Pooled floats that start on a cache line. Their first content is undefined.</summary>
internal readonly struct Scratch : IDisposable
{
    private const int Line = 16;

    // Larger arrays are pooled only weakly, so that a collection takes back what is not in use.
    private const int LargestKept = 1 << 18;

    private static readonly WeakReference<float[]?>[] Large =
    [
        .. Enumerable.Range(0, 32).Select(_ => new WeakReference<float[]?>(null)),
    ];

    private readonly float[] array;
    private readonly int offset;
    private readonly int length;

    public unsafe Scratch(long floats)
    {
        if (floats > Array.MaxLength / 2)
        {
            throw new InputException(
                $"This batch needs {floats * sizeof(float) >> 30} GB of working memory in one piece. " +
                "Use a smaller batch or shorter series.");
        }

        length = (int)floats;
        array = length + Line <= LargestKept ? ArrayPool<float>.Shared.Rent(length + Line) : RentLarge(length + Line);

        // Should the collector move the array, only the alignment is lost.
        fixed (float* start = array)
            offset = OffsetOfLine(start);
    }

    public Span<float> Span => array.AsSpan(offset, length);

    /// <summary>Zeros that stay on a cache line for good, and belong to no pool.</summary>
    public static unsafe Memory<float> Lasting(int floats)
    {
        float[] pinned = GC.AllocateArray<float>(floats + Line, pinned: true);
        fixed (float* start = pinned)
            return pinned.AsMemory(OffsetOfLine(start), floats);
    }

    public void Dispose()
    {
        if (array.Length <= LargestKept)
        {
            ArrayPool<float>.Shared.Return(array);
            return;
        }

        lock (Large)
            Array.Find(Large, slot => !slot.TryGetTarget(out _))?.SetTarget(array);
    }

    // A vector that straddles two lines is slow to store and load again.
    private static unsafe int OffsetOfLine(float* start) => (int)(-((nint)start / sizeof(float)) & (Line - 1));

    private static float[] RentLarge(int floats)
    {
        int size = (int)Math.Min(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)floats), Array.MaxLength);
        lock (Large)
        {
            foreach (var slot in Large)
            {
                if (!slot.TryGetTarget(out float[]? free) || free.Length != size)
                    continue;
                slot.SetTarget(null);
                return free;
            }
        }

        return GC.AllocateUninitializedArray<float>(size);
    }
}
