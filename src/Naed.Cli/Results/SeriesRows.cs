using Naed.Data;

namespace Naed.Cli;

/// <summary>Predictions as CSV. Each method gives the number of series for which the solution blew up.</summary>
internal static class SeriesRows
{
    public static int Write(Classifier model, SeriesSet data, TextWriter output)
    {
        var predictions = model.Predict(data);
        var rows = predictions.Select(own => own.Probabilities.Select(Probability).Prepend(Csv.Text(own.Label ?? "")));
        Write(data, ["label", .. model.Labels], rows, output);
        return predictions.Count(own => own.Label is null);
    }

    public static int Write(Regressor model, SeriesSet data, TextWriter output)
    {
        var numbers = model.Predict(data);
        Write(data, [model.TargetName], numbers.Select(number => new[] { Csv.Number(number) }), output);
        return numbers.Count(double.IsNaN);
    }

    public static int Write(Simulator model, SeriesSet data, int? warmUp, TextWriter output)
    {
        var runs = data.Select(series => model.Predict(series, warmUp)).ToList();
        output.WriteLine(string.Join(',', ["series", "time", .. model.OutputNames.Select(Csv.Text)]));
        foreach (var (i, outputs) in runs.Index())
        {
            for (int t = 0; t < data[i].Length; t++)
            {
                output.WriteLine(
                    string.Join(',', [Name(data, i), Csv.Number(data[i].Times[t]), .. outputs.Select(own => Csv.Number(own[t]))])
                );
            }
        }

        return runs.Count(outputs => double.IsNaN(outputs[0][^1]));
    }

    /// <summary>The solver works in float32, so further digits would be noise.</summary>
    public static string Probability(double value) => Csv.Number(Math.Round(value, 8));

    public static string Name(SeriesSet data, int index) => Csv.Text(data[index].Name ?? $"{index}");

    private static void Write(SeriesSet data, string[] header, IEnumerable<IEnumerable<string>> rows, TextWriter output)
    {
        bool cut = data.Any(series => series.Facts.Stretch is not null);
        output.WriteLine(string.Join(',', [cut ? "series,start,end" : "series", .. header.Select(Csv.Text)]));
        foreach (var (i, cells) in rows.Index())
        {
            string[] window = cut ? [Csv.Number(data[i].Times[0]), Csv.Number(data[i].Times[^1])] : [];
            output.WriteLine(string.Join(',', [Name(data, i), .. window, .. cells]));
        }
    }
}
