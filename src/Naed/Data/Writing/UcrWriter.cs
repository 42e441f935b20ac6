using Naed.Basics;

namespace Naed.Data;

/// <summary>Writes UCR text: a label and the values, between tabs, padded with NaN.</summary>
internal static class UcrWriter
{
    public static void Write(SeriesSet set, TextWriter text, InputPlace target)
    {
        if (set.ChannelNames.Count > 1 || set.Labels.Count == 0)
            throw target.Error("UCR text holds only labelled series of one channel. Write .ts or .csv.");
        SeriesText.RequireCountingTimes(set, target);
        int length = set.Max(series => series.Length);
        foreach (var series in set)
            text.Write($"{Csv.Text(series.Label!)}\t{string.Join('\t', SeriesText.Channel(series, 0, length, "NaN"))}\n");
    }
}
