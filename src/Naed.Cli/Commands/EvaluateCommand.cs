using System.CommandLine;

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
            if (parsed.GetValue(warmUp) is not null && fitted is not Simulator)
                throw new InputException("--warm-up is for a simulation, and the model is none. Leave it out.");
            var data = fitted.Read(path, reading.Options(parsed));
            terminal.Warn(data.ReadingWarnings);
            var card = (fitted as Simulator)?.Evaluate(data, parsed.GetValue(warmUp)) ?? fitted.Evaluate(data);
            terminal.Warn(card.Warnings);
            if (parsed.GetValue(json))
                terminal.WriteJson(ScoreJson.Of(fitted, card));
            else if (card is Evaluation labels)
                Print(labels, terminal.Out);
            else
                terminal.Out.Write($"{card}\n\n{card.Table}");
        });
        return command;
    }

    private static void Print(Evaluation result, TextWriter output)
    {
        output.WriteLine($"accuracy           {result.Accuracy:F4}");
        output.WriteLine($"balanced accuracy  {result.BalancedAccuracy:F4}");
        output.WriteLine($"log loss           {result.LogLoss:F4}");
        if (result.IsOnTrainingData)
            output.WriteLine("This is training data, wholly or in part, so these scores say little of new data.");
        output.Write($"\n{result.Table}\n{result.ConfusionTable}");
    }
}
