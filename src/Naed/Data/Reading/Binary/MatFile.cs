using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Naed.Data;

/// <summary>Reads MATLAB's levels 4 and 5, which is what "save" writes up to -v7. A struct's field is named s.field.</summary>
internal sealed class MatFile(ArraySegment<byte> file, ReadContext context)
{
    private const int Level4Header = 20, Level5Header = 128;
    private const int Matrix = 14, Compressed = 15, Utf8 = 16;
    private const int CellClass = 1, StructClass = 2, CharClass = 4, FirstNumberClass = 6, LastNumberClass = 15;
    private const int ComplexFlag = 0x800;
    private const int DeepestNesting = 16;

    private static readonly (char Kind, int Size)[] Level4Types = [('f', 8), ('f', 4), ('i', 4), ('i', 2), ('u', 2), ('u', 1)];

    private static readonly Dictionary<int, (char Kind, int Size)> Level5Types = new()
    {
        [1] = ('i', 1),
        [2] = ('u', 1),
        [3] = ('i', 2),
        [4] = ('u', 2),
        [5] = ('i', 4),
        [6] = ('u', 4),
        [7] = ('f', 4),
        [9] = ('f', 8),
        [12] = ('i', 8),
        [13] = ('u', 8),
        [17] = ('u', 2),
        [18] = ('u', 4),
    };

    private bool bigEndian;

    public static bool IsOne(ReadOnlySpan<byte> bytes) => IsLevel5(bytes) || Level4Order(bytes) is not null;

    public List<StoredArray> Read()
    {
        try
        {
            return IsLevel5(file) ? ReadLevel5() : ReadLevel4();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw context.File.Error("is a damaged or incomplete MATLAB file. Save or fetch it again.", error);
        }
    }

    private static bool IsLevel5(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("MATLAB "u8) && bytes.IndexOf("MAT-file"u8) is > 0 and < 16;

    // Level 4 has no signature. Its first word is 1000 * big-endian + 10 * type + kind, and its name ends in a zero.
    private static bool? Level4Order(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length <= Level4Header)
            return null;
        bool big = BinaryPrimitives.ReadInt32BigEndian(bytes) / 100 == 10;
        int type = Word(bytes, 0, big) - (big ? 1000 : 0),
            name = Word(bytes, 4, big);
        return
            type is >= 0 and < 60
            && type % 10 <= 2
            && Word(bytes, 1, big) >= 0
            && Word(bytes, 2, big) >= 0
            && Word(bytes, 3, big) is (0 or 1)
            && name is > 1 and <= 256
            && Level4Header + name <= bytes.Length
            && bytes[Level4Header + name - 1] == 0
            ? big
            : null;
    }

    private static int Word(ReadOnlySpan<byte> bytes, int index, bool big) =>
        bytes.Length < (4 * index) + 4 ? throw new InvalidDataException()
        : big ? BinaryPrimitives.ReadInt32BigEndian(bytes[(4 * index)..])
        : BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * index)..]);

    private static ArraySegment<byte> Take(ref ArraySegment<byte> rest, long count)
    {
        var taken = count >= 0 && count <= rest.Count ? rest[..(int)count] : throw new InvalidDataException();
        rest = rest[(int)count..];
        return taken;
    }

    private static string NameOf(ArraySegment<byte> bytes) => Encoding.UTF8.GetString(bytes).Split('\0')[0];

    // Each row of a matrix of characters is one text.
    public static StoredArray AsTexts(StoredArray codes, ReadContext context)
    {
        int rows = codes.Count > 0 ? codes.Shape[0] : 0, length = (int)(codes.Count / Math.Max(rows, 1));
        DataLimits.Check(length, DataLimits.Samples, "character", context.File);
        string Row(long row) =>
            string.Concat(Enumerable.Range(0, length).Select(c => (char)codes.Numbers!(row + ((long)c * rows))));
        return new(codes.Name, [rows]) { Texts = row => Row(row).Trim() };
    }

    private List<StoredArray> ReadLevel4()
    {
        List<StoredArray> arrays = [];
        for (var rest = file; rest.Count > 0;)
        {
            bigEndian = Level4Order(rest) ?? throw new InvalidDataException();
            var header = Take(ref rest, Level4Header);
            int type = Word(header, 0, bigEndian) % 100, parts = 1 + Word(header, 3, bigEndian);
            var (kind, size) = Level4Types[type / 10];
            var array = new StoredArray(
                NameOf(Take(ref rest, Word(header, 4, bigEndian))), [Word(header, 1, bigEndian), Word(header, 2, bigEndian)])
            {
                ColumnMajor = true,
            };
            var numbers = array with
            {
                Numbers = StoredArray.Decoder(Take(ref rest, array.Count * size * parts), kind, size, bigEndian),
            };
            arrays.Add(
                parts > 1 || type % 10 == 2 ? array with { Unreadable = "complex numbers or a sparse matrix" }
                : type % 10 == 1 ? AsTexts(numbers, context)
                : numbers);
        }

        return arrays;
    }

    private List<StoredArray> ReadLevel5()
    {
        var rest = file;
        var header = Take(ref rest, Level5Header);
        bigEndian = header[^2] == 'M';

        List<StoredArray> arrays = [];
        while (rest.Count > 0)
        {
            var (type, content) = Element(ref rest);
            if (type == Compressed)
            {
                var packed = content;
                context.Budget.SpendBytes(-packed.Count, context.File);
                var unpacked = FileBytes.Unpack(() => Inflater(packed), context.File, context.Budget);
                (type, content) = Element(ref unpacked);
            }

            // What has no name is MATLAB's own store for its objects.
            arrays.AddRange(
                type == Matrix ? Variable(content, null, 0).Where(own => own.Name != "") : throw new InvalidDataException());
        }

        return arrays;
    }

    private static ZLibStream Inflater(ArraySegment<byte> packed) => new(FileBytes.AsStream(packed), CompressionMode.Decompress);

    // A tag is a type and a size. If the upper half of its first word is set, both are in that word and the data in the next.
    private (int Type, ArraySegment<byte> Content) Element(ref ArraySegment<byte> rest)
    {
        var tag = Take(ref rest, 8);
        int type = Word(tag, 0, bigEndian), size = Word(tag, 1, bigEndian);
        if (type >>> 16 != 0)
        {
            var small = tag[4..];
            return (type & 0xffff, Take(ref small, type >>> 16));
        }

        var content = Take(ref rest, size);
        Take(ref rest, type == Compressed ? 0 : Math.Min(-size & 7, rest.Count));
        return (type, content);
    }

    private List<StoredArray> Variable(ArraySegment<byte> rest, string? name, int depth)
    {
        if (rest.Count == 0)
            return [new(name ?? "", [0])];
        int flags = Word(Element(ref rest).Content, 0, bigEndian), kind = flags & 0xff;
        var sizes = Element(ref rest).Content;
        if (kind > LastNumberClass)
            return [new(name ?? NameOf(sizes), [2]) { Unreadable = "an object, such as a table or a string array" }];
        int[] shape = [.. Enumerable.Range(0, Math.Min(sizes.Count / 4, 32)).Select(i => Word(sizes, i, bigEndian))];
        string own = NameOf(Element(ref rest).Content);
        var array = new StoredArray(name ?? own, shape) { ColumnMajor = true };
        if (shape.Length < 2 || shape.Any(size => size < 0) || depth > DeepestNesting)
            throw new InvalidDataException();
        return kind switch
        {
            CellClass =>
            [
                array with
                {
                    Cells = [.. Children(rest, array.Count).Select(child => Single(child, array.Name, depth))],
                },
            ],
            StructClass => Fields(array, rest, depth),
            CharClass => [AsTexts(WithNumbers(array, rest), context)],
            >= FirstNumberClass when (flags & ComplexFlag) == 0 => [WithNumbers(array, rest)],
            _ => [array with { Unreadable = "complex numbers, a sparse matrix or an object" }],
        };
    }

    private StoredArray Single(ArraySegment<byte> content, string name, int depth) =>
        Variable(content, name, depth + 1) is [var only] ? only : new(name, [2]) { Unreadable = "structs" };

    private List<ArraySegment<byte>> Children(ArraySegment<byte> rest, long count)
    {
        DataLimits.Check(Math.Min(count, rest.Count / 8), DataLimits.SeriesCount, "cell", context.File);
        List<ArraySegment<byte>> children = [];
        while (children.Count < count)
            children.Add(Element(ref rest).Content);
        return children;
    }

    // Each field of an array of structs is read as an array of cells.
    private List<StoredArray> Fields(StoredArray array, ArraySegment<byte> rest, int depth)
    {
        int width = Word(Element(ref rest).Content, 0, bigEndian);
        var packedNames = Element(ref rest).Content;
        string[] names =
            width > 0
                ?
                [
                    .. Enumerable
                        .Range(0, packedNames.Count / width)
                        .Select(f => $"{array.Name}.{NameOf(packedNames.Slice(f * width, width))}"),
                ]
                : [];
        var children = Children(rest, Math.Min(array.Count, int.MaxValue) * names.Length);
        StoredArray Across(int field) => array with
        {
            Name = names[field],
            Cells = [.. children.Where((_, i) => i % names.Length == field).Select(child => Single(child, names[field], depth))],
        };
        return array.Count == 1
            ? [.. names.SelectMany((field, f) => Variable(children[f], field, depth + 1))]
            : [.. names.Select((_, f) => Across(f))];
    }

    // The type in storage may be narrower than the array's class.
    private StoredArray WithNumbers(StoredArray array, ArraySegment<byte> rest)
    {
        var (type, content) = Element(ref rest);
        if (type == Utf8)
        {
            string text = Encoding.UTF8.GetString(content);
            return text.Length >= array.Count ? array with { Numbers = i => text[(int)i] } : throw new InvalidDataException();
        }

        return Level5Types.TryGetValue(type, out var stored) && content.Count == array.Count * stored.Size
            ? array with { Numbers = StoredArray.Decoder(content, stored.Kind, stored.Size, bigEndian) }
            : throw new InvalidDataException();
    }
}
