using System.Text;
using System.Text.Json.Nodes;

namespace Naed.Tests;

public sealed class TaskCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public TaskCommandTests()
    {
        Recordings.Duffing(300).Write(folder["run.csv"]);
        Recordings.Levels(40).Write(folder["levels.ts"]);
        Recordings.Regimes(600).Write(folder["regimes.csv"]);
    }

    [Theory]
    [InlineData("run.csv --target-column y --warm-up 10 --model poly:2,3", "rmse", 0.01, 0.04, "series,time,y")]
    [InlineData("levels.ts --model wide:20", "rmse", 0, 0.004, "series,target")]
    [InlineData("regimes.csv --each-sample --model bank:9", "accuracy", 0.8, 1, "series,time,label,")]
    public void Train_validates_and_the_model_remembers_its_task(
        string line, string figure, double low, double high, string header)
    {
        string data = folder[line.Split(' ')[0]];
        var trained = Run($"train {line} --out m.json --json").Json;
        Assert.InRange((double)trained[$"validation_{figure}"], low, high);
        Assert.Contains("held out", (string)trained["validation_split"]);
        Assert.InRange(
            (double)trained[$"validation_{figure}"],
            (double)trained["validation_interval"][0],
            (double)trained["validation_interval"][1]);
        Assert.Equal(
            (double)trained[$"train_{figure}"], (double)Tool.Run("evaluate", folder["m.json"], data, "--json").Json[figure]);
        Assert.StartsWith(header, Tool.Run("predict", folder["m.json"], data).Output);
        Assert.Contains("dh1/dt", Tool.Run("explain", folder["m.json"], "--data", data, "--equations").Output);
    }

    [Theory]
    [InlineData("train run.csv --target-column y --model wide", "cannot give a number for each sample")]
    [InlineData("train run.csv --target-column y --model bank", "cannot give a number for each sample")]
    [InlineData("train run.csv --target-column z", "has no column 'z'")]
    [InlineData("train run.csv --target-column y --channels u,y", "cannot be an input too")]
    [InlineData("train run.csv --target-column y --each-sample", "Leave one out")]
    [InlineData("train run.csv --target-column y --max-parameters 5", "--sparsity")]
    [InlineData("train run.csv --target-column y --test levels.ts", "has a number for each series")]
    [InlineData("train levels.ts --warm-up 5", "A warm-up is for a number at each sample")]
    [InlineData("train regimes.csv --each-sample --model minirocket", "cannot give a label for each sample")]
    [InlineData("train regimes.csv --each-sample --window 10", "does not go with --window")]
    public void The_wrong_kind_of_target_or_model_is_refused(string line, string cause) => Run(line).Refused(cause);

    [Fact]
    public void A_planned_input_needs_no_target_column()
    {
        Recordings.Model(TaskKind.Simulation, "poly:2,3").Save(folder["m.json"]);
        folder.Write("plan.csv", "time,u\n" + string.Concat(Enumerable.Range(0, 600).Select(t => $"{t}e-1,1.5\n")));

        // y + y^3 / 2 = 1.5 has the solution 1.
        Assert.Matches(@"\n0,59\.9,(1\.00|0\.99)\d*\s*$", Run("predict m.json plan.csv").Output);
        Run("evaluate m.json plan.csv").Refused("has no target");
        Run("predict m.json plan.csv --spans").Refused("--each-sample");
    }

    [Theory]
    [InlineData("")]
    [InlineData("--spans")]
    public void A_stream_gives_the_rows_of_a_file(string option)
    {
        Recordings.Model(TaskKind.Segmentation, "bank:10").Save(folder["m.json"]);
        var series = Recordings.Regimes(200, seed: 2)[0];
        string Rows(Func<string, string, string, string> row) => string.Concat(Enumerable.Range(0, series.Length)
            .Select(t => row(Csv.Number(series.Times[t]), Csv.Number(series[t, 0]), Csv.Number(series[t, 1])) + "\n"));
        string[] options = option == "" ? [] : [option];
        string Piped(string text) =>
            Tool.Piped(Encoding.UTF8.GetBytes(text), ["predict", folder["m.json"], "-", .. options]).Output;
        static string Rounded(string csv) => System.Text.RegularExpressions.Regex.Replace(csv, @"(,[-0-9.E]+){3}(?=\r?\n)", "");

        string table = "time,ax,ay\n" + Rows((t, x, y) => $"{t},{x},{y}");
        string expected = Rounded(Tool.Run(["predict", folder["m.json"], folder.Write("new.csv", table), .. options]).Output);
        Assert.Equal(expected, Rounded(Piped(table)));
        Assert.Equal(expected, Rounded(Piped(Rows((t, x, y) => $"{t}\t{x}\t{y}"))));
        Assert.Equal(
            expected,
            Rounded(Piped("Booting\n# v2\nay;note;ax;time\n" + Rows((t, x, y) => $"{y};\"a;b\";{x};{t}".Replace('.', ',')))));
        Tool.Piped("a,b,c,d,e\n1,2,3,4,5\n"u8.ToArray(), "predict", folder["m.json"], "-").Refused("the model takes ax, ay");
    }

    [Fact]
    public async Task A_pipe_gets_each_answer_before_it_sends_the_next_row()
    {
        Recordings.Model(TaskKind.Segmentation, "bank:10").Save(folder["m.json"]);
        using var process = Shell.Start([.. Shell.Naed, "predict", folder["m.json"], "-"]);
        async Task<string> Answer() => await process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1));
        await process.StandardInput.WriteLineAsync("time,ax,ay\n0,1,1");
        Assert.StartsWith("series,time,label", await Answer());
        for (int t = 0; t < 3; t++)
        {
            Assert.StartsWith($"0,{t},", await Answer());
            await process.StandardInput.WriteLineAsync($"{t + 1},0,1");
        }

        process.StandardInput.Close();
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, process.ExitCode);
    }

    [Fact]
    public void An_experiment_compares_errors_and_a_grid_chooses_the_least()
    {
        folder.Write("e.yaml", """
            defaults: {steps: 30, starts: 1}
            data:
              - {name: run, train: run.csv, test: run.csv, target_column: y, published: {paper: {rmse: 0.5}},
                 models: [{name: equation, warm_up: 10, grid: {model: ["poly:1,1", "poly:2,3"]}}]}
              - {train: regimes.csv, test: regimes.csv, each_sample: true}
            models: ["rnn:1,3"]
            """);
        _ = Run("run e.yaml --out results.d").Output;
        string tables = File.ReadAllText(folder["results.d/results.md"]);
        Assert.Matches(@"\| equation +\| +0\.0[12]\d+ .*model poly:2,3", tables);
        Assert.All(["test RMSE", "delay", "beats the best published entry"], words => Assert.Contains(words, tables));
        Assert.All(Directory.GetFiles(folder["results.d/records"]), file =>
            Assert.Equal(2, (int)JsonNode.Parse(File.ReadAllText(file))["version"]));
        Assert.Contains("0 of 4 trials to run", Run("run e.yaml --out results.d").Error);
    }

    [Fact(Explicit = true)]
    public void Silverbox_is_simulated_within_two_fifths_of_a_millivolt()
    {
        var data = SeriesSet.Read(Archive.Recording("Silverbox/train.csv"), new() { TargetColumns = ["y"] });
        var model = Simulator.Train(data, new() { Model = "poly:2,3", WarmUp = 50 });
        Assert.All(["multisine", "arrow"], test =>
            Assert.InRange(model.Evaluate(model.Read(Archive.Recording($"Silverbox/test-{test}.csv"))).Model.Rmse, 0, 0.0004));
    }

    public void Dispose() => folder.Dispose();

    private Tool Run(string line) => Tool.Run([.. line.Split(' ').Select(word => Path.HasExtension(word) ? folder[word] : word)]);
}
