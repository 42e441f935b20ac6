using System.Globalization;
using Naed.Basics;

namespace Naed.Data;

/// <summary>What a .ts file says of itself. Where the data disagree, the data count.</summary>
internal sealed class TsHeader
{
    private readonly Dictionary<string, (string[] Words, InputPlace Place)> tags = new(StringComparer.OrdinalIgnoreCase);
    private readonly ReadContext context;

    public TsHeader(TextFile text, ReadContext context)
    {
        this.context = context;
        foreach (var (line, number) in text.Lines().Where(line => line.Text[0] is not ('#' or '%')))
        {
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (line[0] != '@' || (words[0].Equals("@data", StringComparison.OrdinalIgnoreCase) && words.Length > 1))
            {
                throw context
                    .Line(number)
                    .Error("stands in the header but is no @ tag. Put @data on a line of its own before the series.");
            }

            if (line.Equals("@data", StringComparison.OrdinalIgnoreCase))
            {
                DataLine = number;
                return;
            }

            tags[words[0][1..]] = (words[1..], context.Line(number));
        }

        throw context.File.Error("has no @data line. Put one between the header and the series.");
    }

    public int DataLine { get; }

    public int? Channels => Number("dimensions") ?? Number("dimension") ?? (Flag("univariate") == true ? 1 : null);

    public bool? HasLabels => Flag("classLabel");

    public bool HasTargets => Flag("targetLabel") == true;

    public void WarnWhereWrong(List<(Series Series, int Line)> rows, bool stamped)
    {
        var classes = tags.TryGetValue("classLabel", out var tag) ? tag.Words.Skip(1).Select(LabelText.Key).ToHashSet() : [];
        bool equalLength = Flag("equalLength") == true, complete = Flag("missing") == false;
        int? length = Flag("equalLength") == false ? null : Number("seriesLength");
        foreach (var (series, line) in rows)
        {
            var place = context.Line(line);
            int expected = length ?? (equalLength ? rows[0].Series.Length : series.Length);
            if (series.Length != expected)
            {
                context.Warn(
                    "length",
                    place,
                    $"has {Wording.Count(series.Length, "sample")}, though the header calls for {expected}.");
            }

            if (complete && series.Values.Contains(double.NaN))
                context.Warn("missing", place, "has gaps, though the header says '@missing false'.");
            if (classes.Count > 0 && series.Label is { } label && !classes.Contains(LabelText.Key(label)))
                context.Warn("class", place, $"has the label {Wording.Quote(label)}, which the header does not list.");
        }

        if (Flag("timeStamps") == !stamped)
        {
            context.Warn(
                "stamps",
                tags["timeStamps"].Place,
                $"the header is wrong: the data have {(stamped ? "" : "no ")}time stamps.");
        }
    }

    private bool? Flag(string name)
    {
        if (!tags.TryGetValue(name, out var tag))
            return null;
        return bool.TryParse(tag.Words.FirstOrDefault(), out bool flag)
            ? flag
            : throw tag.Place.Error($"@{name} is followed by neither true nor false. Write one of them.");
    }

    private int? Number(string name)
    {
        if (!tags.TryGetValue(name, out var tag))
            return null;
        return int.TryParse(tag.Words.FirstOrDefault(), CultureInfo.InvariantCulture, out int number)
            ? number
            : throw tag.Place.Error($"@{name} is not followed by a whole number. Correct or remove the line.");
    }
}
