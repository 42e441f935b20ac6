using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using ParquetSharp;

namespace Naed.Formats;

/// <summary>What the stored values of a Parquet column mean. Times become ISO text, which keeps their nanoseconds.</summary>
internal sealed class ParquetType
{
    private const long Billion = 1_000_000_000, SecondsInDay = 86_400;
    private const int JulianDayOf1970 = 2_440_588;

    private readonly LogicalTypeEnum kind;
    private readonly long ticksInSecond;
    private readonly int? scale;
    private readonly bool unsigned;

    public ParquetType(ColumnDescriptor column)
    {
        using var logical = column.LogicalType;
        using var path = column.Path;
        (kind, Size, Depth, Defined) = (logical.Type, column.TypeLength, column.MaxRepetitionLevel, column.MaxDefinitionLevel);
        Name = Depth > 0 ? path.ToDotVector()[0] : string.Join('/', path.ToDotVector());
        IsTime = kind is LogicalTypeEnum.Timestamp or LogicalTypeEnum.Date || column.PhysicalType == PhysicalType.Int96;
        var unit = (logical as TimestampLogicalType)?.TimeUnit ?? (logical as TimeLogicalType)?.TimeUnit;
        ticksInSecond = unit == TimeUnit.Millis ? 1000 : unit == TimeUnit.Micros ? 1_000_000 : Billion;
        (scale, unsigned) = ((logical as DecimalLogicalType)?.Scale, logical is IntLogicalType { IsSigned: false });
    }

    public string Name { get; }

    public bool IsIndex => Name.StartsWith("__index_level_", StringComparison.Ordinal);

    public bool IsTime { get; }

    /// <summary>The bytes in a value of fixed length.</summary>
    public int Size { get; }

    /// <summary>The lists that a value stands in.</summary>
    public int Depth { get; }

    /// <summary>The definition level of a value that is not null.</summary>
    public int Defined { get; }

    /// <summary>The nanoseconds of the day, and then the Julian day.</summary>
    public static object Of(Int96 stamp)
    {
        var (seconds, nanoseconds) = Math.DivRem(((long)stamp.B << 32) | (uint)stamp.A, Billion);
        return Stamp(((stamp.C - JulianDayOf1970) * SecondsInDay) + seconds, nanoseconds, withDate: true);
    }

    public object Of(int value) => Of(unsigned ? (uint)value : (long)value);

    public object Of(long value)
    {
        if (kind == LogicalTypeEnum.Date)
            return DateTime.UnixEpoch.AddDays(value).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        if (kind is not (LogicalTypeEnum.Timestamp or LogicalTypeEnum.Time))
            return scale is not null ? Scaled(value) : unsigned && value < 0 ? (ulong)value : value;
        long fraction = ((value % ticksInSecond) + ticksInSecond) % ticksInSecond;
        return Stamp((value - fraction) / ticksInSecond, fraction * (Billion / ticksInSecond), kind == LogicalTypeEnum.Timestamp);
    }

    public object Of(IntPtr start, int length)
    {
        byte[] bytes = new byte[length];
        if (length > 0)
            Marshal.Copy(start, bytes, 0, length);
        return kind == LogicalTypeEnum.Float16 ? (double)BitConverter.ToHalf(bytes)
            : scale is not null ? Scaled(new BigInteger(bytes, isBigEndian: true))
            : kind != LogicalTypeEnum.Uuid && System.Text.Unicode.Utf8.IsValid(bytes) ? System.Text.Encoding.UTF8.GetString(bytes)
            : $"hex {Convert.ToHexStringLower(bytes)}";
    }

    private static string Stamp(long seconds, long nanoseconds, bool withDate) =>
        DateTime.UnixEpoch.AddTicks(checked(seconds * TimeSpan.TicksPerSecond))
            .ToString(withDate ? "yyyy-MM-dd HH:mm:ss" : "HH:mm:ss", CultureInfo.InvariantCulture)
        + FormattableString.Invariant($".{nanoseconds:D9}").TrimEnd('0').TrimEnd('.');

    private double Scaled(BigInteger digits) => (double)digits / Math.Pow(10, scale!.Value);
}
