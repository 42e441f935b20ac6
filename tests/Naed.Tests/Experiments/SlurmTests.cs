namespace Naed.Tests;

public sealed class SlurmTests : IDisposable
{
    private const string Config = """
        seeds: [0, 1, 2]
        defaults: {starts: 1}
        data: {generate: oscillator, train_size: 40, test_size: 40, samples: 11}
        models: [{model: "poly:2,1", steps: 10000}, {model: "bank:2", steps: 50}]
        """;

    private readonly TempFolder folder = new();

    private string Results => folder["it's $(touch run) 100%a \"out\""];

    private string[] Command => ["run", folder.Write("a config; true.yaml", Config), "--out", Results, "--slurm"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_cluster_gives_the_local_metrics_after_a_cancelled_and_a_requeued_task()
    {
        // Only on the private cluster that .ci/slurm starts, whose arrays hold four tasks; never on a real one.
        Shell.Needs(Environment.GetEnvironmentVariable("NAED_TEST_SLURM") == "1", "No test cluster: .ci/run starts one.");
        string[] command = [.. Command, "--partition", "main", "--time", "5", "--memory", "500M", "--concurrency", "1"];
        var first = Task.Run(() => Tool.Run(command));
        string Running(string index)
        {
            string task = "";
            Shell.Until(() =>
                first.IsCompleted
                || (task = Shell.Run(["squeue", "-h", "-t", "RUNNING", "-o", "%i"]).Output.Trim()).EndsWith(
                    index,
                    StringComparison.Ordinal));
            Assert.False(first.IsCompleted, "The run ended early.");
            return task;
        }

        _ = Shell.Run(["scancel", Running("_0")]).Output;
        string requeued = Running("_1");
        _ = Shell.Run(["scontrol", "requeue", requeued]).Output;
        Shell.Until(() => Shell.Run(["squeue", "-h", "-j", requeued, "-o", "%T"]).Out.Trim() == "PENDING");

        // Slurm would hold a requeued task back for two minutes.
        _ = Shell.Run(["scontrol", "update", $"JobId={requeued}", "StartTime=now"]).Output;
        var interrupted = await first;
        Assert.Equal(1, interrupted.ExitCode);
        Assert.Matches("(?s)6 of 6.*submitted.*submitted.*running.*poly:2,1, seed 0: did not finish", interrupted.Error);
        Assert.Equal(5, RunTests.Metrics(Results).Length);

        var resumed = Tool.Run(command);
        Assert.StartsWith("1 of 6", resumed.Error);
        Assert.Contains("poly:2,1", resumed.Output);
        _ = Tool.Run("run", command[1], "--out", folder["local"]).Output;
        Assert.Equal(RunTests.Metrics(folder["local"]), RunTests.Metrics(Results));
    }

    [Fact]
    public void A_written_script_runs_its_trial_whatever_the_paths()
    {
        string bash = Shell.Need("bash");
        string script = Tool.Run([.. Command, "--no-submit", "--time", "1:00:00", "--concurrency", "2"]).Output.Split('\n')[0];
        Assert.Matches("(?s)#SBATCH --array=0-[0-9]%2\n.*#SBATCH --time=1:00:00\n", File.ReadAllText(script));
        _ = Shell.Run(["env", "SLURM_ARRAY_TASK_ID=3", bash, script], folder: folder.Root).Output;
        Assert.StartsWith("oscillator_bank-2_0_", Assert.Single(RunTests.Metrics(Results)));
        Assert.False(File.Exists(folder["run"]));
    }

    [Fact]
    public void Settings_that_could_break_out_of_the_script_are_refused()
    {
        Tool.Run([.. Command, "--partition", "a\nreboot"]).Refused("must be a name");
        Tool.Run([.. Command, "--memory", "4 GB"]).Refused("such as 4G");
        Tool.Run([.. Command[..^1], "--time", "5"]).Refused("needs --slurm");
    }
}
