using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>What a data set holds, and how it was read.</summary>
public sealed class DataSummary
{
    private const int MostListed = 20;

    private readonly SeriesSet set;

    internal DataSummary(SeriesSet set) => this.set = set;

    /// <summary>The reader's choices, such as "format" and "ucr"; none if the set came from no file.</summary>
    public IReadOnlyList<(string Aspect, string Choice)> Reading => [.. Decisions.Select(own => (own.Aspect, own.Choice))];

    /// <summary>The same choices, each guess with its reason, its rivals and the options for them.</summary>
    public IReadOnlyList<ReadingDecision> Decisions => [.. set.Decisions];

    /// <summary>One line: series, samples, channels, rate, and the classes with where they came from.</summary>
    public string Headline
    {
        get
        {
            int shortest = set.Min(series => series.Length), longest = set.Max(series => series.Length);
            string from = Decisions.FirstOrDefault(own => own.Aspect == "labels") is { } labels ? $" from {labels.Choice}" : "";
            string target = set.Task.HasNumbers() ? $"the target {Wording.List(set.TargetNames)}{from}"
                : set.Labels.Count == 0 ? "no labels"
                : $"{set.Labels.Count} class{(set.Labels.Count == 1 ? "" : "es")}{from}";
            string pace = Hertz is { } rate ? $" at {rate}" : ", no rate";
            return $"{set.Count} series of {(shortest == longest ? "" : $"{shortest} to ")}{Wording.Count(longest, "sample")}, " +
                $"{Wording.Count(set.ChannelNames.Count, "channel")}{pace}, {target}" +
                (Groups.Count > 0 ? $", {Wording.Count(Groups.Count, "group")}" : "");
        }
    }

    /// <summary>The series of each class, or its samples where those have the labels.</summary>
    public IReadOnlyList<(string Label, int Count)> Classes => [.. set.ClassCounts()];

    /// <summary>Each group once.</summary>
    public IReadOnlyList<string> Groups => [.. set.Groups];

    /// <summary>The extremes of each channel; 0 and 0 if it has no value.</summary>
    public IReadOnlyList<(double Lowest, double Highest)> Ranges =>
        DataRange.Of(set) is var range ? [.. range.Lowest.Zip(range.Highest)] : [];

    /// <summary>The number of missing values.</summary>
    public long Gaps => set.Sum(series => (long)series.Values.Count(double.NaN));

    /// <summary>The median time between samples, without the rounding of a difference; null if no series has two.</summary>
    public double? TypicalInterval => Intervals.Of(set).Median is > 0 and var median ? Digits.Round(median, 10) : null;

    private string? Hertz => (set[0].Facts.Origin?.SecondsPerUnit * TypicalInterval) is { } seconds
        ? $"{Digits.Significant(1 / seconds, 5)} Hz"
        : null;

    /// <summary>A line for each fact, and a table of the channels.</summary>
    public override string ToString()
    {
        int shortest = set.Min(series => series.Length), longest = set.Max(series => series.Length);
        string hertz = Hertz is null ? "" : $" ({Hertz})";
        (string Name, string Value)[] facts =
        [
            .. Reading,
            ("series", $"{set.Count}"),
            ("channels", Listed(set.ChannelNames)),
            ("length", shortest == longest ? $"{longest}" : $"{shortest} to {longest}"),
            ("interval", TypicalInterval is { } interval ? $"typically {Digits.Significant(interval)}{hertz}" : "none"),
            ("gaps", $"{Gaps}"),
            ("classes", Listed([.. Classes.Select(own => $"{own.Label} ({own.Count})")])),
            .. set.Task == TaskKind.Classification
                ? []
                : new[] { ("target", $"{set.Task.Describe()} {Wording.List(set.TargetNames)}".Trim()) },
            ("groups", Listed(Groups)),
        ];
        var rows = set.ChannelNames.Zip(
            Ranges, (name, range) => new[] { name, Digits.Significant(range.Lowest, 6), Digits.Significant(range.Highest, 6) });
        return string.Concat(facts.Select(fact => $"{fact.Name,-14} {fact.Value}\n")) +
            $"\n{new TextTable(["channel", "lowest", "highest"], rows)}";
    }

    private static string Listed(IReadOnlyList<string> items) => items.Count == 0
        ? "none"
        : $"{items.Count}: {string.Join(", ", items.Take(MostListed))}{(items.Count > MostListed ? ", ..." : "")}";
}
