namespace Naed.Data;

/// <summary>Reads a table that is one series, with a channel in each row. A column of text names the channels.</summary>
internal static class ChannelRows
{
    public static FileContent Read(Table table, ReadContext context)
    {
        // The options choose among the rows, once those are channels.
        var options = context.Options with { Channels = [], TargetColumns = [], Remembered = new(), ModelChannels = [] };
        var ofRows = context with { LabelsElsewhere = true, OneOfMany = true, Options = options };
        var columns = new ColumnRoles(table, ofRows).Columns;
        int[] names = [.. Enumerable.Range(0, table.Names.Length).Where(c => c != columns.Label && table[c].IsText)];
        columns.Series.AddRange(columns.Series.Count > 0 ? [] : names.Take(1));
        foreach (int c in names.Union(columns.FreeNamed(ColumnNames.WideChannel)))
            columns.Take(c);
        context.Note("rows", "channels");
        var content = WideReader.Read(table, columns, ofRows);
        var (rows, longest) = (content.Series, content.Series.MaxBy(row => row.Length)!);
        if (rows.Any(row => !LabelText.Same(row.Label, longest.Label)))
        {
            throw context.File.Error(
                "its rows have different labels, so they are no channels of one series. Check ReadOptions.Axes.");
        }

        List<double[]> channels = [.. rows.Select(row => row.Values.ToArray())];
        ChannelCounts.CheckLengths(channels, context.File, context);
        var series = new SeriesFactory().FromChannels(channels, longest.Times, null, context.File);
        string[] own = [.. rows.Select(row => row.Name).OfType<string>().Where(SampleRow.IsText).Distinct()];
        return content with
        {
            Series = [series.With(longest.Facts with { Name = null, Origin = new(context.Path, 0) })],
            Channels = own.Length == rows.Count ? own : ChannelChoice.Numbered(rows.Count),
            Rate = table.Rate,
        };
    }
}
