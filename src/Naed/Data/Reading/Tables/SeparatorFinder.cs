namespace Naed.Data;

/// <summary>Finds what separates a table's cells.</summary>
internal static class SeparatorFinder
{
    private const int Rows = 60;
    private const int CellsInRow = 50;

    // A tie goes to the earlier one, which is less likely to stand inside a cell.
    private static readonly (char Mark, string Name)[] Candidates =
        [('\t', "tab"), (';', "semicolon"), ('|', "bar"), (',', "comma"), (' ', "space")];

    public static IReadOnlyDictionary<string, char> ByName { get; } = Candidates.ToDictionary(c => c.Name, c => c.Mark);

    /// <returns>The separator, and the first line that can belong to the table.</returns>
    public static (char Separator, int FirstLine) Find(TextFile text, ReadContext context)
    {
        var (first, number) = text.Lines().FirstOrDefault(("", 0));
        char? hint = first.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', .. var rest] && rest.Length <= 1
            ? rest.FirstOrDefault('\t')
            : null;
        int firstLine = Math.Max(context.Options.HeaderLine ?? 0, hint is null ? 1 : number + 1);
        char separator = context.Options.Separator
            ?? (Candidates.Any(c => c.Mark == hint) ? hint : null)
            ?? Candidates.MaxBy(c => Score(text, c.Mark, firstLine, context)).Mark;
        context.Note("separator", Candidates.First(c => c.Mark == separator).Name);
        return (separator, firstLine);
    }

    /// <summary>The right separator lays bare the most numbers; failing that, it splits the most rows.</summary>
    private static (int Numbers, int SplitRows) Score(TextFile text, char separator, int firstLine, ReadContext context)
    {
        int numbers = 0, splitRows = 0;
        try
        {
            using var cursor = new TextCursor(text, separator, firstLine, context);
            for (int row = 0; row < Rows && cursor.MoveNext(); row++)
            {
                if (cursor.Count < 2 || cursor[0] is "#" or "%")
                    continue;
                splitRows++;
                for (int c = 0; c < Math.Min(cursor.Width, CellsInRow); c++)
                    numbers += NumberText.IsNumber(cursor[c]) ? 1 : ListedNumbers(cursor[c]);
            }
        }
        catch (InputException)
        {
            // The rows so far decide. If this separator wins, the reading proper meets the fault and reports it.
        }

        return (numbers, splitRows);
    }

    // The spaces within a list would otherwise win as the separator.
    private static int ListedNumbers(ReadOnlySpan<char> cell) =>
        cell.Count(' ') is > 0 and int spaces && ListReader.IsList(cell.ToString()) ? Math.Min(spaces + 1, CellsInRow) : 0;
}
