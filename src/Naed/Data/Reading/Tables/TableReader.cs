namespace Naed.Data;

/// <summary>Gives a table's columns their roles, and hands it to the reader of its layout.</summary>
internal static class TableReader
{
    public static FileContent Read(TextFile text, ReadContext context) =>
        BlockReader.TryRead(text, context) is { } blocks
            ? blocks with { Heeds = Heeded.Delimiters }
            : Read(own => Table.OfText(text, own), context) with { Heeds = Heeded.Table | Heeded.Delimiters };

    public static FileContent Read(CellGrid cells, ReadContext context) =>
        Read(own => Of(cells, own), context) with { Heeds = Heeded.Table };

    public static bool HasSamplesInRows(CellGrid cells, ReadContext context)
    {
        var table = Of(cells, context);
        return new RowLayout(table, new ColumnRoles(table, context).Columns, context).HasSamplesInRows();
    }

    private static Table Of(CellGrid cells, ReadContext context)
    {
        int? header = context.Options.HeaderLine ?? cells.HeaderLine;
        return new(cells, header ?? 1, context with { Options = context.Options with { HeaderLine = header } });
    }

    private static FileContent Read(Func<ReadContext, Table> open, ReadContext context)
    {
        var options = context.Options;
        Axis[] axes = options.Axes is { } given ? ArrayAxes.Parse(given)
            : options.Remembered.RowsAreChannels == true && options.Format is null ? [Axis.Channels, Axis.Samples]
            : [];
        DataFormat? format = axes switch
        {
            [Axis.Samples] or [Axis.Samples, Axis.Channels] => DataFormat.LongCsv,
            [Axis.Samples, Axis.Series] => DataFormat.Columns,
            [_, Axis.Samples] => DataFormat.WideCsv,
            [_, ..] when !options.ForTest && !context.OneOfMany => throw context.File.Error(
                "is a table, which has two axes. Name its rows and columns in ReadOptions.Axes, such as channels,samples."),
            _ => options.Format,
        };
        if (options.Format is not null && options.Format != format)
            throw context.File.Error("ReadOptions.Axes and ReadOptions.Format disagree on its rows. Leave one out.");
        context = context with { Options = options with { Format = format } };
        return axes is [Axis.Channels, Axis.Samples] ? ChannelRows.Read(open(context), context) : Read(open(context), context);
    }

    private static FileContent Read(Table table, ReadContext context)
    {
        var roles = new ColumnRoles(table, context);
        var (columns, format) = (roles.Columns, context.Options.Format);
        var layout = new RowLayout(table, columns, context);
        bool lists = ListReader.Applies(table, columns), samples = !lists && layout.HasSamplesInRows();
        if (samples)
            roles.TakeForSamples();
        else
            roles.TakeForSeries();
        var content = lists ? ListReader.Read(table, columns, context)
            : format == DataFormat.Columns ? ColumnReader.Read(table, roles, context)
            : samples ? new LongReader(table, roles, context).Read()
            : WideReader.Read(table, columns, context);
        if (samples && format is null && !roles.IsOwnForm && content.Channels.Count > 1 && !context.OneOfMany
            && content.Series.All(series => series.Length == 1))
        {
            throw columns.Ask(
                "has a time column, but only one row for each series.", "Give ReadOptions.Format.", RowLayout.Wide,
                RowLayout.Long);
        }

        return content with
        {
            RowsAreSamples = samples && columns.Series.Count == 0,
            TargetChannels = samples && format != DataFormat.Columns ? columns.Targets.Length : 0,
            Width = table.Names.Length,
            Layout = samples && columns.Channel is null ? LayoutOf(columns, content.Channels) : null,
            LayoutIsGuess = layout.IsGuess,
            ChannelsChosen = columns.ChannelsChosen,
            LeftOutColumns = columns.LeftOutNumbers,
            Rate = columns.Time is null ? table.Rate : null,
            LabelRivals = samples && context.OneOfMany ? roles.LabelRivals() : [],
        };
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
