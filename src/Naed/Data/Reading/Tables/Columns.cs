using System.Globalization;

namespace Naed;

/// <summary>Gives columns their parts, by the options first and then by the usual names. What stays free holds values.</summary>
internal sealed class Columns
{
    private readonly bool[] taken;
    private readonly ReadContext context;

    /// <summary>A column without a name has an empty one.</summary>
    public Columns(string[] names, Place place, ReadContext context, bool[]? notData = null)
    {
        this.context = context;
        Names = names;
        Place = place;
        taken = notData ?? new bool[names.Length];
        var options = context.Options;
        foreach (string column in options.IgnoreColumns)
            Take(Find(column));
        Label = Take(Find(options.LabelColumn));
        Series = Take(Find(options.SeriesColumn));
        Time = Take(Find(options.TimeColumn));
        if (new[] { Label, Series, Time }.OfType<int>().CountBy(c => c).Any(count => count.Value > 1))
            throw place.Error("two options name one column. Give the labels, series and times a column each.");
        Label = TakeByName(ColumnNames.Label, Label, "--label-column");
        Series = TakeByName(ColumnNames.Series, Series, "--series-column");
        foreach (int c in Free.Take(3).Where(c => ColumnNames.IsIndex(names[c])))
            Take(c);
    }

    public string[] Names { get; }

    /// <summary>Where the names stand.</summary>
    public Place Place { get; }

    public int? Label { get; set; }

    public int? Series { get; }

    public int? Time { get; set; }

    public IEnumerable<int> Free => Enumerable.Range(0, Names.Length).Where(c => !taken[c]);

    public int? Take(int? column)
    {
        if (column is { } c)
            taken[c] = true;
        return column;
    }

    public int[] FreeNamed(string[] usual) => [.. Free.Where(c => ColumnNames.Is(Names[c], usual))];

    /// <summary>
    /// Takes the column with a usual name. If another is already chosen for the part, any such columns are left out.
    /// </summary>
    public int? TakeByName(string[] usual, int? chosen, string option)
    {
        int[] named = FreeNamed(usual);
        if (chosen is null && named.Length > 1)
        {
            throw Place.Error(
                $"both {Describe(named[0])} and {Describe(named[1])} could serve as {option}. Name one with that option.");
        }

        foreach (int c in named)
        {
            Take(c);
            if (chosen is { } other)
            {
                context.Warn(
                    $"column {c}",
                    Place,
                    $"the column {Describe(c)} is left out, as {Describe(other)} serves as {option}.");
            }
        }

        return chosen ?? named.Cast<int?>().FirstOrDefault();
    }

    public string Describe(int column) => Names[column].Length > 0 ? Place.Quote(Names[column]) : $"{column + 1}";

    private int? Find(string? wanted)
    {
        if (wanted is null)
            return null;
        int named = Array.FindIndex(Names, name =>
            name.Length > 0 && name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
            return named;
        if (wanted == "last")
            return Names.Length - 1;
        if (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Names.Length)
            return number - 1;
        string known = string.Concat(Names.Where(name => name.Length > 0).Take(8).Select(name => $"{Place.Quote(name)}, "));
        throw Place.Error(
            $"has no column {Place.Quote(wanted)}. Give one such as {known}'last' or a number from 1 to {Names.Length}.");
    }
}
