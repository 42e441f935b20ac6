using Naed.Experiments;

namespace Naed.Tests;

public class CommittedResultsTests
{
    private static readonly string Folder = Path.Combine(Archive.Repository, "experiments");

    public static TheoryData<string> Configs =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(Path.GetFileNameWithoutExtension).Where(name => name != "quick")];

    [Theory(Explicit = true)]
    [MemberData(nameof(Configs))]
    public void The_tables_are_those_of_the_configs_and_the_records(string name)
    {
        var (config, sweep) = Committed(name);
        var records = sweep.Trials.Select(trial => (Trial: trial, Record: sweep.RecordOf(trial))).ToArray();
        var tables = new ExperimentResults(config, records, sweep.Problems);
        Assert.Equal(0, tables.Unfinished);
        Assert.DoesNotContain(records, own => own.Record is { Recipe: null });
        Assert.StartsWith(tables.ToString(), File.ReadAllText(Path.Combine(sweep.Folder, "results.md")));
        Assert.Equal(
            records.Count(own => own.Record is not null), File.ReadLines(Path.Combine(sweep.Folder, "records.jsonl")).Count());
    }

    // The key covers the defaults; this covers the code. If it fails, raise the plan's Revision and run the tables again.
    [Theory(Explicit = true)]
    [InlineData("ucr43", "SwedishLeaf", "bank")]
    [InlineData("ucr43", "MedicalImages", "wide")]
    [InlineData("ucr43", "MoteStrain", "ensemble")]
    [InlineData("ucr43", "MedicalImages", "minirocket")]
    [InlineData("lotka-volterra", "lotka-volterra", "poly:2,1")]
    [InlineData("regression", "Tecator", "bank")]
    [InlineData("simulation", "Silverbox arrow", "poly:2,3")]
    public void A_committed_row_comes_out_again_within_its_noise(string name, string data, string model)
    {
        var sweep = Committed(name).Sweep;
        var trials = sweep.Trials.Where(trial => trial.Data.Name == data && trial.Model.Name == model).ToList();
        var then = trials.ConvertAll(trial => sweep.RecordOf(trial).Metrics);
        var loaded = new DataShelf(sweep.Options.DataFolder, _ => { }).Load(trials[0]);
        var now = trials[0].Run(loaded, Environment.ProcessorCount, default).Metrics;

        // Another processor rounds differently, which is as good as another seed.
        foreach (
            var figure in new Func<TrialMetrics, double>[] { own => own.Test, own => own.TestLogLoss ?? 0, own => own.Parameters }
        )
        {
            double slack = (2 * (then.Max(figure) - then.Min(figure))) + (0.005 * then.Average(figure));
            Assert.InRange(figure(now), then.Min(figure) - slack, then.Max(figure) + slack);
        }
    }

    private static (Config Config, Sweep Sweep) Committed(string name)
    {
        // Some configs expect the recordings beside them.
        string text = File.ReadAllText(Path.Combine(Folder, $"{name}.yaml"));
        text = text.Contains("train: recordings/") ? text.Replace(": recordings/", $": {Archive.Recording("")}/") : text;
        var config = Experiment.Parse(text).Config;
        var options = new ExperimentOptions { DataFolder = config.Data[0].Source is ArchiveSource ? Archive.Folder : null };
        return (config, new(config, Path.Combine(Folder, "results", name), options));
    }
}
