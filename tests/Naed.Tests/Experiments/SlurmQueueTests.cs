using System.Text.RegularExpressions;
using Naed.Experiments;

namespace Naed.Tests;

/// <summary>Against a simulated controller and clock, for what would take a real one hours.</summary>
public sealed class SlurmQueueTests : IDisposable
{
    private const string OverLimit =
        "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, " +
        "user's size and/or time limits)";

    private readonly TempFolder folder = new();
    private readonly StringWriter log = new();
    private readonly List<(int End, string Shard)> tasks = [];
    private int now, polls, mostQueued;

    private Func<int, string> Refusal { get; set; } = _ => null;

    private Func<bool> IsDown { get; set; } = () => false;

    private int Queued => tasks.Count(task => task.End > now);

    public void Dispose()
    {
        folder.Dispose();
        log.Dispose();
    }

    [Fact]
    public void The_queue_is_topped_up_and_never_overfull_and_is_asked_gently()
    {
        Run(maxQueued: 8);
        Assert.Equal(8, mostQueued);
        Assert.InRange(now, 30 * 600, 31 * 600);
        Assert.InRange(polls, 30, now / 45);
    }

    [Theory]
    [InlineData("sbatch: error: AssocMaxSubmitJobLimit " + OverLimit)]
    [InlineData(OverLimit)]
    [InlineData("sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying")]
    public void A_limit_on_the_number_of_jobs_is_found(string complaint)
    {
        Refusal = count => Queued + count > 5 ? complaint : null;
        Run();
        Assert.InRange(mostQueued, 3, 5);
    }

    [Theory]
    [InlineData("sbatch: error: QOSMaxWallDurationPerJobLimit " + OverLimit)]
    [InlineData(OverLimit)]
    [InlineData("sbatch: error: invalid partition specified: none")]
    public void A_refusal_that_will_not_pass_ends_the_run(string complaint)
    {
        Refusal = _ => complaint;
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Run()).Message);
        Assert.InRange(now, 0, 20);
    }

    [Fact]
    public void An_outage_of_ten_minutes_is_ridden_out_and_holds_are_told()
    {
        IsDown = () => now is > 100 and < 700;
        Run();
        Assert.Matches(@"(?s)29 waiting \(JobHeldUser 29\).*scontrol release.*Waiting for the controller", $"{log}");
    }

    [Fact]
    public void A_controller_that_stays_away_ends_the_wait()
    {
        IsDown = () => now > 100;
        Assert.Contains("run this again", Assert.Throws<InputException>(() => Run()).Message);
        Assert.InRange(now, 1800, 2100);
    }

    // One task runs at a time, for ten minutes.
    private SlurmAnswer Controller(string[] words, string _)
    {
        static SlurmAnswer Failure(string complaint) => new(complaint, SlurmClient.FaultOf(complaint));
        polls += words[0] == "squeue" ? 1 : 0;
        if (IsDown())
            return Failure("slurm_load_jobs error: Unable to contact slurm controller (connect failure)");
        if (words[0] != "sbatch")
        {
            return new(
                string.Concat(Enumerable.Range(0, Queued).Select(i => i == 0 ? "1|RUNNING|None\n" : "1|PENDING|JobHeldUser\n")));
        }

        string[] shards = Regex.Match(File.ReadAllText(words[^1]), @"shards=\((.*)\)").Groups[1].Value.Split(' ');
        if (Refusal(shards.Length) is { } complaint)
            return Failure(complaint);
        foreach (string shard in shards)
            tasks.Add((Math.Max(now, tasks.LastOrDefault().End) + 600, shard));
        mostQueued = Math.Max(mostQueued, Queued);
        return new("1\n");
    }

    private void Run(int? maxQueued = null)
    {
        var experiment = Experiment.Parse($"""
            seeds: [{string.Join(',', Enumerable.Range(0, 30))}]
            data: {"{generate: oscillator, seed: 0, train_size: 20, test_size: 20, samples: 5}"}
            models: bank
            """);
        var sweep = new Sweep(experiment.Config, folder.Root, new() { Log = log });
        var options = new SlurmOptions { MaxQueued = maxQueued };
        new SlurmSweep(sweep, new(sweep, experiment, options), options, new(Controller)) { Tick = () => now++ }.Run(default);
        Assert.Equal(Enumerable.Range(1, 30).Select(shard => $"{shard}"), tasks.Select(task => task.Shard));
        Assert.Equal(0, Queued);
    }
}
