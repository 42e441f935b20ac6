using System.Globalization;
using System.IO.Compression;

namespace Naed.Tests;

/// <summary>Builds the exported library's own sketch for an Uno, and talks to it under simavr.</summary>
public sealed class ArduinoTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory(Explicit = true)]
    [InlineData("bank", 0)]
    [InlineData("fourier:2,1", 0)]
    [InlineData("bank", 7)]
    public void A_pruned_classifier_gives_the_labels_of_predict(string spec, int decades)
    {
        // Amplitudes over many decades make a model that scales each series by itself.
        SeriesSet Data(int count, int seed) =>
            Toy.Waves(count, channels: decades > 0 ? 1 : 2, classes: 3, seed: seed)
                .Map((i, _, value) => value * Math.Pow(10, i % Math.Max(1, decades)));
        var model = Classifier.Train(Data(48, 0), Toy.Quick(spec) with { Pruning = new() { MaxParameters = 600 } });
        Assert.Equal(decades > 0, model.Fitted.Preprocessing.PerSeries);
        var (answers, expected) = (Talk(model, Lines(Data(9, 1))), model.Predict(Data(9, 1)));
        Assert.Equal(expected.Select(own => own.Label), answers.Select(own => own[0]));
        Close.Within(1e-3, expected.Select(own => own.Probabilities.Max()), answers.Select(own => Number(own[1])));
    }

    [Fact(Explicit = true)]
    public void Windows_are_answered_as_they_end_and_a_bad_line_is_named()
    {
        string Rows(bool labels) =>
            string.Concat(Enumerable.Range(0, 200).Select(t => $"{t % (t < 100 ? 3 : 7)}{(labels ? $",{t < 100}" : "")}\n"));
        var data = SeriesSet.Read(folder.Write("train.csv", $"x,label\n{Rows(true)}"), new() { Window = "20" });
        var model = Classifier.Train(data, Toy.Quick("bank:3"));
        var answers = Talk(model, $"low\n1,2\n{Rows(false)}");
        Assert.Equal(["bad input", "bad input", .. model.Predict(data).Select(own => own.Label)], answers.Select(own => own[0]));
    }

    [Fact(Explicit = true)]
    public void A_stream_of_labels_agrees_at_each_sample()
    {
        // The sketch takes samples to come at the usual interval.
        var (model, uneven) = (Recordings.Model(TaskKind.Segmentation, "bank:9"), Recordings.Regimes(120, seed: 1)[0]);
        double interval = model.Fitted.Preprocessing.Step / model.Fitted.Preprocessing.TimeScale;
        var data =
            new SeriesSet([new([.. Enumerable.Range(0, 120).Select(t => t * interval)], uneven.Values.ToArray(), 2, null)]);
        var largest = model.Answers(data).Chunk(3).Select(own => own.Max());
        Close.Within(1e-3, largest, Talk(model, Lines(data)).Select(own => Number(own[^1])));
    }

    [Fact(Explicit = true)]
    public void A_simulation_agrees_at_each_sample()
    {
        var (model, data) = (Recordings.Model(TaskKind.Simulation, "curves:2,1"), Recordings.Duffing(120, seed: 1));
        var inputs = new SeriesSet([new Series(data[0].Times.ToArray(), data[0].Values.ToArray(), 1, null)]);
        Close.Within(1e-3, model.Answers(inputs), Talk(model, Lines(inputs)).Select(own => Number(own[0])));
    }

    [Fact(Explicit = true)]
    public void A_detector_gives_the_scores_and_alarms_of_predict()
    {
        var model = Detector.Train(Machines.Normal("cycle", 3000, 0), new() { Pruning = new() { MaxParameters = 1500 } });
        var data = Machines.Normal("cycle", 400, 1).Changed((t, _, value) => t == 300 ? 9 : t == 200 ? double.NaN : value);
        var answers = Talk(model, Lines(data));
        Close.Within(0.02, model.Predict(data[0]), answers.Select(own => Number(own[1])));
        Assert.Equal("alarm", answers[300][0]);
    }

    [Theory]
    [InlineData("bank:6", "math", "system header")]
    [InlineData("bank:6", "../up", "cannot start a name")]
    [InlineData("minirocket", "m", "is a baseline")]
    public void A_refusal_leaves_no_file(string spec, string name, string message)
    {
        Toy.Model(spec).Save(folder["m.json"]);
        Tool.Run("export", folder["m.json"], "--format", "arduino", "--name", name, "--out", folder["m.zip"]).Refused(message);
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact(Explicit = true)]
    public void Constants_beyond_the_reach_of_an_AVR_stop_the_compiler()
    {
        Toy.Model("wide:30").ExportForDevice("m", folder["m.c"]);
        var run = Shell.Run([Shell.Need("avr-gcc"), "-mmcu=atmega2560", "-std=gnu99", "-c", "m.c"], folder: folder.Root);
        Assert.Contains("Prune the model", run.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Lines(SeriesSet data) => string.Concat(data.Select(series =>
    {
        var cells = series.Values.ToArray().Select(x => x.ToString("G9", CultureInfo.InvariantCulture));
        return string.Concat(cells.Chunk(series.Channels).Select(row => $"{string.Join(',', row)}\n")) + "\n";
    }));

    private string[][] Talk(TrainedModel model, string lines)
    {
        model.Save(folder["m.json"]);
        _ = Tool.Run("export", folder["m.json"], "--format", "arduino", "--name", "wand", "--out", folder["m.zip"]).Output;
        ZipFile.ExtractToDirectory(folder["m.zip"], folder["libraries"]);
        Directory.CreateDirectory(folder["build"]);

        // Debian's core uses DECIMAL_DIG in C++, where its compiler does not define it.
        string sizes = Call(
            "arduino-builder",
            "-hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin -libraries libraries " +
            "-fqbn arduino:avr:uno -warnings all -prefs=compiler.cpp.extra_flags=-DDECIMAL_DIG=9 " +
            "-prefs=compiler.c.extra_flags=-Werror " +
            $"-build-path {folder["build"]} libraries/wand/examples/wand_serial/wand_serial.ino");
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "uno", "serial.c"), folder["serial.c"]);
        Call("cc", "serial.c -lsimavr -o serial");
        string said = Shell.Run([folder["serial"], folder["build/wand_serial.ino.elf"]], lines).Output;
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{sizes}cycles {said[(said.LastIndexOf("end ", StringComparison.Ordinal) + 4)..]}");
        string[] answers = said[said.IndexOf("begin\n", StringComparison.Ordinal)..].Replace("> ", "")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return [.. answers[1..^1].Select(line => line.Split(','))];
    }

    private string Call(string program, string words) =>
        Shell.Run([Shell.Need(program), .. words.Split(' ')], "", folder.Root).Output;
}
