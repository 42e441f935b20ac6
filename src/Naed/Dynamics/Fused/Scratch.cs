using System.Buffers;

namespace Naed.Fused;

/// <summary>Pooled floats that start on a cache line. Their first content is undefined.</summary>
internal readonly struct Scratch : IDisposable
{
    private const int Line = 16;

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
        array = ArrayPool<float>.Shared.Rent(length + Line);

        // Should the collector move the array, only the alignment is lost.
        fixed (float* start = array)
            offset = (int)(-((nint)start / sizeof(float)) & (Line - 1));
    }

    public Span<float> Span => array.AsSpan(offset, length);

    public void Dispose() => ArrayPool<float>.Shared.Return(array);
}
