using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Naed.Data;
using PureHDF;
using PureHDF.VOL.Native;

namespace Naed.Formats;

/// <summary>Reads HDF5, and MATLAB 7.3, which is built on it. The data set /a/b is named a.b, as is a's attribute b.</summary>
internal sealed class Hdf5File(ArraySegment<byte> bytes, ReadContext context)
{
    public const string Kind = "HDF5 or MATLAB 7.3 file";

    private const int DeepestNesting = 16, LargestSpareChunk = 32 << 20;

    private readonly bool matlab = bytes.AsSpan().StartsWith("MATLAB"u8);

    // It holds only memory, and stays open for the arrays that turn out to be needed.
    private readonly NativeFile file = H5File.Open(new WatchedStream(bytes));

    public Decoded Read() => new DecodedArrays(matlab ? "mat" : "hdf5", [.. Arrays(file, "", 0)]);

    private static char KindOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => 'f',
        H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
        H5DataTypeClass.Enumerated => KindOf(type.Enumeration.BaseType),
        _ => default,
    };

    private static bool IsText(IH5DataType type) => type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType is { Size: 1 } inner
            && KindOf(inner) != 'f');

    private static byte[] BytesOf(IH5Attribute attribute) => attribute.Type.Size switch
    {
        2 => [.. MemoryMarshal.AsBytes<ushort>(attribute.Read<ushort[]>())],
        4 => [.. MemoryMarshal.AsBytes<uint>(attribute.Read<uint[]>())],
        8 => [.. MemoryMarshal.AsBytes<ulong>(attribute.Read<ulong[]>())],
        _ => attribute.Read<byte[]>(),
    };

    // PureHDF hands out bytes as they are stored, and does not publish their order.
    private static bool IsBigEndian(IH5DataType type)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object Inner(object of, string name) => of.GetType().GetProperty(name, Any)!.GetValue(of)!;
        type = type.Class == H5DataTypeClass.Enumerated ? type.Enumeration.BaseType : type;
        object message = type.GetType().GetFields(Any).Single(own => own.FieldType.Name == "DatatypeMessage").GetValue(type)!;
        return $"{Inner(Inner(message, "BitField"), "ByteOrder")}" == "BigEndian";
    }

    private static int[] ShapeOf(IH5Dataspace space) =>
        space.Type == H5DataspaceType.Null ? [0] : Array.ConvertAll(space.Dimensions, size => checked((int)size));

    private IEnumerable<StoredArray> Arrays(IH5Object item, string name, int depth)
    {
        if (depth > DeepestNesting)
            throw new InvalidDataException("its groups are nested too deeply");
        string Inner(string own) => name.Length == 0 ? own : $"{name}.{own}";
        var attributes = item.Attributes().ToList();
        if (matlab && attributes.Exists(own => own.Name is "MATLAB_sparse" or "MATLAB_object_decode"))
            return [new(name, [2]) { Unreadable = "a sparse matrix, or an object such as a table or a string array" }];
        if (matlab && attributes.Exists(own => own.Name == "MATLAB_empty"))
            return [new(name, [0])];

        // Single numbers and lists of names may be the rate, the label and the channels. PureHDF refuses big-endian ones.
        var facts = attributes.Where(own =>
            !matlab && (IsText(own.Type) || (KindOf(own.Type) != default && ShapeOf(own.Space) is [] or [1]
                && !IsBigEndian(own.Type))))
            .Select(own =>
                Plain(new(Inner(own.Name), ShapeOf(own.Space)), own.Type, () => BytesOf(own), () => own.Read<string[]>()));
        return item switch
        {
            IH5Dataset data => [.. Arrays(data, name, depth), .. facts],
            IH5Group group =>
            [
                .. group.Children().Where(own => !(matlab && own.Name.StartsWith('#')))
                .SelectMany(own => Arrays(own, Inner(own.Name), depth + 1)),
                .. facts,
            ],
            _ => [],
        };
    }

    private IEnumerable<StoredArray> Arrays(IH5Dataset data, string name, int depth)
    {
        // MATLAB's first index runs fastest, so HDF5 lists its axes backwards.
        var array = new StoredArray(name, matlab ? [.. ShapeOf(data.Space).Reverse()] : ShapeOf(data.Space))
        {
            ColumnMajor = matlab,
        };
        if (data.Layout.Class == H5DataLayoutClass.VirtualStorage)
            return [array with { Unreadable = "links to other files" }];
        if (data.Layout.Class != H5DataLayoutClass.Chunked && (double)array.Count * data.Type.Size > bytes.Count)
            return [array with { Unreadable = "more than the file has room for, so it is damaged or was never written" }];
        if (data.Layout.Class == H5DataLayoutClass.Chunked
            && data.Layout.Chunks.Aggregate((double)data.Type.Size, (size, axis) => size * axis)
                > Math.Max(LargestSpareChunk, 4.0 * array.Count * data.Type.Size))
        {
            return [array with { Unreadable = "chunks far larger than itself, so it is probably damaged" }];
        }

        if (matlab && data.Type.Class == H5DataTypeClass.Reference)
        {
            DataLimits.Check(array.Count, DataLimits.SeriesCount, "cell", context.File);
            StoredArray Cell(NativeObjectReference1 link) =>
                Arrays(file.Get(link), name, depth + 1).ToArray() is [var only]
                    ? only
                    : new(name, [2]) { Unreadable = "structs" };
            return [array with { Cells = Array.ConvertAll(data.Read<NativeObjectReference1[]>(), Cell) }];
        }

        // Each field of a table of records is an array of its own.
        if (!matlab && data.Type.Class == H5DataTypeClass.Compound
            && data.Type.Compound.Members.All(own => KindOf(own.Type) != default))
        {
            var (records, size) = (Later(array, data.Type.Size, () => data.Read<byte[]>()), data.Type.Size);
            StoredArray Field(string own, int offset, char kind, int width, bool bigEndian) => array with
            {
                Name = $"{name}.{own}",
                Numbers = i => StoredArray.Decode(records.Value.AsSpan((int)(i * size) + offset, width), kind, bigEndian),
            };
            return data.Type.Compound.Members.Select(own =>
                own.Offset >= 0 && own.Type.Size is 1 or 2 or 4 or 8 && own.Offset + own.Type.Size <= size
                ? Field(own.Name, own.Offset, KindOf(own.Type), own.Type.Size, IsBigEndian(own.Type))
                : throw new InvalidDataException("a field lies outside its record"));
        }

        array = Plain(array, data.Type, () => data.Read<byte[]>(), () => data.Read<string[]>());
        bool characters = matlab && array is { Numbers: not null, Shape.Length: > 0 } && data.AttributeExists("MATLAB_class")
            && data.Attribute("MATLAB_class").Read<string>() == "char";
        return [characters ? MatFile.AsTexts(array, context) : array];
    }

    private StoredArray Plain(StoredArray array, IH5DataType type, Func<byte[]> numbers, Func<string[]> texts)
    {
        var (kind, size) = (KindOf(type), type.Size);
        if (IsText(type))
        {
            var strings = Later(array, size, texts, perElement: 1);
            return array with { Texts = i => strings.Value[i] ?? "" };
        }

        var stored = Later(array, size, numbers);
        bool bigEndian = kind != default && IsBigEndian(type);
        return StoredArray.Decoder(default, kind, size, bigEndian: false) is null
            ? array with { Unreadable = "complex numbers, or a type that is not read" }
            : array with
            {
                Numbers = i => StoredArray.Decode(stored.Value.AsSpan((int)(i * size), size), kind, bigEndian),
            };
    }

    // Unpacked when it is first needed, once its size has been checked.
    private Lazy<T[]> Later<T>(StoredArray array, int size, Func<T[]> read, int? perElement = null) => new(() =>
    {
        context.Budget.SpendBytes((long)Math.Min((double)array.Count * Math.Max(size, 1), 1e15), context.File, "unpacked byte");
        return FormatLibrary.Guarded(Kind, context, () => read() is var all && all.Length == array.Count * (perElement ?? size)
            ? all
            : throw new InvalidDataException("an array has another size than its shape"));
    });

    /// <summary>Ends the library's walk where damage has made the file's trees into loops.</summary>
    private sealed class WatchedStream(ArraySegment<byte> bytes)
        : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
    {
        private long allowance = 200_000 + (32L * bytes.Count);

        public override int Read(byte[] buffer, int offset, int count)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return --allowance < 0 ? throw new InvalidDataException("its parts lead in a circle")
                : count > Length - Position ? throw new InvalidDataException("it ends early")
                : base.Read(buffer, offset, count);
        }
    }
}
