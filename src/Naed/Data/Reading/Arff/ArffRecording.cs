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
        var table = new TableText(context);
        table.AddRow(attributes.Select(attribute => attribute.Name), header.DataLine);
        foreach (var (line, number) in header.Data(text))
            table.AddRow(ArffText.Row(line, attributes.Count, context.Line(number)), number);
        string? classes = attributes.Exists(attribute => ColumnNames.Is(attribute.Name, ColumnNames.Label))
            || options.WantedTargets.Count > 0
            ? null
            : attributes.FindLast(attribute => attribute.Classes is not null)?.Name;
        var asTable = TableText.Reading(context, header.DataLine);
        asTable = asTable with { Options = asTable.Options with { LabelColumn = options.LabelColumn ?? classes } };

        // The trial has warnings of its own, which are dropped if the rows are series after all.
        var trial = new ReadContext(context.Path, asTable.Options, new()) { OneOfMany = context.OneOfMany };
        return TableReader.HasSamplesInRows(table.ToText(), trial)
            ? TableReader.Read(table.ToText(), asTable).Named("arff")
            : null;
    }
}
