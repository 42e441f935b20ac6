namespace Naed;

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

    public static void Check(long count, long limit, string what, Place place)
    {
        if (count > limit)
            throw Over(limit, what, place);
    }

    public static InputException Over(long limit, string what, Place place) =>
        place.Error($"is over the limit of {Place.Count(limit, what)}. Split or thin out the data.");

    public static void CheckShape(long samples, long channels, Place place)
    {
        Check(samples, Samples, "sample", place);
        Check(channels, Channels, "channel", place);
        Check(samples * channels, Values, "value", place);
    }
}
