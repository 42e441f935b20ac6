using System.Globalization;
using System.Text.Json.Nodes;
using Naed.Plots;

namespace Naed.Tests;

/// <summary>What every model of numbers, or of each sample's label, promises.</summary>
public class TaskContractTests
{
    public static TheoryData<string, string> Models => [.. Equations, .. Others];

    public static TheoryData<string, string> Equations => new()
    {
        { "Regression", "bank:6" }, { "Regression", "wide:20" }, { "Regression", "poly:2,1" },
        { "Simulation", "poly:2,3" },
        { "Simulation", "fourier:2,1" },
        { "Simulation", "curves:2,1" },
        { "Segmentation", "bank:10" }, { "Segmentation", "bank" }, { "Regression", "bank" },
    };

    private static TheoryData<string, string> Others => new()
    {
        { "Regression", "ensemble" }, { "Regression", "minirocket" }, { "Regression", "lstm:1,4" },
        { "Simulation", "lstm:1,8" }, { "Segmentation", "rnn:1,12" },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void It_learns_and_is_the_same_after_saving(string task, string spec)
    {
        var (model, test) = Of(task, spec);
        var figures = model.Evaluate(test).Figures.ToDictionary();
        Assert.InRange(
            figures.GetValueOrDefault("r_squared", figures.GetValueOrDefault("accuracy")),
            model.HasEquations || model is Simulator ? 0.85 : 0.6,
            1);

        using var folder = new TempFolder();
        model.Save(folder["first.json"]);
        var loaded = TrainedModel.Of(ModelFile.Load(folder["first.json"], null));
        Close.Within(0, model.Answers(test), loaded.Answers(test));
        Assert.Equal(File.ReadAllText(folder["first.json"]), ModelFile.ToJson(loaded.Fitted));
        Assert.Contains(
            $"{model.GetType().Name}.Load", Assert.Throws<InputException>(() => Classifier.Load(folder["first.json"])).Message);
    }

    [Theory]
    [InlineData("Regression", "bank:6")]
    [InlineData("Simulation", "poly:2,2")]
    [InlineData("Segmentation", "bank:10")]
    public void Neither_the_threads_nor_the_units_matter(string task, string spec)
    {
        var data = Recordings.For(Enum.Parse<TaskKind>(task));
        var rescaled = data.With(data.Select(series => series
            .WithTimes([.. series.Times.ToArray().Select(t => t / 1024)])
            .WithValues([.. series.Values.ToArray().Select(value => value * Math.Pow(2, 40))], series.Channels)));
        double[] With(SeriesSet own, int threads) =>
            TrainedModel.Train(own, Recordings.Quick(spec) with { Steps = 20, Threads = threads }).Answers(own);
        double[] serial = With(data, 1);
        Close.Within(0, serial, With(data, 5));
        Close.Within(1e-4, serial, With(rescaled, 2));
    }

    [Theory]
    [MemberData(nameof(Equations))]
    public void The_exported_programs_print_what_predict_does(string task, string spec)
    {
        var (model, test) = Of(task, spec);
        ExportsAgree(model, test);
    }

    internal static void ExportsAgree(TrainedModel model, SeriesSet test)
    {
        using var folder = new TempFolder();
        test = test.With(test.Take(5).Select(series => series.Length > 200 ? series.Piece(0, 200) : series));
        model.Save(folder["model.json"]);
        model.Export(ExportFormat.C, folder["model.c"]);
        model.Export(ExportFormat.Python, folder["model.py"]);
        using var rows = new StringWriter();
        LongWriter.Write(test, rows, whole: false);
        model.ExportForDevice("own", folder["device.c"]);
        void Compile(string name, params string[] flags) =>
            _ = Shell.Run([.. Shell.StrictC, .. flags, folder[$"{name}.c"], "-lm", "-o", folder[name]]).Output;
        Compile("model");
        Compile("device", "-Wdouble-promotion", "-DOWN_MAIN");

        string expected = Tool.Run("predict", folder["model.json"], folder.Write("rows.csv", $"{rows}")).Output;
        int count = model.Fitted.Objective.ScoreNames.Count;
        double[] Numbers(string csv) =>
            [
                .. csv.TrimEnd()
                    .Split('\n')
                    .Skip(1)
                    .SelectMany(line => line.Split(',').TakeLast(count))
                    .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            ];
        Close.Within(1e-7, model.Answers(test), Numbers(expected));
        foreach (string[] program in (string[][])
                [
                    [folder["model"]],
                    [folder["device"]],
                    [Shell.Need("python3"), folder["model.py"]],
                ])
        {
            string printed = Shell.Run(program, $"{rows}").Output;
            Assert.Equal(expected.Split('\n')[0].TrimEnd(), printed.Split('\n')[0]);
            // Single precision has four decimals for a number near 1000.
            Close.Within(
                model is Regressor && program[0] != folder["device"] ? 1e-5 : 2e-4, Numbers(expected), Numbers(printed));
        }
    }

    [Theory]
    [InlineData("Regression", "bank:6", "against what was measured")]
    [InlineData("Simulation", "poly:2,3", "The residuals of the whole run")]
    [InlineData("Segmentation", "bank:10", "through time")]
    public void It_has_a_report_and_tables(string task, string spec, string figure)
    {
        using var folder = new TempFolder();
        var (model, test) = Of(task, spec);
        model.ToReport(test).Save(folder["report.html"]);
        Assert.Contains(figure, File.ReadAllText(folder["report.html"]));
        Assert.DoesNotContain("<script", File.ReadAllText(folder["report.html"]));
        Assert.Contains(
            $"dynamics,1,h2,h1,{Csv.Number(model.Equations["h2", "h1"])}\n", Exporter.Text(model.Fitted, ExportFormat.Csv));
        Assert.Contains(@"\frac{dh_{2}}{dt}", model.Equations.ToLatex());
    }

    [Theory]
    [InlineData("Simulation", "poly:2,3")]
    [InlineData("Segmentation", "bank:10")]
    public void A_file_without_one_of_its_parts_is_refused_or_works(string task, string spec)
    {
        var (model, test) = Of(task, spec);
        var document = JsonNode.Parse(ModelFile.ToJson(model.Fitted)).AsObject();
        int refused = 0;
        foreach (var (part, key) in ((string[])["task", model is Simulator ? "system" : "equations", "preprocessing"])
            .SelectMany(part =>
                document[part].AsObject().Select(own => (part, own.Key))))
        {
            var damaged = document.DeepClone();
            damaged[part].AsObject().Remove(key);
            var error = Record.Exception(() =>
                TrainedModel
                    .Of(ModelFile.Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(damaged.ToJsonString())), null))
                    .Answers(test));
            Assert.True(error is null or InputException, $"{key}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 20, 40);
    }

    [Theory]
    [InlineData("Classification", "wide:2")]
    [InlineData("Regression", "wide:2")]
    [InlineData("Simulation", "poly:1,1")]
    [InlineData("Segmentation", "bank:2")]
    public void A_series_that_was_read_with_names_is_matched_by_them(string task, string spec)
    {
        var waves = new SeriesSet(Toy.Waves(8, 60, channels: 3), ["a", "b", "c"]);
        var data = task switch
        {
            "Classification" => waves,
            "Regression" => waves.WithTargets([.. waves.Select(series => series[0, 0])]),
            "Simulation" => waves.WithOutputs("c"),
            _ => new(waves.Select(series => series.WithLabels([.. Enumerable.Repeat(series.Label, series.Length)]))),
        };
        var model = TrainedModel.Train(data, new() { Model = spec, Steps = 5, Starts = 1 });
        using var folder = new TempFolder();
        double[] With(params int[] order)
        {
            var rows =
                Enumerable.Range(0, 60).Select(t => $"{t},{string.Join(',', order.Select(c => Csv.Number(waves[1][t, c])))}\n");
            var series =
                model.Read(
                    folder.Write("new.csv", $"time,{string.Join(',', order.Select(c => "abc"[c]))}\n{string.Concat(rows)}"))[0];
            return model switch
            {
                Classifier own => [.. own.Predict(series).Probabilities, .. own.Probabilities(new([series]))],
                Regressor own => [own.Predict(series)],
                Simulator own => own.Predict(series)[0],
                _ => [.. ((Segmenter)model).Predict(series).SelectMany(answer => answer.Probabilities)],
            };
        }

        Close.Within(0, With(0, 1, 2), With(1, 2, 0));
    }

    private static (TrainedModel Model, SeriesSet Test) Of(string task, string spec) =>
        (Recordings.Model(Enum.Parse<TaskKind>(task), spec), Recordings.For(Enum.Parse<TaskKind>(task), seed: 1, spec));
}
