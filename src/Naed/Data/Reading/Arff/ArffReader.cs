using Naed.Basics;

namespace Naed.Data;

/// <summary>
/// Reads ARFF: flat, with an attribute for each sample, or with one relational attribute that holds the channels.
/// </summary>
internal sealed class ArffReader
{
    private readonly ReadContext context;
    private readonly List<ArffColumn> attributes;
    private readonly ValueReader values;
    private readonly int? labelColumn;
    private readonly int? seriesColumn;
    private readonly int? groupColumn;
    private readonly int[] valueColumns;
    private readonly WideChannel[] flatChannels = [];

    /// <summary>
    /// Set where a relational attribute has a part for each channel, as in Weka, not for each sample, as in the archive.
    /// </summary>
    private readonly string[]? channelNames;

    private ArffReader(List<ArffColumn> attributes, ReadContext context)
    {
        this.context = context;
        this.attributes = attributes;
        values = new(context);
        var columns = new Columns([.. attributes.Select(attribute => attribute.Name)], context.File, context);
        seriesColumn = columns.Series is [int first, ..] ? first : null;
        groupColumn = columns.Group;
        columns.ReadTargetAsLabel();
        labelColumn = columns.Label
            ?? columns.Take(columns.Free.Where(c => attributes[c].IsText).Cast<int?>().LastOrDefault());
        valueColumns = [.. columns.Free];
        foreach (
            int c in valueColumns.Where(c => attributes[c].IsText || (attributes[c].Inner is not null && valueColumns.Length > 1))
        )
        {
            throw context.File.Error(
                $"the attribute {Wording.Quote(attributes[c].Name)} cannot be part of one series with the others. " +
                "Leave out what is not data with ReadOptions.IgnoreColumns.");
        }

        if (labelColumn is { } label && !context.Options.NoLabels)
            context.Note("label column", columns.Describe(label));
        if (Relation is null)
        {
            flatChannels = SampleColumns.Arrange(columns, DataFormat.Arff, context);
        }
        else if (Relation.Count > 1 && !Relation.All(part => ColumnNames.SplitNumbered(part.Name) is not null))
        {
            channelNames = [.. Relation.Select(part => LabelText.Check(part.Name, "attribute name", context.File))];
            context.Warn(
                "relation",
                context.File,
                "the relational attribute's parts are not numbered, so they are read as channels.");
        }
    }

    private List<ArffColumn>? Relation => valueColumns is [int only] ? attributes[only].Inner : null;

    public static FileContent Read(TextFile text, ReadContext context)
    {
        var header = new ArffHeader(text, context);
        if (ArffRecording.TryRead(header, text, context) is { } recording)
            return recording;
        var reader = new ArffReader(header.Attributes, context);
        List<(Series, int)> rows =
        [
            .. header.Data(text).Take(context.Limit(text.LineCount, header.Attributes.Count))
                .Select(line => (reader.ReadSeries(line.Text, context.Line(line.Number)), line.Number)),
        ];
        ChannelCounts.Check(rows, null, context);
        var content = context.Finish(DataFormat.Arff, rows, reader.channelNames ?? WideChannel.Names(reader.flatChannels));
        return content with { Heeds = Heeded.Columns };
    }

    private Series ReadSeries(string line, InputPlace place)
    {
        var cells = ArffText.Row(line, attributes.Count, place);
        string? label = context.Options.NoLabels ? null : Text(labelColumn, "label");
        if (label is not null && attributes[labelColumn!.Value].Classes?.Contains(LabelText.Key(label)) == false)
            context.Warn("class", place, $"has the label {Wording.Quote(label)}, which the header does not list.");
        double[][] channels = Relation is null
            ? [.. flatChannels.Select(own => Array.ConvertAll(own.Columns, c => values.Read(cells[c], place.Line, c + 1)))]
            : ReadRelation(cells[valueColumns[0]] ?? "", place);
        var series = context.Factory.FromChannels(channels, [], label, place, Text(seriesColumn, "series name"));
        return groupColumn is null ? series : series.With(series.Facts with { Group = Text(groupColumn, "group") });

        string? Text(int? column, string what) =>
            column is { } c && cells[c] is { } cell ? LabelText.Check(cell, what, place.At(c + 1)) : null;
    }

    private double[][] ReadRelation(string cell, InputPlace place)
    {
        DataLimits.CheckShape(cell.AsSpan().Count('\n'), 1, place);
        double[][] rows =
        [
            .. cell.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => values.ReadList(row, place.Line)),
        ];
        foreach (double[] row in rows.Where(row => row.Length != Relation!.Count))
        {
            string fault = $"has a row of {Wording.Count(row.Length, "value")}, but the header declares {Relation!.Count}.";
            if (channelNames is not null)
                throw place.Error($"{fault} Write ? for a gap.");
            context.Warn("length", place, fault);
        }

        return channelNames is null ? rows : [.. channelNames.Select((_, c) => Array.ConvertAll(rows, row => row[c]))];
    }
}
