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
        : null;

    /// <summary>A negative count gives back the size of what has been unpacked.</summary>
    public void SpendBytes(long count, InputPlace place, string what = "byte") => Spend(ref bytes, count, byteLimit, what, place);

    public void SpendSeries(long valueCount, InputPlace place)
    {
        Spend(ref values, valueCount, DataLimits.Values, "value", place);
        Spend(ref series, 1, DataLimits.SeriesCount, "time signal", place);
    }

    private static void Spend(ref long total, long count, long limit, string what, InputPlace place) =>
        DataLimits.Check(Interlocked.Add(ref total, count), limit, what, place);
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

    public const int LabelLength = 1_000;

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
    }
}
