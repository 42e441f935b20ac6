namespace Naed;

/// <summary>The size limits of one data set, which its files spend together, from any thread.</summary>
internal sealed class ReadBudget(long byteLimit = DataLimits.FileBytes)
{
    private long bytes, values, series;

    /// <summary>The error for the whole set, if a limit was passed: that is no fault of the one file that passed it.</summary>
    public InputException? Overrun(Place source) =>
        bytes > byteLimit ? DataLimits.Over(byteLimit, "byte", source)
        : values > DataLimits.Values ? DataLimits.Over(DataLimits.Values, "value", source)
        : series > DataLimits.SeriesCount ? DataLimits.Over(DataLimits.SeriesCount, "time signal", source)
        : null;

    /// <summary>A negative count gives back the size of what has been unpacked.</summary>
    public void SpendBytes(long count, Place place, string what = "byte") => Spend(ref bytes, count, byteLimit, what, place);

    public void SpendSeries(long valueCount, Place place)
    {
        Spend(ref values, valueCount, DataLimits.Values, "value", place);
        Spend(ref series, 1, DataLimits.SeriesCount, "time signal", place);
    }

    private static void Spend(ref long total, long count, long limit, string what, Place place) =>
        DataLimits.Check(Interlocked.Add(ref total, count), limit, what, place);
}
