namespace Naed.Cli;

/// <summary>Aligned columns, never wrapped or coloured, so that a pipe gets what a terminal does.</summary>
internal static class TextTable
{
    public static void Write(TextWriter output, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        string[][] cells = [.. rows.Prepend(header).Select(row => row.Select(EquationText.Plain).ToArray())];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        foreach (string[] row in cells)
            output.WriteLine(string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))).TrimEnd());
    }
}
