namespace Naed;

/// <summary>A table of plain text, whose first column is names and whose others are figures.</summary>
internal sealed class Grid(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
{
    private readonly string[][] cells = [.. rows.Prepend(header).Select(row => row.ToArray())];

    /// <summary>Drops the columns that have nothing below the header.</summary>
    public Grid WithoutEmptyColumns()
    {
        int[] used = [.. Enumerable.Range(0, cells[0].Length).Where(column => cells.Skip(1).Any(row => row[column] != ""))];
        return new(used.Select(column => cells[0][column]), cells.Skip(1).Select(row => used.Select(column => row[column])));
    }

    /// <summary>Aligned, never wrapped or coloured, so that a pipe gets what a terminal does.</summary>
    public string ToText() => Lines(Aligned(Escape.Plain).Select(row => string.Join("  ", row).TrimEnd()));

    public string ToMarkdown()
    {
        string[][] aligned = Aligned(Escape.Markdown);
        string[] rule = [.. aligned[0].Select((cell, column) => column == 0 ? new string('-', Math.Max(1, cell.Length)) : "-:".PadLeft(cell.Length, '-'))];
        return Lines(aligned.Skip(1).Prepend(rule).Prepend(aligned[0]).Select(row => $"| {string.Join(" | ", row)} |"));
    }

    public string ToLatex()
    {
        string[] lines = [.. Aligned(Escape.Latex).Select(row => string.Join(" & ", row) + @" \\")];
        string columns = "l".PadRight(cells[0].Length, 'r');
        return Lines([$@"\begin{{tabular}}{{{columns}}}", @"\hline", lines[0], @"\hline", .. lines[1..], @"\hline", @"\end{tabular}"]);
    }

    public string ToHtml()
    {
        static string Row(string[] row, string tag) => $"<tr>{string.Concat(row.Select(cell => $"<{tag}>{Escape.Html(Escape.Plain(cell))}</{tag}>"))}</tr>";
        return Lines(["<table>", $"<thead>{Row(cells[0], "th")}</thead>", "<tbody>", .. cells.Skip(1).Select(row => Row(row, "td")), "</tbody>", "</table>"]);
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private string[][] Aligned(Func<string, string> escape)
    {
        string[][] escaped = [.. cells.Select(row => row.Select(escape).ToArray())];
        int[] widths = [.. escaped[0].Select((_, column) => escaped.Max(row => row[column].Length))];
        return [.. escaped.Select(row => row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])).ToArray())];
    }
}
