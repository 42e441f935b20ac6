using System.Globalization;
using System.Text;
using Naed.Experiments;
using static Naed.Tests.Machines;

namespace Naed.Tests;

/// <summary>A detector through the tool, its exports and a config.</summary>
public sealed class DetectorCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void From_a_healthy_recording_to_an_explained_alarm()
    {
        var (healthy, today, model) =
            (Table("healthy", Normal("pump", 3000, 0)[0]), Table("today", Faulty(AlarmKind.Stuck, 3, 1), true), folder["m.json"]);
        var trained = Tool.Run("train", healthy, "--anomaly", "--rate", "50", "--false-alarms", "0.02", "--test", today, "--out",
            model, "--json").Json;
        Assert.InRange((double)trained["validation_false_alarms"], (double)trained["validation_interval"][0],
            (double)trained["validation_interval"][1]);
        Assert.Equal((0.02, 1), ((double)trained["false_alarms"], (int)trained["test_events_found"]));

        string rows = Tool.Run("predict", model, today).Output, spans = Tool.Run("predict", model, today, "--spans").Output;
        Assert.StartsWith("series,time,score,alarm", rows);
        Assert.Equal(Numbers(rows, 2).Select(score => (float)score > (double)trained["threshold"] ? 1.0 : 0), Numbers(rows, 3));
        Assert.Contains(",hum,stuck,3,'hum' is stuck at one value for 3 s", spans);
        string[] Unnamed(string csv) => [.. csv.Split('\n').Select(row => row[(row.IndexOf(',') + 1)..])];
        Close.Within(1e-5, Numbers(rows, 2), Numbers(Tool.Piped(File.ReadAllBytes(today), "predict", model, "-").Output, 2));
        Assert.Equal(Unnamed(spans), Unnamed(Tool.Piped(File.ReadAllBytes(today), "predict", model, "-", "--spans").Output));
        Assert.Equal(
            Unnamed(Tool.Run("predict", model, today, "--centred").Output),
            Unnamed(Tool.Piped(File.ReadAllBytes(today), "predict", model, "-", "--centred").Output));

        Assert.Contains("finds 1 of 1 event", Tool.Run("evaluate", model, today, "--centred").Output);
        Assert.Contains("is stuck at one value", Tool.Run("explain", model, "--data", today, "--out", folder["r.html"]).Output);
        Assert.Contains("hum beside the nearest normal stretch", File.ReadAllText(folder["r.html"]));
        Assert.InRange((int)Tool.Run("train", healthy, "--extend", model, "--out", model, "--json").Json["parameters"],
            (int)trained["parameters"], 1e6);
    }

    [Fact]
    public void Only_the_samples_of_the_normal_label_are_learned()
    {
        string data = Table("mixed", Faulty(AlarmKind.Level, 0, 1), true);
        Assert.Contains("1,850 normal samples", Tool.Run("train", data, "--anomaly", "--normal", "good", "--keep-wild").Output);
        Assert.Contains("150 normal samples", Tool.Run("train", data, "--anomaly", "--normal", "bad").Output);
        Assert.Contains("'good' is taken for normal running. --normal settles it", Tool.Run("train", data, "--anomaly").Error);
        Assert.Contains("2,000 normal samples", Tool.Run("train", data, "--anomaly", "--no-labels", "--keep-wild").Output);
    }

    [Fact]
    public void A_column_that_marks_faults_is_not_learned_without_a_word()
    {
        string data = File.ReadAllText(Table("mixed", Faulty(AlarmKind.Level, 0, 1), true));
        data = data.Replace("label", "is_anomaly").Replace("good", "0").Replace("bad", "1");
        string said = Tool.Run("train", folder.Write("marked.csv", data), "--anomaly", "--keep-wild").Error;
        Assert.Contains("is_anomaly seems to mark faults", said);
    }

    [Fact]
    public void A_long_table_of_many_numbered_columns_is_one_recording()
    {
        var rng = new Rng(0);
        string Row(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 30).Select(cell)) + "\n";
        string table = Row(c => $"{c}")[..^1] + ",label\n" +
            string.Concat(Enumerable.Range(0, 300).Select(_ => Row(_ => Csv.Number(rng.Normal()))[..^1] + ",0\n"));
        Assert.Contains("300 normal samples", Tool.Run("train", folder.Write("many.csv", table), "--anomaly").Output);
    }

    [Theory]
    [InlineData("train DATA --false-alarms 0.1", "Give --anomaly too")]
    [InlineData("train DATA --anomaly --false-alarms 2", "share of false alarms is 2")]
    [InlineData("train DATA --anomaly --model lstm:1,5", "no choice of model")]
    [InlineData("train DATA --anomaly --steps 5", "no steps")]
    [InlineData("train DATA --anomaly --window 50", "Leave out --window")]
    [InlineData("train DATA --anomaly --folds 3", "Leave out --folds")]
    [InlineData("train DATA --anomaly --normal ok", "has no label 'ok'")]
    [InlineData("train DATA --anomaly --target-column flow", "whose --filter scores")]
    [InlineData("train DATA --anomaly --max-parameters 20", "needs at least")]
    [InlineData("train SHORT --anomaly", "at least 48 samples")]
    [InlineData("evaluate MODEL DATA", "has no labels")]
    [InlineData("evaluate MODEL DATA --horizon 3", "--horizon is for a simulation")]
    [InlineData("predict MODEL DATA --filter", "--filter is for a simulation")]
    [InlineData("export MODEL --format latex --out -", "c, arduino, python or safetensors")]
    public void What_cannot_be_done_gets_one_error(string command, string cause)
    {
        var data = Normal("pump", 200, 0);
        Detector.Train(data).Save(folder["m.json"]);
        var files = new Dictionary<string, string>
        {
            ["DATA"] = Table("d", data[0]),
            ["SHORT"] = Table("s", data[0].Piece(0, 30)),
            ["MODEL"] = folder["m.json"]
        };
        Tool.Run([.. command.Split(' ').Select(word => files.GetValueOrDefault(word, word))]).Refused(cause);
    }

    [Theory]
    [InlineData("python")]
    [InlineData("c")]
    [InlineData("device")]
    public void An_exported_program_gives_the_scores_of_predict(string kind)
    {
        var model = Detector.Train(Normal("gaps", 1600, 0), new() { Pruning = new() { MaxParameters = 4000 } });
        var holed = new SeriesSet([Faulty(AlarmKind.Stuck, 2, 1).Piece(700, 700)])
            .Changed((t, c, value) => t % 300 < 9 * c || t % 31 == c ? double.NaN : value)[0];
        var data =
            new SeriesSet(
                [holed.WithTimes([.. Enumerable.Range(0, 700).Select(t => t + (t > 100 ? 3.2 : 0) + (t > 200 ? 1e7 : 0))]),
                    Normal("pump", 100, 2)[0]]);
        using var rows = new StringWriter();
        data.WriteRows(rows);
        string source = folder[kind == "python" ? "m.py" : "m.c"];
        if (kind == "device")
            model.ExportForDevice("pump", source);
        else
            model.Export(kind == "c" ? ExportFormat.C : ExportFormat.Python, source);
        if (kind != "python")
            _ = Shell.Run([.. Shell.StrictC, "-O1", "-DPUMP_MAIN", source, "-lm", "-o", folder["m"]]).Output;
        string printed = Shell.Run(kind == "python" ? [Shell.Need("python3"), source] : [folder["m"]], $"{rows}").Output;
        Close.Within(2e-3, data.SelectMany(series => model.Predict(series)), Numbers(printed, 2));
        Assert.Equal(Numbers(printed, 2).Select(score => score > model.Threshold ? 1.0 : 0), Numbers(printed, 3));
        Assert.Contains(1, Numbers(printed, 3));
    }

    [Fact]
    public void A_config_runs_detectors_and_tables_their_events()
    {
        Table("healthy", Normal("pump", 1000, 0)[0]);
        Table("today", Faulty(AlarmKind.Level, 0, 1), true);
        string config = folder.Write("watch.yaml", """
            data: [{name: pump, train: healthy.csv, test: today.csv}]
            models: [{anomaly: true}, {name: small, anomaly: true, max_parameters: 1500, false_alarms: 0.05}]
            """);
        _ = Tool.Run("run", config, "--out", folder["results"]).Output;
        string table = File.ReadAllText(folder["results/results.md"]);
        Assert.All(["events found", "false alarms", "f1", "| detector", "| small"], text => Assert.Contains(text, table));
        Assert.DoesNotContain("failed", table);
        Assert.Throws<InputException>(
            () => Experiment.Parse("{data: oscillator, models: [{anomaly: true, grid: {false_alarms: [0.1, 0.2]}}]}"));
    }

    private static double[] Numbers(string csv, int column) =>
        [.. csv.TrimEnd().Split('\n').Skip(1).Select(row => double.Parse(row.Split(',')[column], CultureInfo.InvariantCulture))];

    private string Table(string name, Series series, bool labelled = false)
    {
        var text = new StringBuilder(string.Join(',', PumpChannels) + (labelled ? ",label\n" : "\n"));
        foreach (var (t, row) in series.Values.ToArray().Chunk(4).Index())
        {
            text.AppendJoin(',', row.Select(Csv.Number))
                .Append(!labelled ? "\n" : t is >= FaultStart and < FaultStart + FaultLength ? ",bad\n" : ",good\n");
        }
        return folder.Write($"{name}.csv", $"{text}");
    }
}
