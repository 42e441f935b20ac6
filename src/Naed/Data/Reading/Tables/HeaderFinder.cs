namespace Naed.Data;

/// <summary>Tells titles, the header and a row of units from the data below them.</summary>
internal static class HeaderFinder
{
    /// <returns>The header and the row of units, if there are any, and the rows of data.</returns>
    public static (SampleRow? Header, SampleRow? Units, List<SampleRow> Data) Find(
        List<SampleRow> rows, bool spaced, ReadContext context)
    {
        int? given = context.Options.HeaderLine;
        if (given > 0 && rows[0].Line != given)
            throw context.Line(given.Value).Error("is empty, so it cannot be the header. Check ReadOptions.HeaderLine.");
        bool headless = given == 0 || context.Options.Format == DataFormat.Ucr;
        var preamble = given is null && !headless ? Preamble.Find(rows) : null;
        int header = given > 0 ? 0 : headless ? -1 : preamble?.Header ?? FindHeader(rows, spaced, context);
        int data = header >= 0 ? header + 1 : preamble?.Data ?? Math.Max(0, rows.FindIndex(row => !IsTitle(row)));
        var units = header >= 0 && data + 1 < rows.Count && IsUnits(rows[data], rows[data + 1]) ? rows[data++] : null;
        if (units is not null)
            context.Warn("units", context.Line(units.Line), "holds no numbers, and is skipped as a row of units.");
        if (data == rows.Count)
            throw context.File.Error("has a header but no series. Check that the data were saved.");

        var skipped = rows[..(header >= 0 ? header : data)];
        if (skipped.Count > 0)
        {
            context.Note(
                "title lines",
                skipped.Count > 3
                    ? $"{skipped[0].Line} to {skipped[^1].Line}"
                    : string.Join(", ", skipped.Select(row => row.Line)));
        }

        if (preamble is null && skipped.Find(row => row.Filled > 1 && !IsComment(row)) is { } doubtful)
        {
            context.Decide(new("title", $"line {doubtful.Line}")
            {
                Place = context.Line(doubtful.Line),
                Reason = "is skipped as a title.",
                Rivals = [Advice.HeaderLine(doubtful.Line).If("it names the columns")],
            });
        }

        return (header >= 0 ? rows[header] : null, units, rows[data..]);
    }

    /// <summary>Of the rows above the data that could name its columns, the one with the most telling names.</summary>
    private static int FindHeader(List<SampleRow> rows, bool spaced, ReadContext context)
    {
        int best = -1;
        foreach (var (i, row) in rows.Index())
        {
            var above = rows[..i];
            if (!above.All(title => IsTitle(title) || IsSetting(title, row)))
                break;
            var below = rows[(i + 1)..];

            // Once there is a header, or any number above, a row with numbers is data unless its names say otherwise.
            bool eligible = IsTitle(row) || row.Roles > (best >= 0 ? 1 : 0) || (best < 0 && above.All(IsTitle));
            if (eligible && !(spaced && IsComment(row)) && Spans(row, below)
                && (best < 0 || Merit(row).CompareTo(Merit(rows[best])) >= 0)
                && NamesColumns(row, below, context))
            {
                best = i;
            }
        }

        return best;
    }

    private static (int Roles, int Names) Merit(SampleRow row) => (row.Roles, row.Cells.Distinct().Count());

    /// <summary>Whether the row is as wide as the data. A row that is plainly a header need not be.</summary>
    private static bool Spans(SampleRow row, List<SampleRow> below)
    {
        var data = below.FindAll(next => !IsTitle(next));
        if (data.Count == 0)
            return below.Count == 0 && row.Numbers.Length == 0 && row.Filled > 1;
        int width = data.Select(next => next.Cells.Length).Order().ElementAt(data.Count / 2);
        bool fits = row.Cells.Length >= width && row.Cells.Length <= data.Max(next => next.Count);
        int numbered = row.Texts.Count(name => ColumnNames.SplitNumbered(name) is not null);
        bool plainlyHeader = !IsComment(row) && row.Roles + numbered > Math.Max(1, row.Filled / 2);
        return (row.Filled > 1 || width == 1) && (fits || plainlyHeader || Table.HasUnnamedIndex(row, below));
    }

    private static bool NamesColumns(SampleRow row, List<SampleRow> below, ReadContext context)
    {
        if (row.Numbers.Length == 0)
            return row.Texts.Length > 1 || row.Texts.Length == row.Filled;
        if (row.Texts.Length > 1 && row.Roles > 1)
            return true;

        // Samples may be named by their numbers or times. A word that recurs below, such as "target", is a class.
        if (row.Cells
                .Index()
                .Any(cell =>
                    IsWord(cell.Item) && below.Any(next => next[cell.Index] == cell.Item && !next.Cells.SequenceEqual(row.Cells)))
        )
        {
            return false;
        }

        bool named = row[0].Length == 0 || row.Texts.Any(name => ColumnNames.HasRole(name) || ColumnNames.IsIndex(name));
        bool counts = SampleRow.Counts(row.Numbers.OrderBy(SampleRow.Value));
        if (counts && (named || row.Texts is ["y"]) && (row.Numbers.Length > 1 || row.Texts.Length > 0))
            return true;
        if (named && row.Numbers.Length > 1 && IsOrdered(row.Numbers))
        {
            context.Decide(new("header", $"line {row.Line}")
            {
                Place = context.Line(row.Line),
                Reason = "is read as a header of times.",
                Confirm = Advice.HeaderLine(row.Line),
                Rivals = [Advice.HeaderLine(0).If("it is a series")],
            });
            return true;
        }

        bool unlikeRowsBelow =
            row.Texts.Length == 0 || below.Any(next => !next.Numbers.Select(SampleRow.Value).All(double.IsInteger));
        if (row.Numbers.Length > 2 && below.Count > 0 && SampleRow.CountsFrom(0, row.Numbers) && unlikeRowsBelow)
        {
            throw OpenQuestion.Ask(
                context.Line(row.Line),
                "counts 0, 1, 2, so it may be a header or a series.",
                [Advice.HeaderLine(row.Line).If("it is a header"), Advice.HeaderLine(0).If("it is a series")],
                "Settle that with ReadOptions.HeaderLine.");
        }

        return false;
    }

    private static bool IsWord(string cell) => cell.Length > 0 && char.IsLetter(cell[0]) && SampleRow.IsText(cell);

    private static bool IsOrdered(string[] cells)
    {
        double[] values = Array.ConvertAll(cells, SampleRow.Value);
        return cells.All(DateText.IsDate) || values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
    }

    private static bool IsComment(SampleRow row) => row[0] is "#" or "%" or ['#' or '%', ' ', ..] && row.Texts.Length > 1;

    private static bool IsTitle(SampleRow row) => IsComment(row) || row.Texts.Length == row.Filled;

    /// <summary>A line such as "Rate,100" above a wider header.</summary>
    private static bool IsSetting(SampleRow row, SampleRow header) => row.Numbers.Length == 1 && row.Filled < header.Filled;

    private static bool IsUnits(SampleRow row, SampleRow next) => row.Numbers.Length == 0
        && row.Cells.Index().Any(cell => IsUnit(cell.Item, row) && SampleRow.IsNumeric(next[cell.Index]))
        && !row.Cells.Index().Any(cell => cell.Item.Length > 0 && cell.Item == next[cell.Index]);

    // A dash is a gap in a series, but "no unit" in a row that belongs to none.
    private static bool IsUnit(string cell, SampleRow row) => SampleRow.IsText(cell) || (cell == "-" && row[0] is ("" or "-"));
}
