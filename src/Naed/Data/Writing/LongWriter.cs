namespace Naed.Data;

/// <summary>Writes the long form: series, label, time, the group if there are any, the channels, then any targets.</summary>
internal static class LongWriter
{
    /// <summary>Without <paramref name="whole"/>, groups and numeric targets are left out.</summary>
    public static void Write(SeriesSet set, TextWriter text, bool whole = true)
    {
        bool grouped = whole && set.All(series => series.Group is not null);
        var targets = whole ? set.TargetNames : [];
        text.Write($"series,label,time,{(grouped ? "group," : "")}");
        text.Write($"{string.Join(',', ChannelNames(set).Concat(targets).Select(Csv.Text))}\n");

        // Series that shared a name would be read back as one.
        bool named = set.Select(series => series.Name).OfType<string>().Distinct().Count() == set.Count;
        foreach (var (index, series) in set.Index())
        {
            string name = $"{(named ? Csv.Text(series.Name!) : index)},", label = Csv.Text(series.Label ?? "");
            string group = grouped ? $",{Csv.Text(series.Group!)}" : "";
            for (int t = 0; t < series.Length; t++)
            {
                text.Write(name);
                text.Write(series.LabelAt(t) is { } own ? Csv.Text(own) : label);
                text.Write(',');
                text.Write(Csv.Number(series.Times[t]));
                text.Write(group);
                for (int c = 0; c < series.Channels + targets.Count; c++)
                {
                    text.Write(',');
                    text.Write(
                        Csv.Number(c < series.Channels ? series[t, c] : series.Target ?? series.OutputAt(t, c - series.Channels))
                    );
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
