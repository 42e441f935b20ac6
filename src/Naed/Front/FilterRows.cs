using Naed.Data;

namespace Naed.Front;

/// <summary>The filtered outputs of each sample with their deviations, the states, and the score of the innovation.</summary>
internal sealed class FilterRows(Simulator model, PredictionOptions options, TextWriter output) : SampleRows(model, output)
{
    private readonly StreamingFilter stream = model.OpenStream();

    // A forecast is compared with what will be measured, so it also has the deviation of that.
    private readonly IReadOnlyList<double> noise = options.Horizon is null ? [] : model.OutputNoise;

    protected override IEnumerable<string> Header
    {
        get
        {
            var names = model.OutputNames;
            string Apart(string name) => names.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"filter_{name}" : name;
            string[] added =
            [
                .. names.Select(name => $"{name}_sd"), .. names.Take(noise.Count).Select(name => $"{name}_measured_sd"),
                .. model.Equations.States, "score",
            ];
            return ["time", .. names.Concat(added.Select(Apart)).Select(Csv.Text)];
        }
    }

    // Only a header tells the outputs from the inputs.
    protected override bool CanStream =>
        options is { Smooth: false, Horizon: null } && ChannelChoice.AreNamed(model.ChannelNames);

    protected override IReadOnlyList<string> Outputs => model.OutputNames;

    protected override void WriteWhole(Series series)
    {
        var own = options.Smooth ? model.Smooth(series) : options.Horizon is { } ahead ? model.Forecast(series, ahead)
            : model.Filter(series);
        for (int t = 0; t < series.Length; t++)
        {
            IEnumerable<double> At(IReadOnlyList<IReadOnlyList<double>> rows) => rows.Select(row => row[t]);
            Write(series.Times[t], [.. At(own.Outputs), .. At(own.Deviations), .. At(own.Deviations).Zip(noise, double.Hypot),
                .. At(own.States), own.Scores[t]]);
        }
    }

    protected override void Push(FedSample sample)
    {
        int inputs = model.ChannelNames.Count;
        double score = stream.Push(sample.Time, sample.Values.AsSpan(0, inputs), sample.Values.AsSpan(inputs));
        Write(sample.Time, [.. stream.Outputs, .. stream.Deviations, .. stream.States, score]);
    }

    protected override void End() => stream.Reset();

    private void Write(double time, double[] numbers) => Row(time, numbers.Select(Csv.Number));
}
