using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>What the lines above a table say of it: its rate, and the names of its columns.</summary>
internal sealed partial class Remarks(ICells cells, int firstLine, ReadContext context)
{
    private readonly List<(string Text, int Number)> lines = Above(cells, firstLine, context);

    /// <summary>Null if none is stated, or several.</summary>
    public double? Rate => lines.Select(line => RateOf(line.Text)).Where(rate => rate > 0).Distinct().ToArray() is [var only]
        && double.IsFinite(only) ? only : null;

    /// <summary>From "# Columns: a b", or from a comment that is plainly a header. A model without names keeps its own.</summary>
    public SampleRow? Header(int width)
    {
        var options = context.Options;
        if (options.HeaderLine == 0 || options.Format == DataFormat.Ucr
            || (options.ModelChannels.Count > 0 && !ChannelChoice.AreNamed(options.ModelChannels)))
        {
            return null;
        }

        foreach (var (text, number) in Enumerable.Reverse(lines))
        {
            var list = NameList().Match(text);
            string rest = list.Groups["names"].Value;
            string[] names = rest.Split(
                "\t;,|".FirstOrDefault(rest.Contains, ' '),
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (names.Length == width && names.All(SampleRow.IsText)
                && (list.Groups["key"].Success
                    || (width > 1 && (names.Any(ColumnNames.HasRole) || ColumnNames.AreSensors(names)))))
            {
                return new(names, number);
            }
        }

        return null;
    }

    /// <summary>The first name of a header such as "# Columns: a", which the separator has split like any row.</summary>
    public static string WithoutKey(string name) =>
        name is ['#' or '%', ..] && NameList().Match(name) is var list && list.Groups["key"].Success
            ? list.Groups["names"].Value.Trim()
            : name;

    private static List<(string, int)> Above(ICells cells, int firstLine, ReadContext context)
    {
        if (cells is TextCells text)
            return firstLine > 1 ? [.. text.Text.Lines().TakeWhile(line => line.Number < firstLine)] : [];
        List<(string, int)> lines = [];
        using var row = cells.Open(1, context);
        while (row.MoveNext() && row.Line < firstLine)
            lines.Add((string.Join('\t', Enumerable.Range(0, row.Width).Select(row.Text)), row.Line));
        return lines;
    }

    private static double RateOf(string line) => StatedRate().Match(line) is { Success: true } stated
        ? SampleRow.Value(stated.Groups["value"].Value) * (stated.Groups["kilo"].Success ? 1000 : 1)
        : 0;

    // No other unit may follow, and no further digits, as in 1,000.
    [GeneratedRegex(
        """
            (sampl(e|ing)[ _]?(rate|freq(uency)?) | ^\W*(fs|srate)) \s* ([(\[](?<kilo>k)?(hz|sps|s/s)[)\]])? [\s:=,;"]*
            (?<value>[0-9]+(\.[0-9]+|,[0-9]{1,2})?) [\s,;"]* ((?<kilo>k)?(hz|sps|s/s|samples/s(ec)?)\b | \z)
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex StatedRate();

    [GeneratedRegex(
        @"^[#%/]*\s*((?<key>labels|columns|channels|names|fields|variables)\s*[:=]+|(?<=[#%/]\s*))(?<names>.+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NameList();
}
