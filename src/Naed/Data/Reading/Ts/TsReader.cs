using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads .ts: a line for each series, with colons between its channels and before its label.</summary>
internal sealed partial class TsReader
{
    private readonly ReadContext context;
    private readonly ValueReader values;
    private readonly TimeReader times;

    private TsReader(ReadContext context, IEnumerable<string> lines)
    {
        this.context = context;
        values = new(context);
        times = new(context, values, lines.SelectMany(line => Pair().Matches(line)).Select(pair => TimeOf(pair)));
    }

    public static FileContent Read(TextFile text, ReadContext context)
    {
        var header = new TsHeader(text, context);
        var lines = text.Lines().Where(line => line.Number > header.DataLine && line.Text[0] is not ('#' or '%'));
        var reader = new TsReader(context, lines.Select(line => line.Text));
        var rows = new List<(Series, int)>();
        bool? labelled = null;
        bool stamped = false;
        foreach (var (line, number) in lines)
        {
            var place = context.Line(number);
            var fields = SplitFields(line, place);
            labelled ??= HasLabels(header, fields, context, place);
            string? label = labelled.Value ? TakeLabel(fields, place) : null;
            bool hasStamps = fields.Exists(field => field.StartsWith('('));
            if (rows.Count > 0 && hasStamps != stamped)
                throw place.Error("only some series have time stamps. Give them to all or none.");
            stamped = hasStamps;
            var series = reader.ReadSeries(fields, stamped, context.Options.NoLabels ? null : label, place);
            rows.Add((header.HasTargets ? NumericTargets.FromLabels(series, "target", place) : series, number));
        }

        ChannelCounts.Check(rows, header.Channels, context);
        header.WarnWhereWrong(rows, stamped);
        return context.Finish(DataFormat.Ts, rows);
    }

    /// <summary>Splits at colons, except those inside the brackets of a (time,value) pair.</summary>
    private static List<string> SplitFields(string line, InputPlace place)
    {
        var fields = new List<string>();
        for (int start = 0, end = 0; start <= line.Length; start = ++end)
        {
            bool hasPairs = line.AsSpan(start).TrimStart() is ['(', ..];
            if (!hasPairs)
                end = line.IndexOf(':', start) is >= 0 and int colon ? colon : line.Length;
            for (bool inside = false; end < line.Length && (inside || line[end] != ':'); end++)
                inside = line[end] == '(' || (inside && line[end] != ')');
            DataLimits.CheckShape(1, fields.Count, place);
            fields.Add(line.AsSpan(start..end).Trim().ToString());
        }

        return fields;
    }

    private static bool HasLabels(TsHeader header, List<string> fields, ReadContext context, InputPlace place)
    {
        if (header.HasTargets || header.HasLabels == true)
            return true;
        bool endsInOneWord =
            fields.Count > 1 && fields[0].Contains(',') && !fields[^1].Contains(',') && !NumberText.IsMissing(fields[^1]);
        if (!endsInOneWord || header.Channels == fields.Count)
            return false;
        context.Warn("undeclared labels", place,
            $"{Wording.Quote(fields[^1])} is read as a label, though the header declares none. If it is a channel, " +
            "declare @dimensions.");
        return true;
    }

    private static string? TakeLabel(List<string> fields, InputPlace place)
    {
        string label = fields[^1];
        if (fields.Count < 2 || label.Contains(','))
            throw place.Error("has no label after its last colon. Add one, or write '@classLabel false' in the header.");
        fields.RemoveAt(fields.Count - 1);
        return label is "" or "?" ? null : LabelText.Check(label, "label", place);
    }

    private static string TimeOf(Match pair) => pair.Groups["time"].Value.Trim().Trim('"', '\'');

    // The last comma of a pair comes before the value: a date may hold others.
    [GeneratedRegex(@"\((?<time>[^()]*),(?<value>[^(),]*)\)\s*(,\s*|\z)?", RegexOptions.ExplicitCapture)]
    private static partial Regex Pair();

    private Series ReadLists(List<double[]> channels, string? label, InputPlace place)
    {
        ChannelCounts.CheckLengths(channels, place, context);
        return context.Factory.FromChannels(channels, [], label, place);
    }

    private Series ReadSeries(List<string> channels, bool stamped, string? label, InputPlace place)
    {
        if (!stamped)
            return ReadLists(channels.ConvertAll(list => values.ReadList(list, place.Line)), label, place);
        var grid = new SampleGrid(context);
        for (int c = 0; c < channels.Count; c++)
        {
            string pairs = NumberText.IsMissing(channels[c]) ? "" : channels[c];
            for (int at = 0, position = 1; at < pairs.Length; position++)
            {
                var pair = Pair().Match(pairs, at);
                if (!pair.Success || pair.Index != at)
                    throw place.Error($"{Wording.Quote(pairs.AsSpan(at))} is not a pair. Write each sample as (time,value).");
                double value = values.Read(pair.Groups["value"].ValueSpan, place.Line, position);
                grid.Add(times.Read(TimeOf(pair), place.At(position)), c, [value], place.Line);
                at += pair.Length;
            }
        }

        return grid.Build(channels.Count, new(label, null), place);
    }
}
