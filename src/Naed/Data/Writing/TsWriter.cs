using Naed.Basics;

namespace Naed.Data;

/// <summary>Writes the .ts format.</summary>
internal static class TsWriter
{
    public static void Write(SeriesSet set, string problem, TextWriter text, InputPlace target)
    {
        foreach (
            string label in set.Labels.Where(label => label == "?" || label.Any(c => char.IsWhiteSpace(c) || c is ':' or ',')))
        {
            throw target.Error($"the .ts format cannot hold the label {Wording.Quote(label)}. Write .csv or .arff.");
        }

        int channels = set.ChannelNames.Count;
        bool stamped = !set.All(SeriesText.HasCountingTimes), equalLength = set.All(series => series.Length == set[0].Length);
        text.Write($"@problemName {problem}\n");
        text.Write($"@timeStamps {Word(stamped)}\n");
        text.Write($"@missing {Word(set.Any(series => series.Values.Contains(double.NaN)))}\n");
        text.Write($"@univariate {Word(channels == 1)}\n");
        text.Write(channels > 1 ? $"@dimensions {channels}\n" : "");
        text.Write($"@equalLength {Word(equalLength)}\n");
        text.Write(equalLength ? $"@seriesLength {set[0].Length}\n" : "");
        text.Write(set.Task == TaskKind.Regression
            ? "@targetLabel true\n"
            : $"@classLabel {string.Join(' ', set.Labels.Prepend(Word(set.Labels.Count > 0)))}\n");
        text.Write("@data\n");
        foreach (var series in set)
        {
            text.Write(string.Join(':', Enumerable.Range(0, channels).Select(c => Channel(series, c, stamped))));
            text.Write(series.Facts.Target is null ? "\n" : $":{series.Label ?? Csv.Number(series.Target!.Value)}\n");
        }
    }

    private static string Word(bool flag) => flag ? "true" : "false";

    private static string Channel(Series series, int channel, bool stamped)
    {
        var values = SeriesText.Channel(series, channel, series.Length, "?");
        return string.Join(',', stamped ? values.Select((value, t) => $"({Csv.Number(series.Times[t])},{value})") : values);
    }
}
