using System.Buffers.Binary;
using Naed.Data;
using Parquet.Meta;

namespace Naed.Formats;

/// <summary>
/// Holds every size that a Parquet file states against its bytes and the limits, since Parquet.Net allocates whatever it is told.
/// The footer and the page headers are structs in Thrift's compact form.
/// </summary>
internal ref struct ParquetSizes(ReadOnlySpan<byte> bytes)
{
    private const int DeepestNesting = 32;

    // No codec of Parquet's packs a page more tightly than this.
    private const long BestCompression = 1 << 16;

    private ReadOnlySpan<byte> rest = bytes;

    public static void CheckFooter(ReadOnlySpan<byte> file)
    {
        Require(file.Length > 12 && file.EndsWith("PAR1"u8), "its end is missing");
        int length = BinaryPrimitives.ReadInt32LittleEndian(file[^8..]);
        Require(length > 0 && length <= file.Length - 12, "its footer has no room");
        new ParquetSizes(file[^(length + 8)..^8]).Struct(0);
    }

    /// <returns>The size of all pages after decompression.</returns>
    public static long CheckPages(ReadOnlySpan<byte> file, FileMetaData footer, ReadContext context)
    {
        long unpacked = 0, values = 0;
        Require(footer.RowGroups.Sum(group => group.NumRows) == footer.NumRows, "its counts of rows disagree");
        foreach (
            var (group, chunk) in footer.RowGroups.SelectMany(group => group.Columns.Select(chunk => (group, chunk.MetaData!))))
        {
            long start = chunk.DictionaryPageOffset is > 0 and var first
                ? Math.Min(first, chunk.DataPageOffset)
                : chunk.DataPageOffset;
            Require(
                start > 0 && start < file.Length && group.NumRows >= 0 && chunk.NumValues >= group.NumRows,
                "a column is out of place");
            var pages = new ParquetSizes(file[(int)start..]);
            for (long counted = 0; counted < chunk.NumValues;)
            {
                // Fields 2 and 3 are the sizes. Field 1 of the header of data (5 or 8) or of a dictionary (7) is the count.
                var header = pages.Struct(0);
                long size = header.GetValueOrDefault((2, 0)), packed = header.GetValueOrDefault((3, 0));
                long count = header.GetValueOrDefault((5, 1)) + header.GetValueOrDefault((8, 1));
                Require(
                    size >= 0 && size <= BestCompression * packed && header.GetValueOrDefault((7, 1)) <= 8 * size,
                    "a page's sizes disagree");
                Require(count >= 0 && (counted += count) <= chunk.NumValues, "a page's count is wrong");
                var content = pages.Skip(packed);

                // Snappy states the size again. A page of the second version begins with its levels, which are not packed.
                long levels = header.GetValueOrDefault((8, 5)) + header.GetValueOrDefault((8, 6));
                Require(levels >= 0 && levels <= packed, "a page's levels do not fit it");
                if (chunk.Codec == CompressionCodec.SNAPPY && packed > levels && header.GetValueOrDefault((8, 7), 1) == 1)
                    Require(new ParquetSizes(content[(int)levels..]).Unsigned() == size - levels, "a page's sizes disagree");
                unpacked += size;
            }

            DataLimits.Check(values += chunk.NumValues, DataLimits.Values, "value", context.File);
        }

        return unpacked;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw new InvalidDataException(otherwise);
    }

    /// <summary>
    /// Passes a struct, and gives its integers and flags by field, and those of the structs in it by both fields.
    /// </summary>
    private Dictionary<(int Field, int Inner), long> Struct(int depth)
    {
        Require(depth < DeepestNesting, "it is nested too deeply");
        Dictionary<(int, int), long> numbers = [];
        for (int field = 0, head; (head = Skip(1)[0]) != 0;)
        {
            field = head >> 4 != 0 ? field + (head >> 4) : (int)Integer();
            int type = head & 15;
            if (type is >= 4 and <= 6)
            {
                numbers[(field, 0)] = Integer();
            }
            else if (type == 12)
            {
                foreach (var ((inner, deeper), number) in Struct(depth + 1))
                    numbers[(field, deeper == 0 ? inner : -1)] = number;
            }
            else if (type is 1 or 2)
            {
                numbers[(field, 0)] = 2 - type;
            }
            else
            {
                Value(type, depth);
            }
        }

        return numbers;
    }

    private void Value(int type, int depth)
    {
        Require(depth < DeepestNesting && type is >= 1 and <= 12 and not 11, "a field has an unknown type");
        if (type == 12)
        {
            Struct(depth + 1);
        }
        else if (type is 9 or 10)
        {
            int head = Skip(1)[0];
            for (long left = head >> 4 == 15 ? Unsigned() : head >> 4; left > 0; left--)
                Value(head & 15, depth + 1);
        }
        else if (type is >= 4 and <= 6)
        {
            Unsigned();
        }
        else
        {
            Skip(type == 8 ? Unsigned() : type == 7 ? 8 : 1);
        }
    }

    private long Integer() => Unsigned() is var zigzag ? (zigzag >>> 1) ^ -(zigzag & 1) : 0;

    private long Unsigned()
    {
        long number = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7)
            number |= (long)((next = Skip(1)[0]) & 0x7f) << shift;
        return number;
    }

    private ReadOnlySpan<byte> Skip(long count)
    {
        Require(count >= 0 && count <= rest.Length, "a part runs past its end");
        var passed = rest[..(int)count];
        rest = rest[(int)count..];
        return passed;
    }
}
