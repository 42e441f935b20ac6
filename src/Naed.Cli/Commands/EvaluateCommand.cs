using System.CommandLine;
using System.Text.Json.Nodes;
using Naed.Data;
using Naed.Training;

namespace Naed.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flags.DataArgument("FILE", "Data with labels or targets");
        var json = Flags.Json();
        var warmUp = Flags.WarmUp();
        var command = new Command(
            "evaluate", "Score a model: accuracy, log loss and the figures of each class, or the errors of numbers.")
        {
            model,
            file,
            json,
            warmUp,
        };
        var reading = new ReadFlags(terminal);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var fitted = Flags.LoadModel(parsed.GetRequiredValue(model), path);
            int? unscored = Flags.WarmUpFor(fitted, parsed.GetValue(warmUp));
            var data = fitted.Read(path, reading.Options(parsed));
            terminal.Warn([.. data.ReadingWarnings, .. DataChecks.Pauses(data)]);
            if (fitted.Task != TaskKind.Classification)
            {
                var card = Scorecards.Of(fitted, data, Environment.ProcessorCount, unscored);
                terminal.Warn(card.Warnings);
                if (parsed.GetValue(json))
                    terminal.WriteJson(ScoreJson.Of(fitted, card));
                else
                    terminal.Out.Write($"{card}\n\n{card.Table.ToText()}");
                return;
            }

            var result = new Classifier(fitted).Evaluate(data);
            terminal.Warn(result.Warnings);
            if (parsed.GetValue(json))
                terminal.WriteJson(ToJson(result));
            else
                Print(result, terminal.Out);
        });
        return command;
    }

    private static JsonObject ToJson(Evaluation result) =>
        new()
        {
            ["accuracy"] = result.Accuracy,
            ["balanced_accuracy"] = result.BalancedAccuracy,
            ["log_loss"] = result.LogLoss,
            ["labels"] = new JsonArray([.. result.Labels.Select(label => (JsonNode)label)]),
            ["confusion"] = new JsonArray([
                .. result.Confusion.Select(row => new JsonArray([.. row.Select(count => (JsonNode)count)])),
            ]),
            ["classes"] = ScoreJson.Classes(result),
        };

    private static void Print(Evaluation result, TextWriter output)
    {
        output.WriteLine($"accuracy           {result.Accuracy:F4}");
        output.WriteLine($"balanced accuracy  {result.BalancedAccuracy:F4}");
        output.WriteLine($"log loss           {result.LogLoss:F4}");
        output.WriteLine();
        output.WriteLine(result.ClassTable.ToText());
        output.Write(result.ConfusionTable.ToText());
    }
}
