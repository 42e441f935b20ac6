namespace Naed;

/// <summary>Whether new data is of the kind that a model was trained on.</summary>
internal static class DataMatch
{
    // Sample intervals that differ by this factor suggest another unit of time.
    private const double OtherUnit = 20;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    /// <summary>
    /// The data with its channels in the model's order: by name if it has the same names, and otherwise as they stand.
    /// </summary>
    public static SeriesSet Aligned(SeriesSet data, IReadOnlyList<string> channels)
    {
        int n = channels.Count;
        if (data.ChannelNames.Count != n)
        {
            throw new InputException(
                $"{data.Source}: has {Place.Count(data.ChannelNames.Count, "channel")}, but the model takes {n} " +
                $"({Escape.Plain(string.Join(", ", channels.Take(10)))}). Give data with the channels of the training data.");
        }

        if (!SameNames(data.ChannelNames, channels) || data.ChannelNames.SequenceEqual(channels, AnyCase))
            return data;
        var columns = data.ChannelNames.Index().ToDictionary(name => name.Item, name => name.Index, AnyCase);
        int[] source = [.. channels.Select(name => columns[name])];
        Series Reordered(Series s) =>
            new(
                s.Times.ToArray(),
                [.. Enumerable.Range(0, s.Length * n).Select(i => s[i / n, source[i % n]])],
                n,
                s.Label,
                s.Name);
        return new(data.Select(Reordered), channels) { Source = data.Source };
    }

    /// <summary>What could be read, but suggests a mistake.</summary>
    public static IEnumerable<string> Doubts(SeriesSet data, Preprocessing trained)
    {
        static bool Named(IReadOnlyList<string> names) => names.Index().Any(name => name.Item != $"x{name.Index + 1}");
        if (
            trained.Channels.Count > 1
            && Named(data.ChannelNames)
            && Named(trained.Channels)
            && !SameNames(data.ChannelNames, trained.Channels))
        {
            yield return Escape.Plain(
                $"{data.Source}: its channels ({string.Join(", ", data.ChannelNames.Take(10))}) are not named like the model's " +
                $"({string.Join(", ", trained.Channels.Take(10))}), so they are taken in the order in which they stand.");
        }

        double interval = data.Sum(s => s.Times[^1] - s.Times[0]) / data.Sum(s => s.Length - 1L),
            usual = trained.Step / trained.TimeScale;
        if (interval > OtherUnit * usual || interval < usual / OtherUnit)
        {
            yield return $"{data.Source}: its samples are {Digits.Significant(interval)} apart, " +
                "but those of the training data were " +
                $"{Digits.Significant(usual)}. Check that the times are in the same unit.";
        }
    }

    private static bool SameNames(IReadOnlyList<string> names, IReadOnlyList<string> others) =>
        names.ToHashSet(AnyCase) is var distinct && distinct.Count == names.Count && distinct.SetEquals(others);
}
