using System.Text.Json.Nodes;
using Naed.Experiments;

namespace Naed.Tests;

public sealed class RunTests : IDisposable
{
    private const string Small = """
        seeds: [0, 1]
        defaults: {steps: 20, starts: 1}
        data: {generate: oscillator, train_size: 40, test_size: 40, samples: 11}
        models:
          - poly:2,1
          - {model: "bank:2", learning_rate: 0.1}

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Each record's name and its metrics, without the times.</summary>
    internal static string[] Metrics(string results) =>
        [
            .. Directory
                .GetFiles(Path.Combine(results, "records"), "*.json")
                .Order()
                .Select(path =>
                    Path.GetFileName(path)
                    + string.Join(
                        ' ',
                        JsonNode
                            .Parse(File.ReadAllText(path))["metrics"]
                            .AsObject()
                            .Where(metric => !metric.Key.EndsWith("seconds", StringComparison.Ordinal)))),
        ];

    [Fact]
    public void The_quick_config_gives_every_kind_of_table()
    {
        string tables = Tool.Run(
            "run",
            Path.Combine(Archive.Repository, "experiments", "quick.yaml"),
            "--out",
            folder["out"]).Output;
        Assert.All(["Mean ranks over 2 data sets", "p (Holm)", "learning\\_rate 0.", "ncde:4,8,1"], text =>
            Assert.Contains(text, tables));
        Assert.Equal(
            ["accuracy.svg", "ranks.csv", "ranks.svg", "results.csv", "results.md", "results.tex", "tests.csv"],
            Directory.GetFiles(folder["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Equal(32, Metrics(folder["out"]).Length);
    }

    [Fact]
    public void Only_what_changed_or_is_damaged_runs_again()
    {
        Assert.StartsWith("4 of 4", Run(Small).Error);
        Assert.StartsWith("0 of 4", Run(Small.Replace("0.1}", "1e-1, name: renamed}")).Error);
        Assert.StartsWith("2 of 4", Run(Small.Replace("0.1}", "0.2}")).Error);
        Assert.StartsWith("2 of 6", Run(Small.Replace("[0, 1]", "[0, 1, 2]")).Error);
        string record = Directory.GetFiles(folder["results/c/records"], "*poly*_0_*").Single(), text = File.ReadAllText(record);
        File.WriteAllText(record, text[..50]);
        Assert.Matches("(?s)damaged.*1 of 4", Run(Small).Error);
        File.WriteAllText(record, text.Replace("\"version\": 2", "\"version\": 99"));
        Run(Small).Refused("Upgrade Naed");
        Assert.StartsWith("4 of 4", Run(Small.Replace("samples: 11", "samples: 12")).Error);
    }

    [Fact(Explicit = true)]
    public void A_killed_run_resumes_without_redoing_or_losing_a_trial()
    {
        string yaml = Small.Replace("steps: 20", "steps: 3000"), records = folder["results/c/records"];
        using (var process = Shell.Start([.. Shell.Naed, "run", folder.Write("c.yaml", yaml), "--jobs", "1"]))
        {
            Shell.Until(() => Directory.Exists(records) && Directory.GetFiles(records, "*.json").Length > 0);
            process.Kill();
            process.WaitForExit();
        }

        var finished = Directory.GetFiles(records, "*.json").ToDictionary(path => path, File.ReadAllText);
        Assert.StartsWith($"{4 - finished.Count} of 4", Run(yaml).Error);
        Assert.All(finished, record => Assert.Equal(record.Value, File.ReadAllText(record.Key)));
        Run(yaml, "--out", folder["whole"]);
        Assert.Equal(Metrics(folder["whole"]), Metrics(folder["results/c"]));
    }

    [Fact]
    public void Packed_records_resume_and_take_more()
    {
        string tables = Run(Small, "--pack").Output, pack = folder["results/c/records.jsonl"];
        Assert.False(Directory.Exists(folder["results/c/records"]));
        var again = Run(Small);
        Assert.Equal((tables, "0 of 4"), (again.Output, again.Error[..6]));

        File.WriteAllLines(pack, File.ReadAllLines(pack).Select((line, i) => i == 0 ? line[..99] : line));
        Assert.Matches("(?s)line 1: is damaged.*3 of 6", Run(Small.Replace("[0, 1]", "[0, 1, 2]"), "--pack").Error);
        Assert.Equal(7, File.ReadAllLines(pack).Length);
        Assert.Contains("0 of 4", Run(Small).Error);
    }

    [Fact]
    public void A_changed_default_changes_the_key_of_the_models_that_use_it()
    {
        static bool Differs(string spec, Func<TrainingOptions, TrainingOptions> change) =>
            new TrainingOptions { Model = spec } is var options
            && EffectiveRecipe.Of(options, TaskKind.Classification)
                != EffectiveRecipe.Of(change(options), TaskKind.Classification);
        string[] specs = ["bank", "wide", "ensemble", "poly:2,1", "lstm:1,5"];
        Assert.Equal(
            ["bank", "ensemble"], specs.Where(spec => Differs(spec, o => o with { Design = new() { FeatureNoise = 0.4 } })));
        Assert.Equal(
            ["wide", "ensemble"], specs.Where(spec => Differs(spec, o => o with { WideDesign = new() { Blind = 0.5 } })));
        Assert.DoesNotContain(specs, spec => Differs(spec, o => o with { Seed = 3, Threads = 7 }));
    }

    [Fact]
    public void Shards_cover_the_trials_once()
    {
        Assert.Equal(
            ["2 of 2", "1 of 1", "1 of 1"],
            Enumerable.Range(1, 3).Select(i => Run(Small, "--shard", $"{i}/3").Error[..6]));
        Assert.StartsWith("0 of 4", Run(Small).Error);
        Run(Small, "--shard", "0/3").Refused("from 1 to N");
    }

    [Fact]
    public void A_failed_trial_and_a_missing_set_are_reported_and_the_rest_go_on()
    {
        Toy.Waves().Write(folder["a.csv"]);
        var run = Run("""
            data: [Absent, {name: "=A|<b>_", train: a.csv, test: a.csv}]
            models: [{model: "bank:2", steps: 30}, {model: "poly:2,1", hold: h7:h1}]
            """, "--data", folder.Root);
        Assert.Equal(1, run.ExitCode);
        Assert.Matches("(?s)Absent: the data is missing.*no equation 'h7'.*1 trial failed", run.Error);
        Assert.Matches(@"(?s)Absent\\_TEST were not found.*## =A\\\|\\<b\\>\\_.*bank:2 +\| 1.0000.*1 of 1 failed", run.Out);
        Assert.Contains("\n'=A|<b>_,bank:2,1,1,", File.ReadAllText(folder["results/c/results.csv"]));
        Assert.Contains(@"=A\textbar{}\textless{}b\textgreater{}\_", File.ReadAllText(folder["results/c/results.tex"]));
    }

    [Fact]
    public void A_trial_that_its_time_limit_cut_short_is_marked() =>
        Assert.Contains(
            "cut short by the time limit of 0.2 s",
            Run(Small.Replace("steps: 20", "steps: 2000000000, time_limit: 0.2").Replace("[0, 1]", "0")).Output);

    private Tool Run(string yaml, params string[] options) => Tool.Run(["run", folder.Write("c.yaml", yaml), .. options]);
}
