using System.Buffers.Binary;
using Naed.Basics;

namespace Naed.Data;

/// <summary>An array of a binary file. Its elements are decoded as they are asked for, so an unused one costs nothing.</summary>
internal sealed record StoredArray(string Name, int[] Shape)
{
    /// <summary>Whether the first index runs fastest, as in MATLAB.</summary>
    public bool ColumnMajor { get; init; }

    /// <summary>By position in storage, as are the two below.</summary>
    public Func<long, double>? Numbers { get; init; }

    public Func<long, string>? Texts { get; init; }

    public IReadOnlyList<StoredArray>? Cells { get; init; }

    /// <summary>Whether its type says that its numbers are times, which are then given in seconds.</summary>
    public bool IsSeconds { get; init; }

    /// <summary>What it holds, if that cannot be read.</summary>
    public string? Unreadable { get; init; }

    /// <summary>The shape that a cut-off file was meant to have.</summary>
    public int[] DeclaredShape { get; init; } = Shape;

    public long Count => CountOf(Shape);

    public bool IsVector => Shape.Count(size => size != 1) <= 1;

    /// <summary>Stops at a count that no file can hold.</summary>
    public static long CountOf(IEnumerable<int> shape) =>
        (long)shape.Aggregate(1.0, (count, size) => Math.Min(count * size, 1e15));

    /// <summary>Decodes integers (i, u) and floats (f) of a size in bytes; null for any other type.</summary>
    public static Func<long, double>? Decoder(ArraySegment<byte> bytes, char kind, int size, bool bigEndian) =>
        (kind, size) is ('i' or 'u', 1 or 2 or 3 or 4 or 8) or ('f', 2 or 4 or 8)
            ? index => Decode(bytes.AsSpan((int)(index * size), size), kind, bigEndian)
            : null;

    /// <summary>One element, of a type that <see cref="Decoder"/> takes.</summary>
    public static double Decode(ReadOnlySpan<byte> element, char kind, bool bigEndian)
    {
        Span<byte> word = stackalloc byte[8];
        element.CopyTo(word[(bigEndian ? 8 - element.Length : 0)..]);
        ulong bits = bigEndian ? BinaryPrimitives.ReadUInt64BigEndian(word) : BinaryPrimitives.ReadUInt64LittleEndian(word);
        int unused = 64 - (8 * element.Length);
        return (kind, element.Length) switch
        {
            ('u', _) => bits,
            ('i', _) => (long)(bits << unused) >> unused,
            (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    /// <summary>The distance in storage between neighbours along an axis.</summary>
    public long Stride(int axis) => CountOf(ColumnMajor ? Shape[..axis] : Shape[(axis + 1)..]);

    /// <summary>An element as a label or a name; empty for NaN.</summary>
    public string TextAt(long index) =>
        Texts?.Invoke(index)
        ?? (
            Cells?[(int)index] is { } cell
                ? cell.Count == 1
                    ? cell.TextAt(0)
                    : ""
                : Csv.Number(Numbers?.Invoke(index) ?? double.NaN));

    public override string ToString() => $"{Wording.Quote(Name)} ({string.Join(" x ", Shape)})";
}
