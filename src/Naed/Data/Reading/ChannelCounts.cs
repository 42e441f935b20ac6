using Naed.Basics;

namespace Naed.Data;

/// <summary>Holds the series of a file to one number of channels, and those to one length.</summary>
internal static class ChannelCounts
{
    /// <summary>The header's number counts if any series bears it out; otherwise the first series' does.</summary>
    public static void Check(List<(Series Series, int Line)> rows, int? declared, ReadContext context)
    {
        if (rows.Count == 0)
            return;
        int expected = rows.Exists(row => row.Series.Channels == declared) ? declared!.Value : rows[0].Series.Channels;
        foreach (var (series, line) in rows.Where(row => row.Series.Channels != expected))
        {
            throw context.Line(line).Error(
                $"{Wording.Count(series.Channels, "channel")} found, {expected} expected. " +
                "Give every series the same channels; write ? for an empty one.");
        }

        if (declared is not null && declared != expected)
        {
            context.Warn(
                "channels",
                context.File,
                $"the header declares {Wording.Count(declared.Value, "channel")}, but the data have {expected}.");
        }
    }

    /// <summary>Channels without times are lined up from their start, which is wrong if their rates differ.</summary>
    public static void CheckLengths(List<double[]> channels, InputPlace place, ReadContext context)
    {
        int longest = channels.Max(channel => channel.Length);
        int odd = channels.FindIndex(channel => channel.Length < longest && channel.AsSpan().ContainsAnyExcept(double.NaN));
        if (odd >= 0)
        {
            context.Warn(
                "channel lengths",
                place,
                $"in the series on this line, channel {odd + 1} has {Wording.Count(channels[odd].Length, "sample")} and " +
                "another has " +
                $"{longest}. It is read as ending early. If it has a lower rate, give times, or leave it out with " +
                "ReadOptions.Channels.");
        }
    }
}
