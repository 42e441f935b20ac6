using Naed.Basics;

namespace Naed.Data;

/// <summary>Writes ARFF as the archive does: flat for one channel, relational for several.</summary>
internal static class ArffWriter
{
    public static void Write(SeriesSet set, string problem, TextWriter text, InputPlace target)
    {
        SeriesText.RequireCountingTimes(set, target);
        int length = set.Max(series => series.Length), channels = set.ChannelNames.Count;
        // SciPy knows no escapes, and takes the quoting of a file from its first row. So all rows are quoted alike.
        char mark = set.Labels.Any(label => label.Contains('\'')) ? '"' : '\'';
        bool quoted = set.Labels.Any(ArffText.NeedsQuotes);
        string Word(string label) => quoted ? ArffText.Quote(label, mark) : label;
        text.Write($"@relation {problem}\n");
        text.Write(channels > 1 ? "@attribute channels relational\n" : "");
        for (int t = 0; t < length; t++)
            text.Write($"@attribute t{t} numeric\n");
        text.Write(channels > 1 ? "@end channels\n" : "");
        text.Write(set.Labels.Count > 0 ? $"@attribute class {{{string.Join(',', set.Labels.Select(Word))}}}\n" : "");
        text.Write("@data\n");
        foreach (var series in set)
        {
            var rows = Enumerable.Range(0, channels).Select(c => string.Join(',', SeriesText.Channel(series, c, length, "?")));
            text.Write(channels > 1 ? $"{mark}{string.Join("\\n", rows)}{mark}" : rows.Single());
            text.Write(series.Label is null ? "\n" : $",{Word(series.Label)}\n");
        }
    }
}
