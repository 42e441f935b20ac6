using Naed.Experiments;

namespace Naed.Tests;

public class CommittedResultsTests
{
    private static readonly string Folder = Path.Combine(Archive.Repository, "experiments");

    public static TheoryData<string> Configs =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(Path.GetFileNameWithoutExtension).Where(name => name != "quick")];

    [Theory]
    [MemberData(nameof(Configs))]
    public void The_tables_are_those_of_the_configs_and_the_records(string name)
    {
        // Some configs expect the recordings beside them.
        using var beside = new TempFolder();
        string text = File.ReadAllText(Path.Combine(Folder, $"{name}.yaml"));
        text = text.Contains("train: recordings/") ? text.Replace(": recordings/", $": {Archive.Recording("")}/") : text;
        var config = Experiment.Load(beside.Write($"{name}.yaml", text)).Config;
        string results = Path.Combine(Folder, "results", name);
        var sweep = new Sweep(
            config,
            results,
            new() { DataFolder = config.Data[0].Source is ArchiveSource ? Archive.Folder : null });
        var tables = new ExperimentResults(
            config,
            [.. sweep.Trials.Select(trial => (trial, sweep.RecordOf(trial)))],
            sweep.Problems);
        Assert.Equal(0, tables.Unfinished);
        Assert.StartsWith(tables.ToString(), File.ReadAllText(Path.Combine(results, "results.md")));
        Assert.Equal(
            sweep.Trials.Count(trial => sweep.RecordOf(trial) is not null),
            Directory.GetFiles(Path.Combine(results, "records")).Length);
    }
}
