using Naed.Basics;

namespace Naed.Data;

/// <summary>Turns the cells of one file into values: finite, or NaN for a gap.</summary>
internal sealed class ValueReader(ReadContext context, char decimalMark = '.')
{
    public char DecimalMark => decimalMark;

    public double Read(ReadOnlySpan<char> cell, int line, int column) =>
        NumberText.TryParsePlain(cell, decimalMark, out double value) ? value : ReadUnusual(cell, context.Line(line).At(column));

    public double Read(RowCursor row, int column) =>
        row.Number(column) is var stored && !double.IsNaN(stored) ? stored : Read(row[column], row.Line, column + 1);

    /// <summary>Values between commas. A column in a message is the value's position in the list.</summary>
    public double[] ReadList(ReadOnlySpan<char> list, int line)
    {
        int count = list.Count(',') + 1, read = 0;
        DataLimits.CheckShape(count, 1, context.Line(line));
        double[] values = new double[count];
        foreach (var cell in list.Split(','))
            values[read++] = Read(list[cell], line, read);
        return values;
    }

    private double ReadUnusual(ReadOnlySpan<char> cell, InputPlace place)
    {
        if (NumberText.IsMissing(cell))
            return double.NaN;
        if (bool.TryParse(cell, out bool on))
            return on ? 1 : 0;
        bool isNumber = NumberText.TryParse(cell, decimalMark, out double value);
        if (NumberText.IsInfinity(cell) || (isNumber && double.IsInfinity(value)))
            throw place.Error($"{Wording.Quote(cell)} is infinite or too large. Give a finite value, or NaN for a gap.");
        char otherMark = decimalMark == '.' ? ',' : '.';
        if (!isNumber)
        {
            throw place.Error(NumberText.TryParse(cell, otherMark, out _)
                ? $"{Wording.Quote(cell)} does not use the decimal mark '{decimalMark}'. Use one mark throughout; " +
                    "ReadOptions.DecimalMark names it."
                : $"{Wording.Quote(cell)} is not a number. Correct it, or write NaN for a gap.");
        }

        if (context.Options.DecimalMark is null && cell.Contains(otherMark) && NumberText.TryParse(cell, otherMark, out _))
        {
            context.Warn("grouping", place,
                $"{Wording.Quote(cell)} is read as {Csv.Number(value)}, as other cells have the decimal mark '{decimalMark}'. " +
                "Confirm that with ReadOptions.DecimalMark.");
        }

        return value;
    }
}
