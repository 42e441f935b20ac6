using Naed.Basics;

namespace Naed.Data;

/// <summary>The size limits of one data set, which its files spend together, from any thread.</summary>
internal sealed class ReadBudget(long byteLimit = DataLimits.FileBytes)
{
    private long bytes, values, series;

    /// <summary>The error for the whole set, if a limit was passed: that is no fault of the one file that passed it.</summary>
    public InputException? Overrun(InputPlace source) =>
        bytes > byteLimit ? DataLimits.Over(byteLimit, "byte", source)
        : values > DataLimits.Values ? DataLimits.Over(DataLimits.Values, "value", source)
        : series > DataLimits.SeriesCount ? DataLimits.Over(DataLimits.SeriesCount, "time signal", source)
        : Math.Max(bytes, sizeof(double) * values) > DataLimits.Memory ? DataLimits.OutOfMemory(source)
        : null;

    /// <summary>A negative count gives back the size of what has been unpacked.</summary>
    public void SpendBytes(long count, InputPlace place, string what = "byte") =>
        DataLimits.CheckMemory(Spend(ref bytes, count, byteLimit, what, place), place);

    /// <summary>Refuses bytes that a file declares, before any is unpacked.</summary>
    public void Foresee(double count, InputPlace place)
    {
        long whole = (long)Math.Min(Math.Abs(count), 1e15);
        SpendBytes(whole, place, "unpacked byte");
        SpendBytes(-whole, place);
    }

    public void SpendValues(long count, InputPlace place) =>
        DataLimits.CheckMemory(sizeof(double) * Spend(ref values, count, DataLimits.Values, "value", place), place);

    public void SpendSeries(long valueCount, InputPlace place)
    {
        SpendValues(valueCount, place);
        Spend(ref series, 1, DataLimits.SeriesCount, "time signal", place);
    }

    private static long Spend(ref long total, long count, long limit, string what, InputPlace place)
    {
        long spent = Interlocked.Add(ref total, count);
        DataLimits.Check(spent, limit, what, place);
        return spent;
    }
}

/// <summary>Sizes beyond which input is refused before memory is taken for it.</summary>
internal static class DataLimits
{
    /// <summary>Of all the files of a set, also after decompression.</summary>
    public const int FileBytes = 2_000_000_000;

    public const int Samples = 10_000_000;
    public const int Channels = 100_000;
    public const int SeriesCount = 10_000_000;

    /// <summary>Of a whole set. Gaps count, so that a small ragged file cannot ask for a vast rectangle.</summary>
    public const int Values = 500_000_000;

    /// <summary>Windows share their recording's memory, but training goes through each.</summary>
    public const long WindowedValues = 2_000_000_000;

    public const int LabelLength = 1_000;

    /// <summary>The bytes that this process may use: the machine's, a container's, or the runtime's heap limit.</summary>
    public static long Memory { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void CheckMemory(long bytes, InputPlace place)
    {
        if (bytes > Memory)
            throw OutOfMemory(place);
    }

    public static InputException OutOfMemory(InputPlace place, Exception? cause = null) => place.Error(
        $"needs more than the limit of {Wording.Count(Memory, "byte")} of memory that this process has. Split or thin out the " +
        "data, or allow more memory.",
        cause);

    public static void Check(long count, long limit, string what, InputPlace place)
    {
        if (count > limit)
            throw Over(limit, what, place);
    }

    public static InputException Over(long limit, string what, InputPlace place) =>
        place.Error($"is over the limit of {Wording.Count(limit, what)}. Split or thin out the data.");

    public static void CheckShape(long samples, long channels, InputPlace place)
    {
        Check(samples, Samples, "sample", place);
        Check(channels, Channels, "channel", place);
        Check(samples * channels, Values, "value", place);
        CheckMemory(sizeof(double) * samples * channels, place);
    }
}
