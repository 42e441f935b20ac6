namespace Naed.Cli;

/// <summary>The parts that train and explain share, cut to fit one screen unless <paramref name="whole"/> is set.</summary>
internal sealed class Screen(TextWriter output, bool whole)
{
    private const int Width = 118, MostRows = 8, MostFindings = 6, MainBlocks = 3, LinesOfASmallModel = 20;

    public void Table(string heading, TextTable table)
    {
        string[] lines = table.ToString().TrimEnd().Split('\n');
        output.WriteLine($"\n{heading}");
        Some(lines[..1], 1, "");
        Some(lines[1..], MostRows, "");
    }

    public void Findings(Explanation explanation)
    {
        output.WriteLine($"\n{explanation.Heading}");
        Some([.. explanation.Findings.Select(finding => $"{finding}")], MostFindings, "  ");
    }

    /// <summary>All of them, or the first blocks in words.</summary>
    /// <returns>Whether all were printed.</returns>
    public bool Equations(Equations equations)
    {
        int blocks = equations.Blocks.Count;
        if ((whole || blocks <= MainBlocks)
            && $"{equations}" is var text
            && (whole || blocks == 1 || text.AsSpan().Count('\n') <= LinesOfASmallModel + (5 * blocks)))
        {
            output.Write($"\n{text}");
            if (equations.StandardErrors is { } errors)
                Table("Standard errors", errors);
            return true;
        }

        output.WriteLine($"\nOf its {blocks} blocks (--equations prints them all):");
        foreach (int block in equations.Blocks.Take(MainBlocks))
            Wrapped($"block {block} is {equations.DescribeFilter(block) ?? "no filter"}", "  ");
        return false;
    }

    private void Some(string[] lines, int most, string indent)
    {
        int shown = whole || lines.Length <= most + 1 ? lines.Length : most;
        foreach (string line in lines[..shown])
            Wrapped(line, indent);
        if (shown < lines.Length)
            output.WriteLine($"{indent}... and {lines.Length - shown} more, which --equations and --json print");
    }

    private void Wrapped(string line, string indent)
    {
        for (
            line = indent + line;
            indent != "" && line.Length > Width && line.LastIndexOf(' ', Width) is > 20 and int end;
            line = $"{indent}   {line[end..]}")
        {
            output.WriteLine(line[..end]);
        }

        output.WriteLine(line);
    }
}
