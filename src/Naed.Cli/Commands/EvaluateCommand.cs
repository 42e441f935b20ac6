using System.CommandLine;
using System.Text.Json.Nodes;
using Naed.Data;

namespace Naed.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flags.DataArgument("FILE", "Labelled data");
        var json = Flags.Json();
        var command = new Command("evaluate", "Score a model: accuracy, log loss, recall, precision and confusion matrix.")
        {
            model,
            file,
            json,
        };
        var reading = new ReadFlags(terminal);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var classifier = Flags.LoadModel(parsed.GetRequiredValue(model), path);
            var data = classifier.Read(path, reading.Options(parsed));
            terminal.Warn([.. data.ReadingWarnings, .. DataChecks.Pauses(data)]);
            var result = classifier.Evaluate(data);
            terminal.Warn(result.Warnings);
            if (parsed.GetValue(json))
                terminal.WriteJson(ToJson(result));
            else
                Print(result, terminal.Out);
        });
        return command;
    }

    /// <summary>Recall and precision are null where they are not defined.</summary>
    public static JsonArray Classes(Evaluation result)
    {
        static double? Defined(double share) => double.IsNaN(share) ? null : share;
        return [.. result.Labels.Select((label, k) => new JsonObject
        {
            ["label"] = label,
            ["series"] = result.Counts[k],
            ["recall"] = Defined(result.Recall[k]),
            ["precision"] = Defined(result.Precision[k]),
        })];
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
            ["classes"] = Classes(result),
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
