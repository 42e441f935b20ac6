using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives columns their roles, by the options first and then by the usual names. What stays free holds values.</summary>
internal sealed class Columns
{
    private readonly HashSet<int> taken;
    private readonly ReadContext context;
    private int[]? chosen;

    /// <summary>A column without a name has an empty one.</summary>
    public Columns(string[] names, InputPlace place, ReadContext context, IEnumerable<int>? notData = null)
    {
        (this.context, Names, Place, taken) = (context, names, place, [.. notData ?? []]);
        var (options, remembered) = (context.Options, context.Options.Remembered);
        taken.UnionWith(options.IgnoreColumns.Select(Find));
        Targets = [.. options.WantedTargets.Where(HasTarget).Select(Find).Distinct()];
        Series = [.. options.AllSeriesColumns.Select(Find).Distinct()];
        taken.UnionWith([.. Targets, .. Series]);
        int? Given(string? name) => name is null ? null : Take(Find(name));
        (Label, Time, Group) = (Given(options.LabelColumn), Given(options.TimeColumn), Given(options.GroupColumn));
        if (Targets.Any(c => c == Time || c == Group || Series.Contains(c)) || (Series is [int only] && only == Label)
            || (Time is { } time && (time == Label || time == Group || Series.Contains(time))))
        {
            throw place.Error("two options name one column. Give the labels, series and times a column each.");
        }

        int? Known(string? name) =>
            name?.All(char.IsAsciiDigit) == false && IndexOf(name) is >= 0 and int c && taken.Add(c) ? c : null;
        Label = TakeByName(ColumnNames.Label, Label ?? Known(remembered.LabelColumn), Role.Label);
        (Time, Group) = (Time ?? Known(remembered.TimeColumn), Group ?? Known(remembered.GroupColumn));
        if (Series.Count == 0)
            Series.AddRange((remembered.SeriesColumns ?? []).Select(Known).OfType<int>());
        if (TakeByName(ColumnNames.Series, Series.Count > 0 ? Series[0] : null, Role.Series) is { } id && Series.Count == 0)
            Series.Add(id);
        taken.UnionWith([.. Free.Take(3).Where(c => ColumnNames.IsIndex(names[c]) && !IsWanted(c))]);
    }

    public string[] Names { get; }

    /// <summary>Where the names stand.</summary>
    public InputPlace Place { get; }

    public int[] Targets { get; }

    /// <summary>The columns that identify a series together.</summary>
    public List<int> Series { get; }

    public int? Label { get; set; }

    public int? Time { get; set; }

    /// <summary>Clock times, where the time column has only dates.</summary>
    public int? Clock { get; set; }

    public int? Group { get; set; }

    /// <summary>The channel's name, where each row has the values of only one.</summary>
    public int? Channel { get; set; }

    public bool ChannelsChosen => chosen is not null;

    /// <summary>Whether a column was given a role that a model might want as a channel.</summary>
    public bool LeftOutNumbers { get; set; }

    public IEnumerable<int> Free => (chosen ?? Enumerable.Range(0, Names.Length)).Where(c => !taken.Contains(c));

    /// <summary>The free columns that neither the user nor a model wants as channels.</summary>
    public int[] Spare =>
        [.. Free.Where(c => !IsWanted(c) && !context.Options.ModelChannels.Contains(Names[c], StringComparer.OrdinalIgnoreCase))];

    /// <summary>Leaves free only the columns of <see cref="ReadOptions.Channels"/>, in that order, if it names columns.</summary>
    public void ChooseChannels()
    {
        // A remembered number counts columns as the training data had them.
        bool byNumber = Channel is null
            && (context.Options.Channels.Count > 0 || Free.Count() != context.Options.ModelChannels.Count);
        string[] free = [.. Names.Select((name, c) => taken.Contains(c) ? "" : name)];
        chosen = ChannelChoice.MatchAll(free, context.ChannelPatterns, byNumber) is { } all && !taken.Overlaps(all) ? all : null;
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
            taken.Add(c);
        return column;
    }

    /// <summary>Takes a column for a role that only its look suggests, and records why, and what else it could be.</summary>
    public int Guess(int column, Role role, string verdict, params IEnumerable<Rival?> rivals)
    {
        string subject = $"column {Describe(column)}";
        context.Decide(new(subject, role.ToString().ToLowerInvariant())
        {
            Place = Place,
            Reason = $"{(Names[column].Length > 0 ? "the " : "")}{subject} {verdict}.",
            Confirm = role == Role.Series ? Option(role, [.. Series, column]) : Option(role, column),
            Rivals = [.. rivals.OfType<Rival>().Select(own => own with { Reading = own.Reading.Replace($"{subject} ", "it ") })],
        });
        LeftOutNumbers = true;
        return Take(column)!.Value;
    }

    /// <summary>The rival that a column has a role; null if no option can say so.</summary>
    public Rival? As(Role role, int column) =>
        role == Role.Channel && !(Advice.CanSpell(Names[column]) && context.Options.Channels.Count == 0)
            ? null
            : Option(role, column).If($"column {Describe(column)}", role);

    public Advice Option(Role role, params int[] columns) => Advice.Column(
        role, Array.ConvertAll(columns, c => Advice.CanSpell(Names[c]) && IndexOf(Names[c]) == c ? Names[c] : $"{c + 1}"));

    public InputException Ask(string cause, string remedy, params IEnumerable<Rival?> rivals) =>
        OpenQuestion.Ask(Place, cause, rivals.OfType<Rival>(), remedy);

    public int[] FreeNamed(string[] usual) => [.. Free.Where(c => ColumnNames.Is(Names[c], usual) && !IsWanted(c))];

    /// <summary>Takes the column with a usual name. If another already has the role, any such columns are left out.</summary>
    public int? TakeByName(string[] usual, int? known, Role role)
    {
        int[] named = FreeNamed(usual);
        if (known is null && named is [int first, int second, ..])
        {
            throw Ask(
                $"both {Describe(first)} and {Describe(second)} could serve as ReadOptions.{role}Column.",
                "Name one with that option.",
                [.. named.Select(c => As(role, c)), role == Role.Series ? Option(role, named).If("they do so together") : null]);
        }

        foreach (int c in named.Where(_ => known is not null))
            Guess(c, Role.Ignored, $"is left out, as {Describe(known!.Value)} is the {$"{role}".ToLowerInvariant()} column");
        return known ?? Take(named.Cast<int?>().FirstOrDefault());
    }

    public string Describe(int column) => Names[column].Length > 0 ? Wording.Quote(Names[column]) : $"{column + 1}";

    private bool IsWanted(int column) => context.Options.Channels.Contains(Names[column], StringComparer.OrdinalIgnoreCase);

    // Data for prediction need not have it, and a label file or a path may hold it.
    private bool HasTarget(string column) => IndexOf(column) >= 0
        || context is { Options: { TargetColumns.Count: > 0, ForPrediction: false }, LabelsElsewhere: false }
        || (TargetReader.IsPosition(column) && context.Options.Remembered.Width == Names.Length);

    private int IndexOf(string wanted) =>
        Array.FindIndex(Names, name => name.Length > 0 && name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));

    private int Find(string column) =>
        IndexOf(column) is >= 0 and int named ? named
        : column == "last" ? Names.Length - 1
        : int.TryParse(column, System.Globalization.CultureInfo.InvariantCulture, out int n) && n >= 1
            && n <= Names.Length ? n - 1
        : throw Place.Error($"has no column {Wording.Quote(column)}. Give one such as " +
            string.Concat(Names.Where(name => name.Length > 0).Take(8).Select(name => $"{Wording.Quote(name)}, ")) +
            $"'last' or a number from 1 to {Names.Length}.");
}
