using System.CommandLine;
using System.Text.Json.Nodes;
using Naed.Basics;
using Naed.Data;

namespace Naed.Cli;

internal static class InspectCommand
{
    private const int MostListed = 20;

    public static Command Create(Terminal terminal)
    {
        var file = Flags.DataArgument("FILE", "The data");
        var json = Flags.Json();
        var command = new Command("inspect", "Show what the data holds, and how it was read.") { file, json };
        var flags = new ReadFlags(terminal);
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            var set = flags.Read(parsed, parsed.GetRequiredValue(file));
            var range = DataRange.Of(set);
            if (parsed.GetValue(json))
                terminal.WriteJson(AsJson(set, range));
            else
                Print(set, range, terminal.Out);
        });
        return command;
    }

    private static JsonObject AsJson(SeriesSet set, DataRange range) =>
        new()
        {
            ["format"] = set.Reading[0].Choice,
            ["series"] = set.Count,
            ["channels"] = set.ChannelNames.Count,
            ["channel_names"] = new JsonArray([.. set.ChannelNames.Select(name => (JsonNode)name)]),
            ["min_length"] = set.Min(series => series.Length),
            ["max_length"] = set.Max(series => series.Length),
            ["gaps"] = Gaps(set),
            ["classes"] = new JsonObject(set.ClassCounts().Select(c => KeyValuePair.Create(c.Label, (JsonNode?)c.Count))),
            ["targets"] = new JsonArray([.. set.TargetNames.Select(name => (JsonNode)name)]),
            ["groups"] = new JsonArray([.. set.Groups.Select(group => (JsonNode)group)]),
            ["typical_interval"] = TypicalInterval(set),
            ["ranges"] = new JsonArray([
                .. set.ChannelNames.Select(
                    (name, c) =>
                        new JsonObject
                        {
                            ["name"] = name,
                            ["min"] = range.Lowest[c],
                            ["max"] = range.Highest[c],
                        }),
            ]),
            ["reading"] = new JsonObject(
                set.Reading.Skip(1)
                    .DistinctBy(r => r.Aspect)
                    .Select(r => KeyValuePair.Create(r.Aspect.Replace(' ', '_'), (JsonNode?)r.Choice))),
            ["warnings"] = new JsonArray([.. set.Warnings.Select(warning => (JsonNode)warning)]),
        };

    private static void Print(SeriesSet set, DataRange range, TextWriter output)
    {
        int shortest = set.Min(series => series.Length), longest = set.Max(series => series.Length);
        (string, string)[] facts =
        [
            .. set.Reading,
            ("series", $"{set.Count}"),
            ("channels", Listed(set.ChannelNames)),
            ("length", shortest == longest ? $"{longest}" : $"{shortest} to {longest}"),
            (
                "interval",
                TypicalInterval(set) is { } interval ? $"typically {Digits.Significant(interval)}{Rate(set, interval)}" : "none"),
            ("gaps", $"{Gaps(set)}"),
            ("classes", set.Labels.Count == 0 ? "none" : Listed([.. set.ClassCounts().Select(c => $"{c.Label} ({c.Count})")])),
            .. set.Task == TaskKind.Classification
                ? []
                : new[] { ("target", $"{set.Task.Describe()} {Wording.List(set.TargetNames)}".Trim()) },
            ("groups", set.Groups is { Length: > 0 } groups ? Listed(groups) : "none"),
        ];
        foreach (var (name, value) in facts)
            output.WriteLine($"{name,-15}{value}");
        var rows = set.ChannelNames.Select(
            (name, c) => new[] { name, Digits.Significant(range.Lowest[c], 6), Digits.Significant(range.Highest[c], 6) });
        output.Write($"\n{new TextTable(["channel", "lowest", "highest"], rows).ToText()}");
    }

    // Ten digits hide the rounding of a difference between two times.
    private static double? TypicalInterval(SeriesSet set) => Intervals.Of(set).Median is > 0 and var median
        ? double.Parse(Digits.Significant(median, 10), System.Globalization.CultureInfo.InvariantCulture)
        : null;

    private static string Rate(SeriesSet set, double interval) =>
        set[0].Facts.Origin?.SecondsPerUnit is { } unit ? $" ({Digits.Significant(1 / (unit * interval), 5)} Hz)" : "";

    private static string Listed(IReadOnlyList<string> items) =>
        $"{items.Count}: {string.Join(", ", items.Take(MostListed))}{(items.Count > MostListed ? ", ..." : "")}";

    private static long Gaps(SeriesSet set) => set.Sum(series => (long)series.Values.Count(double.NaN));
}
