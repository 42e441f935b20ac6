namespace Naed;

/// <summary>What the writers share. Each refuses data that its format would lose.</summary>
internal static class SeriesText
{
    /// <summary>Whether the times are 0, 1, 2, ..., so that a file need not hold them.</summary>
    public static bool HasCountingTimes(Series series) => Enumerable.Range(0, series.Length).All(t => series.Times[t] == t);

    /// <summary>One channel's values, padded to a length.</summary>
    public static IEnumerable<string> Channel(Series series, int channel, int length, string gap) =>
        Enumerable
            .Range(0, length)
            .Select(t => t < series.Length && !double.IsNaN(series[t, channel]) ? Csv.Number(series[t, channel]) : gap);

    public static void RequireCountingTimes(SeriesSet set, Place target)
    {
        if (!set.All(HasCountingTimes))
            throw target.Error("this format cannot hold the series' times. Write .ts or .csv.");
    }

    public static void RequireAllLabelsOrNone(SeriesSet set, Place target)
    {
        if (set.Labels.Count > 0 && set.Any(series => series.Label is null))
            throw target.Error("only some of the series have labels. Label all of them or none.");
    }
}
