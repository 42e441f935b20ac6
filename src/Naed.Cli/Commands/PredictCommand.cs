using System.CommandLine;

namespace Naed.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flags.DataArgument("FILE", "Data, with or without labels or targets");
        var spans = Flags.Switch("--spans", "Merge the labels of samples into spans, without flicker.");
        var warmUp = Flags.WarmUp();
        var command = new Command(
            "predict", "Print CSV: for each series, window or sample, its label and probabilities, or its numbers.")
        {
            model,
            file,
            spans,
            warmUp,
        };
        var reading = new ReadFlags(terminal);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var options = new PredictionOptions
            {
                Reading = reading.Options(parsed),
                Spans = parsed.GetValue(spans),
                WarmUp = parsed.GetValue(warmUp),
                Warn = terminal.Warn,
            };
            Flags.LoadModel(parsed.GetRequiredValue(model), path)
                .WritePredictions(path, terminal.Out, options, terminal.Interrupt);
        });
        return command;
    }
}
