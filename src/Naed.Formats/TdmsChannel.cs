using Naed.Basics;
using Naed.Data;

namespace Naed.Formats;

/// <summary>An object of a TDMS file: its properties, how a chunk holds its values, and the values so far.</summary>
internal sealed class TdmsChannel(string path)
{
    public const long Timestamp = 0x44;

    private const long Text = 0x20, Boolean = 0x21, ComplexSingle = 0x8000c, ComplexDouble = 0x1000d;
    private const int MostScales = 16;

    // The types 1 to 10, and what the types of DAQmx are among them.
    private static readonly (char Kind, int Size)[] Numeric =
        [('i', 1), ('i', 2), ('i', 4), ('i', 8), ('u', 1), ('u', 2), ('u', 4), ('u', 8), ('f', 4), ('f', 8)];

    private static readonly long[] DaqmxTypes = [5, 1, 6, 2, 7, 3, 8, 4, 9, 10];

    private readonly Dictionary<string, object> properties = [];
    private long? textBytes;
    private long? firstSecond;

    /// <summary>Its group and channel, from /'group'/'channel'.</summary>
    public string[] Names => [.. (path.Length > 3 ? path[2..^1] : path).Split("'/'").Select(name => name.Replace("''", "'"))];

    public List<double> Values { get; } = [];

    public long Type { get; private set; }

    /// <summary>The values in a chunk.</summary>
    public long Count { get; private set; }

    public int Size => Form(Type).Size;

    public long Bytes => textBytes ?? checked(Count * Size);

    /// <summary>Of DAQmx data: the bytes in a row of each buffer, and this channel's buffer and place in a row.</summary>
    public long[] BufferWidths { get; private set; } = [];

    public int Buffer { get; private set; }

    public long Offset { get; private set; }

    public double? Number(string name) => properties.GetValueOrDefault(name) as double?;

    public void ReadIndex(ByteCursor head, bool daqmx)
    {
        (Type, _, Count) = (head.Unsigned(4), head.Unsigned(4), head.Unsigned(8));
        textBytes = Type == Text ? head.Unsigned(8) : null;
        if (Count < 0 || textBytes < 0 || (daqmx && head.Unsigned(4) != 1))
            throw new InvalidDataException("a channel has no size, or several scalers");
        if (!daqmx)
            return;
        (Type, Buffer, Offset, _) = (DaqmxTypes[head.Unsigned(4)], (int)head.Unsigned(4), head.Unsigned(4), head.Take(8));
        var widths = new ByteCursor(head.Take(4 * head.Unsigned(4))) { BigEndian = head.BigEndian };
        BufferWidths = [.. Enumerable.Range(0, widths.Left / 4).Select(_ => widths.Unsigned(4))];
    }

    public void ReadProperty(ByteCursor head)
    {
        var (name, type) = (head.Text(head.Unsigned(4)), head.Unsigned(4));
        var (kind, size) = Form(type);
        properties[name] = type == Text ? head.Text(head.Unsigned(4))
            : kind == default ? head.Take(size)
            : head.Number(kind, size);
    }

    /// <summary>Text and complex numbers are passed over.</summary>
    public void Add(ArraySegment<byte> chunk, long stride, long count, bool bigEndian, ReadContext context)
    {
        var (kind, size) = Form(Type);
        if (kind == default && Type != Timestamp)
        {
            context.Warn(
                "left out", context.File, $"the channel {Wording.Quote(Names[^1])} holds no real numbers, and is left out.");
            return;
        }

        if (stride < size)
            throw new InvalidDataException("its values overlap");
        context.Budget.SpendBytes(sizeof(double) * count, context.File, "unpacked byte");
        for (long i = 0; i < count; i++)
        {
            var value = chunk.AsSpan(checked((int)(i * stride)), size);
            Values.Add(Type == Timestamp
                ? Seconds(new(value.ToArray()) { BigEndian = bigEndian })
                : StoredArray.Decode(value, kind, bigEndian));
        }
    }

    /// <summary>In physical units. Each scale is a polynomial of the raw value or of an earlier scale.</summary>
    public Func<long, double> Scaled(ReadContext context)
    {
        Func<long, double> Of(double scale, int depth)
        {
            string prefix = FormattableString.Invariant($"NI_Scale[{scale}]_");
            if (properties.GetValueOrDefault($"{prefix}Scale_Type") is not string type)
                return t => Values[(int)t];
            double?[] terms = type == "Linear"
                ? [Number($"{prefix}Linear_Y_Intercept"), Number($"{prefix}Linear_Slope")]
                : [.. Enumerable.Range(0, 64).Select(k => Number($"{prefix}Polynomial_Coefficients[{k}]"))
                    .TakeWhile(own => own is not null)];
            if (terms.Length == 0 || terms.Contains(null) || depth > MostScales)
            {
                throw context.File.Error(
                    $"has a scale of the type {Wording.Quote(type)}, which is not read. Save scaled values, " +
                    "as npTDMS's as_hdf does.");
            }

            var input = Of(Number($"{prefix}{type}_Input_Source") ?? -1, depth + 1);
            return t =>
            {
                double x = input(t), sum = 0;
                for (int k = terms.Length - 1; k >= 0; k--)
                    sum = (sum * x) + terms[k]!.Value;
                return sum;
            };
        }

        return Of(
            properties.GetValueOrDefault("NI_Scaling_Status") is "scaled" ? -1 : (Number("NI_Number_Of_Scales") ?? 0) - 1, 0);
    }

    private static (char Kind, int Size) Form(long type) => type switch
    {
        >= 1 and <= 10 => Numeric[type - 1],
        0x19 or 0x1a => Numeric[type - 0x11],
        Boolean => ('u', 1),
        Text => default,
        ComplexSingle => (default, 8),
        ComplexDouble or Timestamp => (default, 16),
        _ => throw new InvalidDataException($"the type {type} is unknown"),
    };

    // Whole seconds and a fraction in 2^-64, counted here from the first.
    private double Seconds(ByteCursor stamp)
    {
        var (a, b) = (stamp.Unsigned(8), stamp.Unsigned(8));
        var (whole, fraction) = stamp.BigEndian ? (a, b) : (b, a);
        return whole - (firstSecond ??= whole) + Math.ScaleB((ulong)fraction, -64);
    }
}
