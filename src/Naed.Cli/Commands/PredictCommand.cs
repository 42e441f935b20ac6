using System.CommandLine;
using Naed.Data;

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
            var fitted = Flags.LoadModel(parsed.GetRequiredValue(model), path);
            int? unscored = Flags.WarmUpFor(fitted, parsed.GetValue(warmUp));
            if (parsed.GetValue(spans) && fitted.Task != TaskKind.Segmentation)
            {
                throw new InputException(
                    $"--spans merges samples, and the model gives {fitted.Task.Describe()}. Train with --each-sample.");
            }

            var options = reading.Options(parsed) with { ForPrediction = true };
            if (fitted.Task == TaskKind.Segmentation)
            {
                var rows = new SampleRows(new(fitted), parsed.GetValue(spans), terminal);
                if (path != "-" || !rows.TryStream(ref options))
                    rows.Write(reading.ReadFor(fitted, options, path));
                return;
            }

            var data = reading.ReadFor(fitted, options, path);
            int blownUp = fitted.Task switch
            {
                TaskKind.Classification => SeriesRows.Write(new Classifier(fitted), data, terminal.Out),
                TaskKind.Regression => SeriesRows.Write(new Regressor(fitted), data, terminal.Out),
                _ => SeriesRows.Write(new Simulator(fitted), data, unscored, terminal.Out),
            };
            if (blownUp > 0)
            {
                terminal.Warn($"The solution blew up for {blownUp} series; " +
                    (fitted.Task.HasNumbers() ? "their cells are empty." : "they have no label and equal probabilities."));
            }
        });
        return command;
    }
}
