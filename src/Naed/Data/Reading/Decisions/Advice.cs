using Naed.Basics;

namespace Naed.Data;

/// <summary>What a user gives the reader.</summary>
internal readonly record struct ReadRequest(string Path, ReadOptions Options);

/// <summary>What a column, or an array among several, is for.</summary>
internal enum Role
{
    Channel,
    Label,
    Target,
    Series,
    Time,
    Group,
    Ignored,
}

/// <summary>An option, as a message spells it and as a tryout applies it.</summary>
internal sealed record Advice(string Text, Func<ReadRequest, ReadRequest> Apply)
{
    public static Advice NoLabels { get; } = Option("NoLabels", options => options with { NoLabels = true });

    /// <summary>Whether it concerns the label file, which fits only the whole data.</summary>
    public bool NeedsAllData { get; init; }

    /// <summary>Whether it concerns annotations, which may begin late in a file. One file is then tried, whole.</summary>
    public bool NeedsAllRows { get; init; }

    public static Advice Format(DataFormat format) => Option($"Format = DataFormat.{format}", o => o with { Format = format });

    public static Advice HeaderLine(int line) => Option($"HeaderLine = {line}", options => options with { HeaderLine = line });

    public static Advice Axes(string axes) => Option($"Axes = \"{axes}\"", options => options with { Axes = axes });

    public static Advice Rate(double rate) => Option($"Rate = {Csv.Number(rate)}", options => options with { Rate = rate });

    public static Advice Resample(double rate) => Option($"Resample = {Csv.Number(rate)}", o => o with { Resample = rate });

    public static Advice Channels(params string[] names) => Option($"Channels = {List(names)}", o => o with { Channels = names });

    public static Advice LabelColumns(string[] roles) =>
        Option($"LabelColumns = {List(roles)}", options => options with { LabelColumns = roles }) with { NeedsAllData = true };

    public static Advice Pattern(string pattern) => new(
        $"the pattern '{Escape.Plain(pattern).Replace("'", @"'\''")}'", request => request with { Path = pattern });

    /// <summary>Gives a role to one column; several may name a series.</summary>
    public static Advice Column(Role role, params string[] names) => (role, names[0]) switch
    {
        (Role.Channel, var name) => Channels("*", name),
        (Role.Label, var name) => Option($"LabelColumn = \"{name}\"", options => options with { LabelColumn = name }),
        (Role.Time, var name) => Option($"TimeColumn = \"{name}\"", options => options with { TimeColumn = name }),
        (Role.Group, var name) => Option($"GroupColumn = \"{name}\"", options => options with { GroupColumn = name }),
        (Role.Target, _) => Option($"TargetColumns = {List(names)}", options => options with { TargetColumns = names }),
        (Role.Series, _) => Option($"SeriesColumns = {List(names)}", o => o with { SeriesColumn = null, SeriesColumns = names }),
        _ => Option($"IgnoreColumns = {List(names)}", o => o with { IgnoreColumns = [.. o.IgnoreColumns, .. names] }),
    };

    /// <summary>Whether an option can take the name as it is, and for nothing else.</summary>
    public static bool CanSpell(string name) =>
        name is [not '-', ..] && !TargetReader.IsPosition(name) && !name.Any(c => char.IsControl(c) || "\",*?\\".Contains(c));

    public Advice And(Advice other) => new($"{Text} and {other.Text}", request => other.Apply(Apply(request)));

    public Rival If(string reading) => new(reading, this);

    /// <summary>As the rival that a column or an array has another role.</summary>
    public Rival If(string subject, Role role) => If($"{subject} " + role switch
    {
        Role.Channel => "is a measurement",
        Role.Label => "holds the labels",
        Role.Target => "is a number to predict",
        Role.Series => "tells the series apart",
        Role.Time => "is the time",
        Role.Group => "says whose recording it is",
        _ => "is no data",
    });

    private static Advice Option(string text, Func<ReadOptions, ReadOptions> set) =>
        new($"ReadOptions.{text}", request => request with { Options = set(request.Options) });

    private static string List(string[] values) => $"[{string.Join(", ", values.Select(value => $"\"{value}\""))}]";
}
