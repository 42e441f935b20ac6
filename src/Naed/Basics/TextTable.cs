using Naed.Basics;

namespace Naed;

/// <summary>A table of plain text. Columns of figures are aligned on the right, and all others on the left.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class TextTable : IDisplayable
{
    private readonly string[][] cells;

    /// <summary>Each row needs a cell for each name of the header.</summary>
    public TextTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        cells = [.. Given.NotNull(rows).Prepend(Given.NotNull(header)).Select(row => Given.Copy(row, nameof(rows)).ToArray())];
        if (cells.Any(row => row.Length != cells[0].Length))
            throw new InputException($"A row of the table does not have {cells[0].Length} cells. Give one for each column.");
    }

    private IEnumerable<int> Columns => Enumerable.Range(0, cells[0].Length);

    /// <summary>Drops the columns that have nothing below the header.</summary>
    internal TextTable WithoutEmptyColumns()
    {
        int[] used = [.. Columns.Where(column => cells.Skip(1).Any(row => row[column] != ""))];
        return new(used.Select(column => cells[0][column]), cells.Skip(1).Select(row => used.Select(column => row[column])));
    }

    /// <summary>Never wrapped or coloured, so that a pipe gets what a terminal does.</summary>
    public override string ToString() => Lines(Aligned(Escape.Plain).Select(row => string.Join("  ", row).TrimEnd()));

    internal string ToMarkdown()
    {
        string[][] aligned = Aligned(Escape.Markdown);
        string[] rule = [.. Columns.Select(column => (IsFigures(column) ? "-:" : "-").PadLeft(aligned[0][column].Length, '-'))];
        return Lines(aligned.Skip(1).Prepend(rule).Prepend(aligned[0]).Select(row => $"| {string.Join(" | ", row)} |"));
    }

    internal string ToLatex()
    {
        string[] lines = [.. Aligned(Escape.Latex).Select(row => string.Join(" & ", row) + @" \\")];
        string sides = string.Concat(Columns.Select(column => IsFigures(column) ? 'r' : 'l'));
        return Lines([
            $@"\begin{{tabular}}{{{sides}}}",
            @"\hline",
            lines[0],
            @"\hline",
            .. lines[1..],
            @"\hline",
            @"\end{tabular}",
        ]);
    }

    string IDisplayable.ToHtml() => ToHtml();

    internal string ToHtml()
    {
        string[] sides = [.. Columns.Select(column => IsFigures(column) ? "right" : "left")];
        string Cell(string tag, string text, string side) =>
            $"<{tag} style=\"text-align:{side}\">{Escape.Html(Escape.Plain(text))}</{tag}>";
        string Row(string[] row, string tag) =>
            $"<tr>{string.Concat(row.Zip(sides, (text, side) => Cell(tag, text, side)))}</tr>";
        return Lines(["<table>", Row(cells[0], "th"), .. cells.Skip(1).Select(row => Row(row, "td")), "</table>"]);
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private bool IsFigures(int column) =>
        column > 0 && cells.Skip(1).All(row => row[column].All(c => char.IsAsciiDigit(c) || ".-+e±% ".Contains(c)));

    private string[][] Aligned(Func<string, string> escape)
    {
        string[][] escaped = [.. cells.Select(row => row.Select(escape).ToArray())];
        var layout = Columns.Select(column => (Width: escaped.Max(row => row[column].Length), Right: IsFigures(column))).ToList();
        return
        [
            .. escaped.Select(row =>
                row.Zip(layout, (text, own) => own.Right ? text.PadLeft(own.Width) : text.PadRight(own.Width)).ToArray()),
        ];
    }
}
