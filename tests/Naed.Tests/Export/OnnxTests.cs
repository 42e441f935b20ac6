using System.Globalization;
using System.Text.Json;
using Microsoft.ML.OnnxRuntime;

namespace Naed.Tests;

/// <summary>Runs exported models in ONNX Runtime.</summary>
public sealed class OnnxTests : IDisposable
{
    private const string Checker = "import onnx; onnx.checker.check_model(onnx.load('m.onnx'), full_check=True)";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("poly:1,1")]
    [InlineData("poly:2,1")]
    [InlineData("poly:3,2")]
    [InlineData("fourier:2,2")]
    [InlineData("bank:6")]
    [InlineData("bank")]
    [InlineData("wide:20")]
    [InlineData("ensemble")]
    [InlineData("pruned")]
    [InlineData("per series")]
    [InlineData("numbers poly:2,1")]
    [InlineData("numbers bank")]
    [InlineData("numbers wide:20")]
    public void It_passes_the_checker_and_agrees_with_predict_for_any_batch_length_gaps_and_padding(string kind)
    {
        var model = Trained(kind);
        Assert.Equal(kind == "per series", model.Fitted.Preprocessing.PerSeries);
        using var session = Open(model);
        _ = Shell.Run([Shell.PythonWith("onnx"), "-c", Checker], folder: folder.Root).Output;
        var rng = new Rng(1);
        foreach (var (batch, length) in new[] { (1, 1), (3, 2), (9, 30), (2, 45) })
        {
            // The later series have gaps; one ends after a sample, and one lacks its last channel.
            int channels = model.ChannelNames.Count;
            bool IsGap(int s, int j) => j > 0 && (s == 2 || (s > 3 && rng.Below(4) == 0) || (s == 5 && j % channels == 1));
            float[][] rows =
            [
                .. Toy.Waves(batch, length, channels, seed: length).Select((own, s) =>
                    own.Values.ToArray().Select((value, j) => IsGap(s, j) ? float.NaN : (float)value).ToArray()),
            ];
            rows[^1].AsSpan(0, length > 2 ? 2 * channels : 0).Fill(float.NaN);
            Close.Within(1e-3, model.Answers(AsSeries(rows, session)), Score(session, rows));
        }
    }

    [Theory(Explicit = true)]
    [InlineData("Computers", "bank")]
    [InlineData("BasicMotions", "wide")]
    [InlineData("GunPoint", "fourier:2,2")]
    [InlineData("FloodModeling1", "bank")]
    public void It_agrees_on_real_data(string name, string spec)
    {
        var model = TrainedModel.Train(SeriesSet.Read(Archive.File(name, "TRAIN")), new() { Model = spec });
        using var session = Open(model);
        float[][] rows =
            [.. model.Read(Archive.File(name, "TEST")).Select(own => own.Values.ToArray().Select(x => (float)x).ToArray())];
        Close.Within(1e-3, model.Answers(AsSeries(rows, session)), Score(session, rows));
    }

    [Fact]
    public void A_long_series_on_a_large_offset_keeps_its_digits()
    {
        var model = Classifier.Train(Toy.Waves().Map((_, _, value) => 1e5 + value), Toy.Quick("bank"));
        var (own, doubtful) = (model.Fitted, model.Fitted.Bank.Times(0.05f));
        model = new(new(own.Spec, own.Objective, own.Preprocessing, doubtful, own.Summary, own.Reading));
        using var session = Open(model);
        float[][] rows = [[.. Enumerable.Range(0, 10_000).Select(t => (float)(1e5 + 0.5 + Math.Sin(t / 4.0)))]];
        Assert.InRange(Score(session, rows)[0], 0.02, 0.98);
        Close.Within(1e-3, model.Answers(AsSeries(rows, session)), Score(session, rows));
    }

    [Fact]
    public void What_predict_refuses_gives_NaN_and_a_blow_up_equal_probabilities()
    {
        using var session = Open(Toy.ByHand(Terms.Polynomial(1, 2), [0, 0, 1], [1], [1, 0]));
        float[][] rows =
            [.. new[] { float.NaN, float.PositiveInfinity, 900, 0.001f }.Select(x => Enumerable.Repeat(x, 99).ToArray())];
        double[] answers = Score(session, rows);
        Assert.Equal([double.NaN, double.NaN, double.NaN, double.NaN, 0.5, 0.5], answers[..6]);
        Assert.InRange(answers[6], 0.5001, 0.6);
    }

    [Fact]
    public void The_metadata_and_the_signature_say_how_to_call_it()
    {
        var model = Toy.Model("bank:6");
        using var session = Open(model);
        var metadata = session.ModelMetadata.CustomMetadataMap;
        Assert.Equal(model.Labels, JsonSerializer.Deserialize<string[]>(metadata["labels"]));
        Assert.Equal(model.ChannelNames, JsonSerializer.Deserialize<string[]>(metadata["channels"]));
        Assert.Equal([-1, -1, 2], session.InputMetadata["values"].Dimensions);
        Assert.Equal([-1, 3], session.OutputMetadata["probabilities"].Dimensions);
        using var numbers = Open(Trained("numbers poly:2,1"));
        Assert.Equal([-1, 1], numbers.OutputMetadata["numbers"].Dimensions);
    }

    [Theory]
    [InlineData("minirocket", "is a baseline")]
    [InlineData("Segmentation", "answers at each sample")]
    [InlineData("Simulation", "answers at each sample")]
    [InlineData("detector", "answers at each sample")]
    public void Another_model_is_refused_with_the_reason(string kind, string reason)
    {
        var model = kind == "detector" ? Machines.Pump
            : Enum.TryParse(kind, out TaskKind task) ? Recordings.Model(task, task == TaskKind.Simulation ? "poly:2,1" : "bank:9")
            : Toy.Model(kind);
        model.Save(folder["m.json"]);
        Tool.Run("export", folder["m.json"], "--format", "onnx", "--out", folder["m.onnx"]).Refused(reason);
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact(Explicit = true)]
    public void The_example_scores_it_through_ML_NET()
    {
        var (model, series) = (Classifier.Train(Toy.Waves(channels: 2), Toy.Quick("bank")), Toy.Waves(2, 33, 2, seed: 4)[1]);
        model.Export(ExportFormat.Onnx, folder["m.onnx"]);
        string rows =
            string.Concat(series.Values.ToArray().Chunk(2).Select(row => $"{string.Join(',', row.Select(Csv.Number))}\n"));
        string project = Path.Combine(Archive.Repository, "examples", "ScoreOnnx");
        string[] lines = Shell.Run(["dotnet", "run", "--project", project, "--", folder["m.onnx"], folder.Write("x.csv", rows)])
            .Output.TrimEnd().Split('\n')[^2..];
        Assert.Equal(model.Labels, lines.Select(line => line.Split(',')[0]));
        Close.Within(
            1e-3, model.Predict(series).Probabilities,
                lines.Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)));
    }

    private static TrainedModel Trained(string kind) => kind.Split(' ') switch
    {
        ["numbers", var spec] => Recordings.Model(TaskKind.Regression, spec),
        ["pruned"] =>
            Classifier.Train(Toy.Awkward(12), Toy.Quick("bank") with { Steps = 20, Pruning = new() { MaxParameters = 500 } }),
        ["per", _] => Classifier.Train(
            Toy.Awkward().Map((i, _, value) => value * Math.Pow(10, i % 7)),
                Toy.Quick("bank") with { Derivatives = 2, SubSteps = 2 }),
        _ => Toy.Model(kind),
    };

    private static SeriesSet AsSeries(float[][] rows, InferenceSession session)
    {
        double interval = double.Parse(session.ModelMetadata.CustomMetadataMap["interval"], CultureInfo.InvariantCulture);
        int channels = session.InputMetadata["values"].Dimensions[2];
        return new(rows.Select(row => Series.FromChannels(
            [.. Enumerable.Range(0, channels).Select(c => row.Chunk(channels).Select(sample => (double)sample[c]).ToArray())],
            times: [.. Enumerable.Range(0, row.Length / channels).Select(t => t * interval)])));
    }

    private static double[] Score(InferenceSession session, float[][] rows)
    {
        int channels = session.InputMetadata["values"].Dimensions[2];
        using var values = OrtValue.CreateTensorValueFromMemory<float>(
            [.. rows.SelectMany(row => row)], [rows.Length, rows[0].Length / channels, channels]);
        using var options = new RunOptions();
        using var results = session.Run(options, ["values"], [values], session.OutputNames);
        return [.. results[0].GetTensorDataAsSpan<float>().ToArray().Select(x => (double)x)];
    }

    private InferenceSession Open(TrainedModel model)
    {
        model.Save(folder["m.json"]);
        _ = Tool.Run("export", folder["m.json"], "--format", "onnx", "--out", folder["m.onnx"]).Output;
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        return new(File.ReadAllBytes(folder["m.onnx"]), options);
    }
}
