using System.CommandLine;
using System.Text.Json.Nodes;

namespace Naed.Cli;

internal static class InspectCommand
{
    private const int MostListed = 20;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "The data file." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("inspect", "Show what a data file holds, and how it was read.") { file, json };
        var flags = new ReadFlags();
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            var set = flags.Read(parsed, parsed.GetRequiredValue(file), terminal);
            if (parsed.GetValue(json))
                terminal.WriteJson(AsJson(set));
            else
                Print(set, terminal.Out);
        });
        return command;
    }

    private static JsonObject AsJson(SeriesSet set) =>
        new()
        {
            ["format"] = set.Reading[0].Choice,
            ["series"] = set.Count,
            ["channels"] = set.ChannelNames.Count,
            ["channel_names"] = new JsonArray([.. set.ChannelNames.Select(name => (JsonNode)name)]),
            ["min_length"] = set.Min(series => series.Length),
            ["max_length"] = set.Max(series => series.Length),
            ["gaps"] = Gaps(set),
            ["classes"] = new JsonObject(Classes(set).Select(c => KeyValuePair.Create(c.Label, (JsonNode?)c.Count))),
            ["reading"] = new JsonObject(
                set.Reading.Skip(1).Select(r => KeyValuePair.Create(r.Aspect.Replace(' ', '_'), (JsonNode?)r.Choice))),
            ["warnings"] = new JsonArray([.. set.Warnings.Select(warning => (JsonNode)warning)]),
        };

    private static void Print(SeriesSet set, TextWriter output)
    {
        int shortest = set.Min(series => series.Length), longest = set.Max(series => series.Length);
        (string, string)[] facts =
        [
            .. set.Reading,
            ("series", $"{set.Count}"),
            ("channels", Listed(set.ChannelNames)),
            ("length", shortest == longest ? $"{longest}" : $"{shortest} to {longest}"),
            ("gaps", $"{Gaps(set)}"),
            ("classes", set.Labels.Count == 0 ? "none" : Listed([.. Classes(set).Select(c => $"{c.Label} ({c.Count})")])),
        ];
        foreach (var (name, value) in facts)
            output.WriteLine($"{name,-15}{value}");
    }

    private static string Listed(IReadOnlyList<string> items) =>
        $"{items.Count}: {string.Join(", ", items.Take(MostListed))}{(items.Count > MostListed ? ", ..." : "")}";

    private static long Gaps(SeriesSet set) => set.Sum(series => (long)series.Values.Count(double.NaN));

    private static IEnumerable<(string Label, int Count)> Classes(SeriesSet set)
    {
        var members = set.ToLookup(series => series.Label);
        return set.Labels.Select(label => (label, members[label].Count()));
    }
}
