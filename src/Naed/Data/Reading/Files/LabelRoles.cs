using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives the columns of a label file their roles: by the option, by a header, or by their number.</summary>
/// <param name="rows">All of one width.</param>
/// <param name="fields">Those of the data's pattern.</param>
/// <param name="context">The reading of the label file.</param>
internal sealed partial class LabelRoles(List<LabelRow> rows, string[] fields, ReadContext context)
{
    private const string None = "-";
    private const int MostOffered = 6;

    private static readonly string[] Known =
        ["label", "series", "group", "start", "end", "duration", "start_sample", "end_sample", None];

    private readonly string[] first = rows[0].Cells;

    public static bool HasSpans(List<LabelRow> rows, int start) => rows[0].Cells.Length == start + 3 && AreSpans(rows, start)
        && (rows.Count > 1 || SampleRow.IsText(rows[0].Cells[^1]));

    public (string[] Roles, bool HasHeader) Find()
    {
        if (context.Options.LabelColumns.Count > 0)
            return Given([.. context.Options.LabelColumns.Select(role => role.Trim())]);
        return ByHeader() is { } named ? (named, true) : (first.Length switch
        {
            1 => ["label"],
            2 => ["series", "label"],
            3 when HasSpans(rows, 0) => ["start", "end", "label"],
            4 when HasSpans(rows, 1) => ["series", "start", "end", "label"],
            _ => throw Unclear(),
        }, false);
    }

    /// <summary>Spans in the last two columns that can be, with a label beside them; or a label in any column.</summary>
    public IEnumerable<Rival> Rivals()
    {
        int[] all = [.. Enumerable.Range(0, context.Options.LabelColumns.Count > 0 ? 0 : first.Length)];
        Rival Offer(string reading, params (int Column, string Role)[] roles) => Advice.LabelColumns(
            [.. all[..(roles.Max(own => own.Column) + 1)].Select(c => roles.FirstOrDefault(own => own.Column == c).Role ?? None)])
            .If(reading);
        var spans =
            from start in all.SkipLast(1).Where(c => AreSpans(rows[Math.Min(1, rows.Count - 1)..], c)).TakeLast(1)
            from label in all.Where(c => c == start - 1 || c == start + 2)
            from key in all.Except([label, start, start + 1]).Reverse().Append(-1)
            from role in key < 0 ? [None] : fields.Concat(["group", "series"])
            select Offer(
                $"column {label + 1} labels spans{(key < 0 ? "" : $" and column {key + 1} tells their recording")}",
                (label, "label"), (start, "start"), (start + 1, "end"), (key, role));
        return spans.Take(3 * MostOffered)
            .Concat(all.Take(MostOffered).Select(c => Offer($"column {c + 1} holds the labels", (c, "label"))));
    }

    private static bool AreSpans(List<LabelRow> rows, int start) => rows.TrueForAll(row => row.Cells.Length > start + 1
        && SampleRow.IsNumeric(row.Cells[start]) && SampleRow.IsNumeric(row.Cells[start + 1])
        && !(SampleRow.Value(row.Cells[start + 1]) < SampleRow.Value(row.Cells[start])));

    private InputException Unclear() => OpenQuestion.Ask(
        context.File, "its columns are unclear.", Rivals(),
        "Name them with ReadOptions.LabelColumns, such as series,start,end,label.");

    private (string[], bool) Given(string[] roles)
    {
        int Count(params string[] names) => roles.Count(names.Contains);
        if (roles.Except(Known).Except(fields).FirstOrDefault() is { } odd)
        {
            throw new InputException($"ReadOptions.LabelColumns has {Wording.Quote(odd)}, which is no role and no field of the " +
                $"data's pattern. Choose from: {string.Join(", ", Known.Concat(fields))}.");
        }

        if (Count("label") != 1 || Count("start", "start_sample") != Count("end", "end_sample", "duration")
            || roles.CountBy(role => role).Any(own => own is { Key: not None, Value: > 1 }))
        {
            throw new InputException(
                "ReadOptions.LabelColumns needs one label, a start with each end, and no role twice. Correct it.");
        }

        if (roles.Length > first.Length)
            throw context.File.Error($"has {Wording.Count(first.Length, "column")}. Give no more ReadOptions.LabelColumns.");

        // A header has a usual name that is no class, or a word above numbers.
        bool Heads(int c) => SampleRow.IsText(first[c]) && !Recurs(c)
            && (ColumnNames.HasRole(first[c]) || FileName().IsMatch(first[c])
                || rows.Skip(1).All(row => SampleRow.IsNumeric(row.Cells[c])));
        return (roles, rows.Count > 1 && Enumerable.Range(0, first.Length).Any(Heads));
    }

    private bool Recurs(int column) => rows.Skip(1).Any(row => row.Cells[column] == first[column]);

    private string[]? ByHeader()
    {
        string[] roles = [.. first.Select(_ => None)];
        int[] Free() => [.. Enumerable.Range(0, roles.Length).Where(c => roles[c] == None)];
        int? Take(string role, Func<string, bool> fits) =>
            Free().Where(c => fits(first[c])).ToArray() is [int c, ..] && (roles[c] = role) == role ? c : null;
        Array.ForEach(fields, name => Take(name, own => own.Equals(name, StringComparison.OrdinalIgnoreCase)));
        int? label = Take("label", name => ColumnNames.Is(name, ColumnNames.Label)) ?? Take("label", name => name is "y" or "Y");
        int? start = Take("start_sample", own => StartName().IsMatch(own) && SampleCount().IsMatch(own))
            ?? Take("start", StartName().IsMatch);
        int? end = start is null ? null
            : Take("duration", own => own.StartsWith("dur", StringComparison.OrdinalIgnoreCase))
                ?? Take("end", EndName().IsMatch);
        int? name = Take("series", FileName().IsMatch) ?? Take("series", own => ColumnNames.Is(own, ColumnNames.Series));
        Take("group", ColumnNames.IsPerson);
        if ((label is { } own && Recurs(own)) || (Free().Length == first.Length && first is not ["", _]))
            return null;

        // An unnamed first column is an index from pandas, which holds the names.
        name ??= Take("series", own => own.Length == 0 || ColumnNames.MayNameSeries(own));
        roles[label ?? (Free() is [int last] ? last : Free() is [_, int second] && name is null ? second : throw Unclear())] =
            "label";
        if (name is null && start is null && Free() is [int other] && !roles.Intersect(fields).Any())
            roles[other] = "series";
        return start is null != end is null || rows.Count == 1 ? throw Unclear() : roles;
    }

    [GeneratedRegex(@"^(t_?)?(start|begin|onset|from)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StartName();

    [GeneratedRegex(@"^(t_?)?(end|stop|offset|to\b|duration)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EndName();

    [GeneratedRegex(@"^(.*file[\W_]?(name|path)?|path|f?name|sheet)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FileName();

    [GeneratedRegex("sample|index|idx|frame|row", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SampleCount();
}
