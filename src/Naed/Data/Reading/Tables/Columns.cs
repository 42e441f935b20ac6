using System.Globalization;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives columns their parts, by the options first and then by the usual names. What stays free holds values.</summary>
internal sealed class Columns
{
    private readonly bool[] taken;
    private readonly bool[] wanted;
    private readonly ReadContext context;
    private int[]? chosen;

    /// <summary>A column without a name has an empty one.</summary>
    public Columns(string[] names, InputPlace place, ReadContext context, bool[]? notData = null)
    {
        (this.context, Names, Place) = (context, names, place);
        taken = notData ?? new bool[names.Length];
        var (options, remembered) = (context.Options, context.Options.Remembered);
        wanted = [.. names.Select(name => options.Channels.Contains(name, StringComparer.OrdinalIgnoreCase))];
        foreach (string column in options.IgnoreColumns)
            Take(Find(column));
        Targets = [.. options.WantedTargets.Select(column => Take(FindTarget(column))).OfType<int>().Distinct()];
        Label = Take(Find(options.LabelColumn));
        Series = [.. options.AllSeriesColumns.Select(column => Take(Find(column))!.Value).Distinct()];
        Time = Take(Find(options.TimeColumn));
        Group = Take(Find(options.GroupColumn));
        if (Targets.Any(c => c == Time || c == Group || Series.Contains(c))
            || (Time is { } time && (time == Label || time == Group || Series.Contains(time)))
            || (Series is [int only] && only == Label))
        {
            throw place.Error("two options name one column. Give the labels, series and times a column each.");
        }

        SeriesWasNamed = Series.Count > 0;

        Label ??= TakeRemembered(remembered.LabelColumn);
        Time ??= TakeRemembered(remembered.TimeColumn);
        Group ??= TakeRemembered(remembered.GroupColumn);
        if (!SeriesWasNamed)
            Series.AddRange((remembered.SeriesColumns ?? []).Select(TakeRemembered).OfType<int>());
        Label = TakeByName(ColumnNames.Label, Label, "ReadOptions.LabelColumn");
        if (TakeByName(ColumnNames.Series, Series.Count > 0 ? Series[0] : null, "ReadOptions.SeriesColumn") is { } id
            && Series.Count == 0)
        {
            Series.Add(id);
        }

        foreach (int c in Free.Take(3).Where(c => ColumnNames.IsIndex(names[c]) && !wanted[c]))
            Take(c);
    }

    public string[] Names { get; }

    /// <summary>Where the names stand.</summary>
    public InputPlace Place { get; }

    public int? Label { get; set; }

    /// <summary>The columns of numbers to predict.</summary>
    public int[] Targets { get; }

    /// <summary>The columns that identify a series together.</summary>
    public List<int> Series { get; }

    /// <summary>Whether an option gave the series columns.</summary>
    public bool SeriesWasNamed { get; }

    public int? Time { get; set; }

    /// <summary>Clock times, where the time column has only dates.</summary>
    public int? Clock { get; set; }

    public int? Group { get; set; }

    /// <summary>The channel's name, where each row has the values of only one.</summary>
    public int? Channel { get; set; }

    public bool ChannelsChosen => chosen is not null;

    /// <summary>Whether a column of numbers was given a part by its content.</summary>
    public bool LeftOutNumbers { get; set; }

    public IEnumerable<int> Free => (chosen ?? Enumerable.Range(0, Names.Length)).Where(c => !taken[c]);

    /// <summary>The free columns that neither the user nor a model wants as channels.</summary>
    public int[] Spare =>
        [.. Free.Where(c => !wanted[c] && !context.Options.ModelChannels.Contains(Names[c], StringComparer.OrdinalIgnoreCase))];

    /// <summary>Leaves free only the columns of <see cref="ReadOptions.Channels"/>, in that order, if it names columns.</summary>
    public void ChooseChannels()
    {
        string[] free = [.. Names.Select((name, c) => taken[c] ? "" : name)];
        bool given = context.Options.Channels.Count > 0;

        // A remembered number counts columns as the training data had them.
        bool byNumber = Channel is null && (given || Free.Count() != context.Options.ModelChannels.Count);
        if (ChannelChoice.MatchAll(free, context.ChannelPatterns, byNumber) is { } columns && !columns.Any(c => taken[c]))
            chosen = columns;
    }

    /// <summary>Where each row is a series, its target is read as its label would be.</summary>
    public void ReadTargetAsLabel()
    {
        if (Targets.Length > 1)
            throw Place.Error("has a series in each row, which can have one target. Give one ReadOptions.TargetColumns.");
        if (context.Options.WantedTargets.Count > 0)
            Label = Targets is [int only] ? only : null;
    }

    public int? Take(int? column)
    {
        if (column is { } c)
            taken[c] = true;
        return column;
    }

    public int[] FreeNamed(string[] usual) => [.. Free.Where(c => !wanted[c] && ColumnNames.Is(Names[c], usual))];

    /// <summary>
    /// Takes the column with a usual name. If another is already chosen for the part, any such columns are left out.
    /// </summary>
    public int? TakeByName(string[] usual, int? known, string option)
    {
        int[] named = FreeNamed(usual);
        if (known is null && named.Length > 1)
        {
            throw Place.Error(
                $"both {Describe(named[0])} and {Describe(named[1])} could serve as {option}. Name one with that option" +
                (usual == ColumnNames.Series ? ", or give it for each if they name a series together." : "."));
        }

        foreach (int c in named)
        {
            Take(c);
            if (known is { } other)
            {
                context.Warn(
                    $"column {c}",
                    Place,
                    $"the column {Describe(c)} is left out, as {Describe(other)} serves as {option}.");
            }
        }

        return known ?? named.Cast<int?>().FirstOrDefault();
    }

    public string Describe(int column) => Names[column].Length > 0 ? Wording.Quote(Names[column]) : $"{column + 1}";

    /// <summary>The column as an option takes it, in quotes.</summary>
    public string AsOption(int column) => Names[column].Length > 0 && Names[column].All(c => char.IsLetterOrDigit(c) || c == '_')
        ? $"\"{Names[column]}\""
        : $"\"{column + 1}\"";

    // Data for prediction need not have it, and a label file or a path may hold it.
    private int? FindTarget(string column)
    {
        var options = context.Options;
        if (IndexOf(column) >= 0 || (options.TargetColumns.Count > 0 && !options.ForPrediction && !context.LabelsElsewhere))
            return Find(column);
        return TargetReader.IsPosition(column) && options.Remembered.Width == Names.Length ? Find(column) : null;
    }

    private int? TakeRemembered(string? name) =>
        name is not null && !name.All(char.IsAsciiDigit) && IndexOf(name) is >= 0 and int c && !taken[c] ? Take(c) : null;

    private int IndexOf(string wantedName) =>
        Array.FindIndex(Names, name => name.Length > 0 && name.Equals(wantedName.Trim(), StringComparison.OrdinalIgnoreCase));

    private int? Find(string? column)
    {
        if (column is null)
            return null;
        int named = IndexOf(column);
        if (named >= 0)
            return named;
        if (column == "last")
            return Names.Length - 1;
        if (int.TryParse(column, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Names.Length)
            return number - 1;
        string known = string.Concat(Names.Where(name => name.Length > 0).Take(8).Select(name => $"{Wording.Quote(name)}, "));
        throw Place.Error(
            $"has no column {Wording.Quote(column)}. Give one such as {known}'last' or a number from 1 to {Names.Length}.");
    }
}
