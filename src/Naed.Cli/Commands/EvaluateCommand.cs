using System.CommandLine;

namespace Naed.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flags.DataArgument("FILE", "Data with labels or targets");
        var json = Flags.Json();
        var (warmUp, horizon, centred, normal) = (Flags.WarmUp(), Flags.Horizon(), Flags.Centred(), Flags.Normal());
        var command = new Command(
            "evaluate", "Score a model: the accuracy of labels, the errors of numbers, or the events that alarms find.")
        {
            model,
            file,
            json,
            warmUp,
            horizon,
            centred,
            normal,
        };
        var reading = new ReadFlags(terminal);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var fitted = Flags.LoadModel(parsed.GetRequiredValue(model), path);
            foreach (var flag in new Option[] { warmUp, horizon, centred, normal }.Where(
                flag => parsed.GetResult(flag) is { Implicit: false }))
            {
                if ((flag == warmUp || flag == horizon ? fitted is Simulator ? null : "simulation" : fitted is Detector
                    ? null : "detector") is { } kind)
                {
                    throw new InputException($"{flag.Name} is for a {kind}, and the model is none. Leave it out.");
                }
            }

            var data = fitted.Read(path, reading.Options(parsed));
            terminal.Warn(data.ReadingWarnings);
            var card = fitted switch
            {
                Simulator own when parsed.GetValue(horizon) is { } ahead =>
                    own.EvaluateForecast(data, ahead, parsed.GetValue(warmUp)),
                Simulator own => own.Evaluate(data, parsed.GetValue(warmUp)),
                Detector own => own.Evaluate(data, parsed.GetValue(centred), parsed.GetValue(normal)),
                _ => fitted.Evaluate(data),
            };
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
