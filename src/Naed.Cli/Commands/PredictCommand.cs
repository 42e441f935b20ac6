using System.CommandLine;

namespace Naed.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flags.DataArgument("FILE", "Data, with or without labels or targets");
        var spans = Flags.Switch("--spans", "Merge the labels of samples into spans; or alarms, which then name their cause.");
        var filter = Flags.Switch(
            "--filter", "For a simulation: use the measured outputs so far, and add deviations, states and a score.");
        var smooth = Flags.Switch("--smooth", "The same with the later outputs too.");
        var (centred, horizon) = (Flags.Centred(), Flags.Horizon());
        var warmUp = Flags.WarmUp();
        var command = new Command(
            "predict", "Print CSV: for each series, window or sample, its label and probabilities, its numbers, or its alarm.")
        {
            model,
            file,
            spans,
            centred,
            warmUp,
            filter,
            smooth,
            horizon,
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
                Centred = parsed.GetValue(centred),
                WarmUp = parsed.GetValue(warmUp),
                Filter = parsed.GetValue(filter),
                Smooth = parsed.GetValue(smooth),
                Horizon = parsed.GetValue(horizon),
                Warn = terminal.Warn,
            };
            Flags.LoadModel(parsed.GetRequiredValue(model), path)
                .WritePredictions(path, terminal.Out, options, terminal.Interrupt);
        });
        return command;
    }
}
