namespace Naed;

/// <summary>Holds the series of a file to one number of channels.</summary>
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
                $"{Place.Count(series.Channels, "channel")} found, {expected} expected. " +
                "Give every series the same channels; write ? for an empty one.");
        }

        if (declared is not null && declared != expected)
        {
            context.Warn(
                "channels",
                context.File,
                $"the header declares {Place.Count(declared.Value, "channel")}, but the data have {expected}.");
        }
    }
}
