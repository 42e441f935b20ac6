namespace Naed.Data;

/// <summary>Reads flat ARFF whose rows are samples, as the table that it then is.</summary>
internal static class ArffRecording
{
    /// <summary>Null if the rows are series.</summary>
    public static FileContent? TryRead(ArffHeader header, TextFile text, ReadContext context)
    {
        var (attributes, options) = (header.Attributes, context.Options);
        string[] numeric = [.. attributes.Where(attribute => !attribute.IsText).Select(attribute => attribute.Name)];
        bool numberedSamples =
            ColumnNames.AreNumberedSamples(numeric) && !numeric.Any(name => ColumnNames.Is(name, ColumnNames.Time));
        if (options.Format is not (null or DataFormat.LongCsv)
            || attributes.Exists(attribute => attribute.Inner is not null)
            || (options.Format is null && numberedSamples && numeric.Length > RowLayout.MostChannels)
            || !header.Data(text).Any())
        {
            return null;
        }

        // Each row keeps the number of its line.
        var cells = new CellGrid(context) { HeaderLine = header.DataLine };
        cells.AddRow(header.DataLine, attributes.Select(attribute => attribute.Name));
        foreach (var (line, number) in header.Data(text).Take(context.Limit(text.LineCount, attributes.Count)))
            cells.AddRow(number, ArffText.Row(line, attributes.Count, context.Line(number)).Select(Typed));
        string? classes = attributes.Exists(attribute => ColumnNames.Is(attribute.Name, ColumnNames.Label))
            || options.WantedTargets.Count > 0
            ? null
            : attributes.FindLast(attribute => attribute.Classes is not null)?.Name;
        options = options with { LabelColumn = options.LabelColumn ?? classes, HeaderLine = null };

        // The look has warnings of its own, which are dropped if the rows are series after all.
        var look = new ReadContext(context.Path, options, new()) { OneOfMany = context.OneOfMany };
        return TableReader.HasSamplesInRows(cells, look)
            ? TableReader.Read(cells, context with { Options = options }).Named("arff")
            : null;

        object? Typed(string? cell, int c) =>
            !attributes[c].IsText && NumberText.TryParsePlain(cell, '.', out double value)
                && Math.Abs(value) < 1e15 ? value : cell;
    }
}
