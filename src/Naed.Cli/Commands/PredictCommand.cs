using System.CommandLine;
using Naed.Data;

namespace Naed.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flags.DataArgument("FILE", "Data, with or without labels");
        var command = new Command(
            "predict",
            "Print CSV: each series or window, its predicted label and the probability of each class.")
        {
            model,
            file,
        };
        var reading = new ReadFlags(terminal);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var classifier = Flags.LoadModel(parsed.GetRequiredValue(model), path);
            var data = reading.ReadFor(classifier, parsed, path, forPrediction: true);
            var predictions = classifier.Predict(data);
            bool cut = data.Any(series => series.Facts.Stretch is not null);
            terminal.Out.WriteLine(
                string.Join(',', [cut ? "series,start,end" : "series", "label", .. classifier.Labels.Select(Csv.Text)]));
            foreach (var (i, prediction) in predictions.Index())
            {
                string[] cells =
                [
                    Csv.Text(data[i].Name ?? $"{i}"),
                    .. cut ? [Csv.Number(data[i].Times[0]), Csv.Number(data[i].Times[^1])] : Array.Empty<string>(),
                    Csv.Text(prediction.Label ?? ""),
                    .. prediction.Probabilities.Select(Probability),
                ];
                terminal.Out.WriteLine(string.Join(',', cells));
            }

            if (predictions.Count(p => p.Label is null) is > 0 and int blownUp)
                terminal.Warn($"The solution blew up for {blownUp} series; they have no label and equal probabilities.");
        });
        return command;
    }

    // The solver works in float32, so further digits would be noise.
    private static string Probability(double value) => Csv.Number(Math.Round(value, 8));
}
