using Naed.Basics;

namespace Naed.Data;

/// <summary>Finds a table's decimal mark from the first number that can be read in only one way.</summary>
internal static class DecimalMarkFinder
{
    public static ValueReader Find(Table table, Func<int, bool> holdsNumbers, ReadContext context)
    {
        char mark = context.Options.DecimalMark
            ?? (table.Cells.MayHoldDecimalCommas ? Search(table, holdsNumbers, context) : '.');
        if (table.Cells is TextCells)
            context.Note("decimal mark", mark == '.' ? "point" : "comma");
        return new ValueReader(context, mark);
    }

    private static char Search(Table table, Func<int, bool> holdsNumbers, ReadContext context)
    {
        (string Cell, InputPlace Place)? openComma = null, openPoint = null;
        foreach (var (cell, place) in MarkedCells(table, holdsNumbers, context))
        {
            bool point = NumberText.TryParse(cell, '.', out _), comma = NumberText.TryParse(cell, ',', out _);
            if (point != comma)
                return point ? '.' : ',';
            if (point && cell.Contains(','))
                openComma ??= (cell, place);
            else if (point)
                openPoint ??= (cell, place);
        }

        // Semicolons are what spreadsheets write where the point groups thousands.
        if ((openComma ?? (table.Cells is TextCells { Separator: ';' } ? openPoint : null)) is var (open, where))
        {
            throw where.Error(
                $"the mark in {Wording.Quote(open)} may set off decimals or thousands. " +
                "Name the decimal mark with ReadOptions.DecimalMark = '.' or ReadOptions.DecimalMark = ','.");
        }

        return '.';
    }

    private static IEnumerable<(string, InputPlace)> MarkedCells(Table table, Func<int, bool> holdsNumbers, ReadContext context)
    {
        foreach (var row in table.Rows())
        {
            for (int c = 0; c < row.Width; c++)
            {
                if (double.IsNaN(row.Number(c)) && row[c].ContainsAny('.', ',') && holdsNumbers(c))
                    yield return (row[c].ToString(), row.Place.At(c + 1));
            }
        }

        foreach (string name in table.Header?.Numbers.Where(name => name.AsSpan().ContainsAny('.', ',')) ?? [])
            yield return (name, context.Line(table.Header!.Line));
    }
}
