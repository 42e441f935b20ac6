using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>Reads .npy, versions 1 to 3, and .npz. The header is matched as text, and pickles are never opened.</summary>
internal static partial class NumPyFile
{
    private const int LongestHeader = 1 << 16;

    // The units of datetime64 and timedelta64 as fractions of a second.
    private static readonly Dictionary<string, (double Above, double Below)> Seconds = new()
    {
        ["W"] = (604_800, 1),
        ["D"] = (86_400, 1),
        ["h"] = (3600, 1),
        ["m"] = (60, 1),
        ["s"] = (1, 1),
        ["ms"] = (1, 1e3),
        ["us"] = (1, 1e6),
        ["ns"] = (1, 1e9),
    };

    public static List<StoredArray> ReadArchive(ArraySegment<byte> bytes, ReadContext context)
    {
        var members = ZipMembers.Unpack(bytes, context);
        if (members.Count == 0 || members.Exists(member => !member.Name.EndsWith(".npy", StringComparison.Ordinal)))
            throw context.File.Error("is a zip archive, but no workbook or .npz. Unpack it, and give the folder.");
        return members.ConvertAll(member => Read(member.Name[..^4], member.Bytes, context));
    }

    public static StoredArray Read(string name, ArraySegment<byte> bytes, ReadContext context)
    {
        InputException Damaged(string cause) => context.File.Error($"is a damaged NumPy file: {cause}. Save or fetch it again.");
        if (bytes.Count < 12 || !bytes.AsSpan(1).StartsWith("NUMPY"u8) || bytes[6] is < 1 or > 3)
            throw Damaged("it has no header of a known version");
        int start = bytes[6] == 1 ? 10 : 12;
        long length =
            start == 10
                ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..])
                : BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]);
        if (length > Math.Min(LongestHeader, bytes.Count - start))
            throw Damaged("its header is cut off");
        string header = Encoding.UTF8.GetString(bytes.AsSpan(start, (int)length));
        var (type, order, sizes) = (Type().Match(header), Order().Match(header), Shape().Match(header));
        if (!type.Success || !order.Success || !sizes.Success)
            throw Damaged("its header does not give the type, order and shape");

        var array = new StoredArray(
            name,
            [.. sizes.Groups["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))])
        {
            ColumnMajor = order.Groups[1].Value == "True",
        };
        char kind = type.Groups["kind"].Value.FirstOrDefault('V');
        int size = (kind == 'U' ? 4 : 1) * int.Parse("0" + type.Groups["size"].Value, CultureInfo.InvariantCulture);
        var data = bytes[(start + (int)length)..];
        bool bigEndian = type.Groups["order"].Value == ">";
        var encoding = kind == 'S' ? Encoding.UTF8 : new UTF32Encoding(bigEndian, false);
        array = kind is 'U' or 'S' && size > 0
            ? array with { Texts = i => encoding.GetString(data.AsSpan((int)(i * size), size)).TrimEnd('\0') }
            : kind is 'M' or 'm' && size == 8 && Seconds.TryGetValue(type.Groups["unit"].Value, out var unit)
                ? array with { Numbers = Times(data, bigEndian, unit), IsSeconds = true }
            : array with { Numbers = StoredArray.Decoder(data, kind == 'b' ? 'u' : kind, size, bigEndian) };
        if (array is { Numbers: null, Texts: null })
        {
            return array with
            {
                Unreadable = kind == 'O' ? "pickled objects, which are never loaded, since they can run code"
                    : kind == 'V' ? "records with named fields"
                    : "numbers that are not real, or of a type that is not read",
            };
        }

        return data.Count / size >= array.Count
            ? array
            : WholeRows(array, data.Count / size, context) ?? throw Damaged("it is cut off");
    }

    // From the first, in whole numbers, since a double cannot hold nanoseconds since 1970. The least integer is "not a time".
    private static Func<long, double> Times(ArraySegment<byte> data, bool bigEndian, (double Above, double Below) unit)
    {
        long At(long i) => bigEndian
            ? BinaryPrimitives.ReadInt64BigEndian(data.AsSpan((int)(8 * i)))
            : BinaryPrimitives.ReadInt64LittleEndian(data.AsSpan((int)(8 * i)));
        return i => At(i) == long.MinValue ? double.NaN : (At(i) - At(0)) * unit.Above / unit.Below;
    }

    // A logger writes the header first, so a file that it left early has fewer rows than that says.
    private static StoredArray? WholeRows(StoredArray array, long elements, ReadContext context)
    {
        if (array.Shape.Length == 0 || (array.ColumnMajor && !array.IsVector) || array.Name.Length > 0)
            return null;
        int rows = (int)(elements / StoredArray.CountOf(array.Shape[1..]));
        context.Warn("cut off", context.File, $"is cut off after {rows} of its {array.Shape[0]} rows, which are kept.");
        return rows > 0 ? array with { Shape = [rows, .. array.Shape[1..]] } : null;
    }

    [GeneratedRegex(
        """['"]descr['"]\s*:\s*(\[|['"](?<order>[<>|=]?)(?<kind>[a-zA-Z])(?<size>[0-9]{0,6})(\[(?<unit>\w+)\])?['"])""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*((?<size>[0-9]{1,9})L?\s*(,\s*|(?=\)))){0,32}\)""")]
    private static partial Regex Shape();
}
