using Naed.Data;

namespace Naed.Front;

/// <summary>Predictions as CSV.</summary>
internal sealed class PredictionWriter(TrainedModel model, TextWriter output, PredictionOptions options)
{
    /// <summary>The solver works in float32, so further digits would be noise.</summary>
    public static string Probability(double value) => Csv.Number(Math.Round(value, 8));

    public static string Name(SeriesSet data, int index) => Csv.Text(data[index].Name ?? $"{index}");

    public void Write(string path, CancellationToken cancellation)
    {
        var task = model.Fitted.Task;
        Check(task);

        var reading = options.Reading with { ForPrediction = true };
        SampleRows? rows = model switch
        {
            Segmenter segmenter => new LabelRows(segmenter, options.Spans, output),
            Detector detector => new AlarmRows(detector, options, output),
            Simulator simulator when options.UsesOutputs => new FilterRows(simulator, options, output),
            _ => null,
        };
        if (rows is not null)
        {
            if (path != "-" || !rows.TryStream(ref reading, Warn, cancellation))
                rows.Write(Read(path, reading));
            return;
        }

        var data = Read(path, reading);
        int blownUp = model switch
        {
            Classifier classifier => Write(classifier, data),
            Regressor regressor => Write(regressor, data),
            _ => Write((Simulator)model, data),
        };
        if (blownUp > 0)
        {
            Warn($"The solution blew up for {blownUp} series; " +
                (task.HasNumbers() ? "their cells are empty." : "they have no label and equal probabilities."));
        }
    }

    private void Check(TaskKind task)
    {
        (bool Given, bool Fits, string Option, string For)[] some =
        [
            (options.WarmUp is not null, model is Simulator, "PredictionOptions.WarmUp", "a simulation"),
            (options.Filter, model is Simulator, "PredictionOptions.Filter", "a simulation"),
            (options.Smooth, model is Simulator, "PredictionOptions.Smooth", "a simulation"),
            (options.Horizon is not null, model is Simulator, "PredictionOptions.Horizon", "a simulation"),
            (options.Centred, model is Detector, "PredictionOptions.Centred", "a detector"),
        ];
        foreach (var (_, _, option, kind) in some.Where(own => own.Given && !own.Fits))
            throw new InputException($"{option} is for {kind}, and the model gives {task.Describe()}. Leave it out.");
        if (options.Spans && model is not (Segmenter or Detector))
        {
            throw new InputException(
                $"PredictionOptions.Spans merges samples, and the model gives {task.Describe()}. Train with " +
                "ReadOptions.EachSample.");
        }

        if (options.Horizon is { } horizon && Simulator.Checked(horizon) > 0 && options.Smooth)
        {
            throw new InputException(
                "PredictionOptions.Smooth uses later outputs, which PredictionOptions.Horizon may not. Leave one out.");
        }
        if (options.UsesOutputs && options.WarmUp is not null)
            throw new InputException("A filter finds the state as it goes, and needs no PredictionOptions.WarmUp. Leave it out.");
    }

    private void Warn(string message) => options.Warn?.Invoke(message);

    private SeriesSet Read(string path, ReadOptions reading)
    {
        var read = model.Read(path, reading);
        var data = model.Fitted.Aligned(read);
        foreach (string warning in read.ReadingWarnings.Concat(model.Doubts(data)))
            Warn(warning);
        if (options.UsesOutputs && !model.CanEvaluate(data))
        {
            Warn($"{data.Source}: has no measured {Basics.Wording.List(model.Fitted.Objective.ScoreNames)}, so the filter " +
                $"only runs on from its prior.");
        }
        return data;
    }

    // Each of these gives the number of series for which the solution blew up.
    private int Write(Classifier classifier, SeriesSet data)
    {
        var predictions = classifier.Predict(data);
        var rows = predictions.Select(own => own.Probabilities.Select(Probability).Prepend(Csv.Text(own.Label ?? "")));
        Write(data, ["label", .. classifier.Labels], rows);
        return predictions.Count(own => own.Label is null);
    }

    private int Write(Regressor regressor, SeriesSet data)
    {
        var numbers = regressor.Predict(data);
        Write(data, [regressor.TargetName], numbers.Select(number => new[] { Csv.Number(number) }));
        return numbers.Count(double.IsNaN);
    }

    private int Write(Simulator simulator, SeriesSet data)
    {
        var runs = data.Select(series => simulator.Predict(series, options.WarmUp)).ToList();
        output.WriteLine(string.Join(',', ["series", "time", .. simulator.OutputNames.Select(Csv.Text)]));
        foreach (var (i, outputs) in runs.Index())
        {
            for (int t = 0; t < data[i].Length; t++)
            {
                var numbers = outputs.Select(own => Csv.Number(own[t]));
                output.WriteLine(string.Join(',', [Name(data, i), Csv.Number(data[i].Times[t]), .. numbers]));
            }
        }

        return runs.Count(outputs => double.IsNaN(outputs[0][^1]));
    }

    private void Write(SeriesSet data, string[] header, IEnumerable<IEnumerable<string>> rows)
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
