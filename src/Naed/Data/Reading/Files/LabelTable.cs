using System.Text.RegularExpressions;

namespace Naed.Data;

internal sealed record LabelRow(string[] Cells, int Line);

/// <summary>The rows of a label file, and the parts of its columns.</summary>
internal sealed partial record LabelTable(List<LabelRow> Rows, int Label)
{
    /// <summary>The name of a series or of its file.</summary>
    public int? Name { get; init; }

    public int? Group { get; init; }

    public int? Start { get; init; }

    public int? End { get; init; }

    public bool EndIsDuration { get; init; }

    /// <summary>Whether spans count samples from 0, and not the data's time.</summary>
    public bool InSamples { get; init; }

    public static LabelTable Read(ReadContext context)
    {
        var bytes = FileBytes.Load(context);
        var rows = BinaryFile.KindOf(bytes) is not { } kind ? Cells(TextFile.Decode(bytes, context), context)
            : BinaryFile.Tables(kind, bytes, context) is [var sheet, ..] ? Cells(sheet.Text, context)
            :
            [
                .. ArrayVariables
                    .OnlyLabels(BinaryFile.Arrays(kind, bytes, context), context)
                    .Select(label => new LabelRow([label], 0)),
            ];
        if (rows is [var only] && only.Cells.Length > 2 && !HasSpans(rows, 0))
            rows = [.. only.Cells.Select(cell => new LabelRow([cell], only.Line))];
        if (rows.Count == 0)
            throw context.File.Error("holds no labels. Check that they were saved.");
        int width = rows.Max(row => row.Cells.Length);
        rows = rows.ConvertAll(row => row with { Cells = [.. row.Cells, .. Enumerable.Repeat("", width - row.Cells.Length)] });
        return ByHeader(rows, context) ?? width switch
        {
            1 => new(rows, 0),
            2 => new(rows, 1) { Name = 0 },
            3 when HasSpans(rows, 0) => new(rows, 2) { Start = 0, End = 1 },
            4 when HasSpans(rows, 1) => new(rows, 3) { Name = 0, Start = 1, End = 2 },
            _ => throw Unclear(context),
        };
    }

    private static InputException Unclear(ReadContext context) => context.File.Error(
        "its columns are unclear. Give it a header with 'label', and with 'file' or 'id', or 'start' and 'end'.");

    private static List<LabelRow> Cells(TextFile text, ReadContext context)
    {
        // A label may hold spaces, so they separate only a number or a file's name from it.
        string[] first = [.. text.Lines().Select(line => line.Text).Where(line => line[0] != '#').Take(20)];
        bool spaced = first.TakeLast(Math.Max(1, first.Length - 1))
            .All(line => line.Split(' ') is [var word, _, ..] && (NumberText.IsNumber(word) || Path.HasExtension(word)));
        char separator = "\t;,|".FirstOrDefault(mark => first.Length > 0 && first[0].Contains(mark), spaced ? ' ' : '\t');
        List<LabelRow> rows = [];
        using var cursor = new RowCursor(text, separator, 1, context);
        while (cursor.MoveNext())
        {
            if (cursor[0] is not (['#'] or ['#', ' ', ..]))
                rows.Add(new([.. Enumerable.Range(0, cursor.Width).Select(cursor.Text)], cursor.Line));
        }

        return rows;
    }

    private static bool HasSpans(List<LabelRow> rows, int start) => rows.TrueForAll(row => row.Cells.Length == start + 3
        && SampleRow.IsNumeric(row.Cells[start]) && SampleRow.IsNumeric(row.Cells[start + 1])
        && !(SampleRow.Value(row.Cells[start + 1]) < SampleRow.Value(row.Cells[start]))
        && (rows.Count > 1 || SampleRow.IsText(row.Cells[^1])));

    private static LabelTable? ByHeader(List<LabelRow> rows, ReadContext context)
    {
        string[] names = rows[0].Cells;
        List<int> free = [.. Enumerable.Range(0, names.Length)];
        int? Take(Func<string, bool> fits) =>
            free.Cast<int?>().FirstOrDefault(c => fits(names[c!.Value])) is { } found && free.Remove(found) ? found : null;
        int? label = Take(name => ColumnNames.Is(name, ColumnNames.Label)) ?? Take(name => name is "y" or "Y");
        int? start = Take(StartName().IsMatch), end = start is null ? null : Take(EndName().IsMatch);
        int? name = Take(FileName().IsMatch) ?? Take(own => ColumnNames.Is(own, ColumnNames.Series));
        int? group = Take(ColumnNames.IsPerson);
        bool recurs = label is { } own && rows.Skip(1).Any(row => row.Cells[own] == names[own]);
        if (recurs || (free.Count == names.Length && names is not ["", _]))
            return null;

        // An unnamed first column is an index from pandas, which holds the names.
        name ??= Take(own => own.Length == 0 || ColumnNames.MayNameSeries(own));
        label ??= free is [int last] ? last : free is [_, int second] && name is null ? second : throw Unclear(context);
        free.Remove(label.Value);
        name ??= start is null && free is [int other] ? other : start is null && free.Count == 0 ? group : null;
        return start is null != end is null || rows.Count == 1 ? throw Unclear(context) : new(rows[1..], label.Value)
        {
            Name = name,
            Group = group,
            Start = start,
            End = end,
            EndIsDuration = end is { } e && names[e].StartsWith("dur", StringComparison.OrdinalIgnoreCase),
            InSamples = start is { } s && SampleCount().IsMatch(names[s]),
        };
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
