namespace Naed.Data;

internal sealed record LabelRow(string[] Cells, int Line);

/// <summary>The rows of a label file, and the roles of its columns.</summary>
internal sealed record LabelTable(List<LabelRow> Rows, int Label)
{
    private const int RowsToJudge = 20;

    /// <summary>The name of a series or of its file.</summary>
    public int? Name { get; init; }

    public int? Group { get; init; }

    /// <summary>The columns that are named like fields of the data's pattern.</summary>
    public (string Name, int Column)[] Fields { get; init; } = [];

    public int? Start { get; init; }

    public int? End { get; init; }

    public bool EndIsDuration { get; init; }

    /// <summary>Whether spans count samples from 0, and not the data's time.</summary>
    public bool InSamples { get; init; }

    /// <summary>The role of each column, as <see cref="ReadOptions.LabelColumns"/> would give it.</summary>
    public required string[] Roles { get; init; }

    /// <summary>Other roles that its columns could have.</summary>
    public IEnumerable<Rival> Rivals { get; init; } = [];

    public static LabelTable Read(Decoded file, string[] fields, ReadContext context)
    {
        var given = context.Options.LabelColumns;
        if (file is DecodedText { Text: var json } && json.Lines().First().Text is ['{', ..] && given.Count == 0)
            return EdgeImpulseLabels.Read(json, context);
        var rows = file switch
        {
            DecodedText text => Cells(new TextCells(text.Text, Separator(text.Text, context, out int line)), line, context),
            DecodedTables tables => Cells(tables.Sheets[0].Cells, 1, context),
            DecodedArrays arrays => [.. ArrayVariables.OnlyLabels(arrays.Arrays, context).Select(own => new LabelRow([own], 0))],
            _ => [],
        };
        if (rows is [var only] && only.Cells.Length > 2 && given.Count == 0 && !LabelRoles.HasSpans(rows, 0))
            rows = [.. only.Cells.Select(cell => new LabelRow([cell], only.Line))];
        if (rows.Count == 0)
            throw context.File.Error("holds no labels. Check that they were saved.");
        int width = rows.Max(row => row.Cells.Length);
        rows = rows.ConvertAll(row => row with { Cells = [.. row.Cells, .. Enumerable.Repeat("", width - row.Cells.Length)] });
        var finder = new LabelRoles(rows, fields, context);
        var (roles, hasHeader) = finder.Find();
        return Of(rows[(hasHeader ? 1 : 0)..], roles, context) with
        {
            Rivals = finder.Rivals(),
            Fields = [.. fields.Select(name => (name, Array.IndexOf(roles, name))).Where(own => own.Item2 >= 0)],
        };
    }

    public static LabelTable Of(List<LabelRow> rows, string[] roles, ReadContext context)
    {
        int? Find(params string[] names) => Array.FindIndex(roles, names.Contains) is >= 0 and int c ? c : null;
        return rows.Count == 0
            ? throw context.File.Error("holds no labels. Check that they were saved.")
            : new(rows, Find("label")!.Value)
            {
                Roles = roles,
                Name = Find("series"),
                Group = Find("group"),
                Start = Find("start", "start_sample"),
                End = Find("end", "end_sample", "duration"),
                EndIsDuration = Find("duration") is not null,
                InSamples = Find("start_sample", "end_sample") is not null,
            };
    }

    // A label may hold spaces, so they separate only where each row starts with a number or a file, or has several numbers.
    private static char Separator(TextFile text, ReadContext context, out int firstLine)
    {
        (char separator, firstLine) = SeparatorFinder.Find(text, context);
        string[] lines = [.. text.Lines().Select(line => line.Text).Where(line => line[0] != '#').Take(RowsToJudge)];
        bool spaced = lines.TakeLast(Math.Max(1, lines.Length - 1)).All(line =>
            line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var word, _, ..] words
            && (NumberText.IsNumber(word) || Path.HasExtension(word) || words.Count(own => NumberText.IsNumber(own)) > 1
                || (context.Options.LabelColumns.Count > 1 && words.Length >= context.Options.LabelColumns.Count)));
        char marked = "\t;,|".FirstOrDefault(mark => lines.Length > 0 && lines[^1].Contains(mark));
        return separator != ' ' ? separator
            : marked != default && !(spaced && marked == ',' && !lines[^1].Contains(", ")) ? marked
            : spaced ? ' ' : '\t';
    }

    private static List<LabelRow> Cells(ICells cells, int firstLine, ReadContext context)
    {
        List<LabelRow> rows = [];
        using var cursor = cells.Open(firstLine, context);
        while (cursor.MoveNext())
        {
            DataLimits.Check(rows.Count + 1, DataLimits.SeriesCount, "label", context.File);
            if (cursor[0] is not (['#' or '%'] or ['#' or '%', ' ', ..]))
                rows.Add(new([.. Enumerable.Range(0, cursor.Width).Select(cursor.Text)], cursor.Line));
        }

        // A title has one cell, above rows of several.
        int start = rows.FindIndex(row => row.Cells.Count(cell => cell.Length > 0) > 1 || row.Cells is ["", _]);
        return start > 0 && start <= rows.Count - start ? rows[start..] : rows;
    }
}
