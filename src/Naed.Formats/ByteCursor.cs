using System.Text;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Takes fields from the front of some bytes. What lies beyond their end is damage, so no size is trusted.</summary>
internal sealed class ByteCursor(ArraySegment<byte> bytes)
{
    public bool BigEndian { get; set; }

    public int Left => bytes.Count;

    public ArraySegment<byte> Take(long count)
    {
        var taken = count >= 0 && count <= Left ? bytes[..(int)count] : throw new InvalidDataException("it ends early");
        bytes = bytes[(int)count..];
        return taken;
    }

    /// <summary>Eight bytes of ones give -1.</summary>
    public long Unsigned(int size)
    {
        var (field, value) = (Take(size), 0L);
        for (int i = 0; i < size; i++)
            value = (value << 8) | field[BigEndian ? i : size - 1 - i];
        return value;
    }

    public double Number(char kind, int size) => StoredArray.Decoder(Take(size), kind, size, BigEndian)!(0);

    /// <summary>UTF-8 if it is valid, and else Latin-1.</summary>
    public string Text(long size) => Take(size) is var field && System.Text.Unicode.Utf8.IsValid(field)
        ? Encoding.UTF8.GetString(field)
        : Encoding.Latin1.GetString(field);
}
