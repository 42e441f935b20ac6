using System.CommandLine;
using System.Text.Json.Nodes;

namespace Naed.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = new Argument<string>("FILE") { Description = "Labelled data." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("evaluate", "Score a model: accuracy, balanced accuracy, log loss and confusion matrix.")
        {
            model,
            file,
            json,
        };
        var reading = new ReadFlags();
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var classifier = Classifier.Load(parsed.GetRequiredValue(model));
            var result = classifier.Evaluate(reading.Read(parsed, parsed.GetRequiredValue(file), terminal));
            foreach (string warning in result.Warnings)
                terminal.Warn(warning);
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
        };

    private static void Print(Evaluation result, TextWriter output)
    {
        output.WriteLine($"accuracy           {result.Accuracy:F4}");
        output.WriteLine($"balanced accuracy  {result.BalancedAccuracy:F4}");
        output.WriteLine($"log loss           {result.LogLoss:F4}");
        output.WriteLine();
        output.Write(result.ConfusionTable.ToText());
    }
}
