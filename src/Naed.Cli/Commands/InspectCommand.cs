using System.CommandLine;
using System.Text.Json.Nodes;

namespace Naed.Cli;

internal static class InspectCommand
{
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
            if (parsed.GetValue(json))
                terminal.WriteJson(AsJson(set, set.Summary));
            else
                terminal.Out.Write(set.Summary);
        });
        return command;
    }

    private static JsonObject AsJson(SeriesSet set, DataSummary summary) => new()
    {
        ["format"] = summary.Reading[0].Choice,
        ["series"] = set.Count,
        ["channels"] = set.ChannelNames.Count,
        ["channel_names"] = ScoreJson.Texts(set.ChannelNames),
        ["min_length"] = set.Min(series => series.Length),
        ["max_length"] = set.Max(series => series.Length),
        ["gaps"] = summary.Gaps,
        ["classes"] = ScoreJson.Object(summary.Classes.Select(own => (own.Label, (JsonNode?)own.Count))),
        ["targets"] = ScoreJson.Texts(set.TargetNames),
        ["groups"] = ScoreJson.Texts(summary.Groups),
        ["typical_interval"] = summary.TypicalInterval,
        ["ranges"] = new JsonArray([
            .. set.ChannelNames.Zip(
                summary.Ranges,
                (name, range) => new JsonObject { ["name"] = name, ["min"] = range.Lowest, ["max"] = range.Highest }),
        ]),
        ["reading"] = ScoreJson.Object(
            summary.Reading.Skip(1).DistinctBy(own => own.Aspect)
                .Select(own => (own.Aspect.Replace(' ', '_'), (JsonNode?)own.Choice))),
        ["decisions"] = new JsonArray([
            .. summary.Decisions.Where(own => own.Reason is not null).Select(own => new JsonObject
            {
                ["aspect"] = own.Aspect,
                ["choice"] = own.Choice,
                ["reason"] = Spelling.AsFlags(own.Reason!),
                ["option"] = own.Option is null ? null : Spelling.AsFlags(own.Option),
                ["rivals"] = new JsonArray([
                    .. own.Rivals.Select(rival =>
                        new JsonObject { ["reading"] = rival.Reading, ["option"] = Spelling.AsFlags(rival.Option) }),
                ]),
            }),
        ]),
        ["warnings"] = ScoreJson.Texts(set.Warnings.Select(Spelling.AsFlags)),
    };
}
