namespace Naed.Data;

/// <summary>Gives a table's columns their parts, and hands it to the reader of its layout.</summary>
internal static class TableReader
{
    public static FileContent Read(TextFile text, ReadContext context)
    {
        if (BlockReader.TryRead(text, context) is { } blocks)
            return blocks;
        var table = new Table(text, context);
        var roles = new ColumnRoles(table, context);
        var columns = roles.Columns;
        if (ListReader.Applies(table, columns))
        {
            roles.TakeLabelAndPerson();
            var lists = ListReader.Read(table, columns, context);
            return lists with { ChannelsChosen = columns.ChannelsChosen, Width = table.Names.Length };
        }

        var layout = RowLayout.Of(table, columns, context);
        if (layout.RowsAreSamples)
            roles.TakeForSamples();
        else
            roles.TakeLabelAndPerson();
        var content = context.Options.Format == DataFormat.Columns ? ColumnReader.Read(table, columns, context)
            : layout.RowsAreSamples ? new LongReader(table, columns, context).Read()
            : WideReader.Read(table, columns, context);

        if (layout.RowsAreSamples && context.Options.Format is null && !roles.IsOwnForm && content.Channels.Count > 1
            && !context.OneOfMany && content.Series.All(series => series.Length == 1))
        {
            throw columns.Place.Error($"has a time column, but only one row for each series. {RowLayout.Settle}");
        }

        return content with
        {
            RowsAreSamples = layout.RowsAreSamples && columns.Series.Count == 0,
            TargetChannels = layout.RowsAreSamples && context.Options.Format != DataFormat.Columns ? columns.Targets.Length : 0,
            Width = table.Names.Length,
            Layout = layout.RowsAreSamples && columns.Channel is null ? LayoutOf(columns, content.Channels) : null,
            LayoutIsGuess = layout.IsGuess,
            ChannelsChosen = columns.ChannelsChosen,
            LeftOutColumns = columns.LeftOutNumbers,
        };
    }

    public static bool HasSamplesInRows(TextFile text, ReadContext context)
    {
        var table = new Table(text, context);
        return RowLayout.Of(table, new ColumnRoles(table, context).Columns, context).RowsAreSamples;
    }

    private static string[] LayoutOf(Columns columns, IReadOnlyList<string> channels)
    {
        var channelAt = columns.Free.Zip(channels).ToDictionary();
        string Part(int c) => c == columns.Time ? "time"
            : c == columns.Label ? "label"
            : columns.Series.Contains(c) ? "series"
            : channelAt.GetValueOrDefault(c, "");
        return [.. Enumerable.Range(0, columns.Names.Length).Select(Part)];
    }
}
