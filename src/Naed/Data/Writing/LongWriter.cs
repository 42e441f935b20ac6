namespace Naed.Data;

/// <summary>Writes the long form: series, label, time, the group if there are any, then the channels.</summary>
internal static class LongWriter
{
    public static void Write(SeriesSet set, TextWriter text, bool withGroups = true)
    {
        bool grouped = withGroups && set.All(series => series.Group is not null);
        text.Write($"series,label,time,{(grouped ? "group," : "")}{string.Join(',', ChannelNames(set).Select(Csv.Text))}\n");

        // Series that shared a name would be read back as one.
        bool named = set.Select(series => series.Name).OfType<string>().Distinct().Count() == set.Count;
        foreach (var (index, series) in set.Index())
        {
            string start = $"{(named ? Csv.Text(series.Name!) : index)},{Csv.Text(series.Label ?? "")},";
            string group = grouped ? $",{Csv.Text(series.Group!)}" : "";
            for (int t = 0; t < series.Length; t++)
            {
                text.Write(start);
                text.Write(Csv.Number(series.Times[t]));
                text.Write(group);
                for (int c = 0; c < series.Channels; c++)
                {
                    text.Write(',');
                    text.Write(Csv.Number(series[t, c]));
                }

                text.Write('\n');
            }
        }
    }

    /// <summary>Numbers the channels if a reader could take one of their names for something else.</summary>
    private static IEnumerable<string> ChannelNames(SeriesSet set)
    {
        var names = set.ChannelNames;
        bool unmistakable = names.Distinct().Count() == names.Count && !names.Any(name =>
            string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl) || ColumnNames.HasRole(name) || ColumnNames.IsIndex(name)
            || ColumnNames.Is(name, ColumnNames.Channel) || ColumnNames.IsPerson(name));
        return unmistakable ? names : names.Select((_, c) => $"x{c + 1}");
    }
}
