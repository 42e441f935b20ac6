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

    [Fact(Explicit = true)]
    public async Task A_cluster_gives_the_local_metrics_after_a_cancelled_and_a_requeued_task()
    {
        NeedsCluster();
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

    [Fact(Explicit = true)]
    public async Task A_sweep_outlasts_a_full_cluster_a_restart_a_hold_and_an_edit()
    {
        NeedsCluster();
        string config = folder.Write("c.yaml", Config.Replace("[0, 1, 2]", "[0, 1, 2, 3, 4, 5, 6]").Replace("10000", "50"));
        string[] options = ["--slurm", "--max-queued", "12", "--sbatch", "--comment=it's \"#1\" $x", "--sbatch=--hold"];
        string[] command = [.. Shell.Naed, "run", config, "--out", folder["out"], .. options];
        string[] filtered = ["env", "SQUEUE_STATES=COMPLETED", "SQUEUE_PARTITION=none", "bash", "-c", "\"$@\" 2>log", "-"];
        string log = folder.Write("log", "");
        var run = Task.Run(() => Shell.Run([.. filtered, .. command], folder: folder.Root));
        string[] Queue(string format) => Shell.Run(["squeue", "-h", "-r", "-o", format]).Out.Split('\n')[..^1];
        Shell.Until(() => run.IsCompleted || File.ReadAllText(log).Contains("for the reason 'JobHeld"));
        Assert.Equal("it's \"#1\" $x", Queue("%k")[0]);
        File.WriteAllText(config, Config.Replace("poly:2,1", "poly:3,1"));
        _ = Shell.Run(["bash", Path.Combine(Archive.Repository, ".ci", "slurm"), "restart"]).Output;

        // The cluster holds ten jobs, so the fourteen tasks cannot all be there.
        Shell.Until(() =>
        {
            Array.ForEach([.. Queue("%F").Distinct()], job => Shell.Run(["scontrol", "release", job]));
            return run.Wait(1000);
        });
        Assert.Contains("poly:2,1", (await run).Output);
        Assert.Matches("(?s)when there is room.*Waiting for the controller", File.ReadAllText(log));
        Assert.Equal(14, RunTests.Metrics(folder["out"]).Count(name => !name.Contains("poly-3")));
    }

    [Fact]
    public void A_written_script_runs_its_trial_whatever_the_paths()
    {
        string bash = Shell.Need("bash");
        string script = Tool.Run([.. Command, "--no-submit", "--time", "1:00:00", "--concurrency", "2"]).Output.Split('\n')[0];
        Assert.Matches("(?s)#SBATCH --array=0-[0-9]%2\n.*#SBATCH --time=1:00:00\n", File.ReadAllText(script));
        folder.Write("a config; true.yaml", "edited since");
        _ = Shell.Run(["env", "SLURM_ARRAY_TASK_ID=3", bash, script], folder: folder.Root).Output;
        Assert.StartsWith("oscillator_bank-2_0_", Assert.Single(RunTests.Metrics(Results)));
        Assert.False(File.Exists(folder["run"]));
    }

    [Fact]
    public void Settings_that_could_break_out_of_the_script_are_refused()
    {
        Tool.Run([.. Command, "--partition", "a\nreboot"]).Refused("must be a name");
        Tool.Run([.. Command, "--memory", "4 GB"]).Refused("such as 4G");
        Tool.Run([.. Command, "--sbatch=--qos=a\nreboot"]).Refused("not understood");
        Tool.Run([.. Command, "--sbatch=-J other"]).Refused("Leave it out");
        Tool.Run([.. Command, "--max-queued", "0"]).Refused("at least 1");
        Tool.Run([.. Command[..^1], "--time", "5"]).Refused("needs --slurm");
    }

    [Theory]
    [InlineData("--account=lab", "--account=lab")]
    [InlineData("qos short", "--qos=short")]
    [InlineData("-A lab", "-A lab")]
    [InlineData("--exclusive", "--exclusive")]
    [InlineData("--constraint=a&b c", "--constraint=\"a&b c\"")]
    public void A_further_option_reaches_the_script(string option, string line) => Assert.Contains(
        $"\n#SBATCH {line}\n",
        File.ReadAllText(Tool.Run([.. Command, "--no-submit", "--sbatch", option]).Output.Split('\n')[0]));

    // Only the private cluster that .ci/slurm starts, whose arrays hold four tasks; never a real one.
    private static void NeedsCluster() =>
        Shell.Needs(Environment.GetEnvironmentVariable("NAED_TEST_SLURM") == "1", "No test cluster: .ci/run starts one.");
}
