using System.IO.Hashing;
using System.Text;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>Runs a sweep's unfinished trials as job arrays. The records in the shared folder are the only state.</summary>
/// <param name="sweep">The trials.</param>
/// <param name="options">What each task asks for.</param>
/// <param name="command">The words that run this config on a node, up to the options.</param>
internal sealed class SlurmSweep(Sweep sweep, SlurmOptions options, IReadOnlyList<string> command)
{
    // A busy controller times out now and then.
    private const int FailedPolls = 5;

    private readonly string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(sweep.Folder));

    // The name ties jobs to the folder, so that a second run finds those of the first.
    private string JobName => $"naed-{Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(folder)))}";

    public void Run(CancellationToken cancellation)
    {
        if (SlurmClient.Tasks(JobName).Length > 0)
        {
            sweep.Log("tasks of an earlier run are still in the queue; waiting for them first");
            Wait(cancellation);
        }

        string? previous = null;
        foreach (string script in WriteScripts(SlurmClient.ArrayLimit()))
        {
            // Slurm limits each array by itself, so under a limit they run one after another.
            previous = SlurmClient.Submit(script, options.Concurrency is null ? null : previous);
            sweep.Log($"submitted job {previous} as {JobName}; logs are in {Path.GetDirectoryName(script)}");
        }

        Wait(cancellation);
    }

    /// <summary>One script for each array, with one task for each unfinished trial.</summary>
    public IReadOnlyList<string> WriteScripts(int arrayLimit)
    {
        var pending = sweep.Unfinished(sweep.Trials).ToHashSet(ReferenceEqualityComparer.Instance);
        sweep.Log($"{pending.Count} of {Wording.Count(sweep.Trials.Count, "trial")} to run");
        string scripts = AtomicFile.CreateFolder(Path.Combine(folder, "slurm"));
        foreach (string stale in Directory.GetFiles(scripts, "naed-array-*.sh"))
            File.Delete(stale);
        List<string> paths = [];
        foreach (
            int[] shards in sweep.Trials.Index().Where(t => pending.Contains(t.Item)).Select(t => t.Index + 1).Chunk(arrayLimit))
        {
            paths.Add(Path.Combine(scripts, $"naed-array-{paths.Count + 1}.sh"));
            AtomicFile.WriteText(paths[^1], Script(shards));
        }

        return paths;
    }

    private string Script(int[] shards)
    {
        int threads = sweep.Options.Threads ?? 1;
        (string Name, string? Value)[] requests =
        [
            ("job-name", JobName),
            ("array", $"0-{shards.Length - 1}{(options.Concurrency is { } limit ? $"%{limit}" : "")}"),
            ("cpus-per-task", $"{threads}"),
            ("gpus", sweep.Trials.Any(trial => trial.Settings.Options.Device != "cpu") ? "1" : null),
            ("partition", options.Partition),
            ("time", options.Time),
            ("mem", options.Memory),
            ("output", "%A_%a.log"),
            ("open-mode", "append"),
        ];
        string data = Path.GetFullPath(sweep.Options.DataFolder ?? ArchiveCache.DefaultFolder);
        string[] words =
        [
            .. command,
            "--out",
            folder,
            .. Directory.Exists(data) ? ["--data", data] : Array.Empty<string>(),
            "--threads",
            $"{threads}",
        ];
        return $$"""
            #!/bin/bash
            {{string.Join('\n', requests.Where(r => r.Value is not null).Select(r => $"#SBATCH --{r.Name}={r.Value}"))}}
            #SBATCH --requeue
            set -eu
            shards=({{string.Join(' ', shards)}})
            exec {{string.Join(' ', words.Select(Escape.Shell))}} \
              --shard "${shards[$SLURM_ARRAY_TASK_ID]}/{{sweep.Trials.Count}}"

            """;
    }

    // Polls quickly at first, and then more gently.
    private void Wait(CancellationToken cancellation)
    {
        string reported = "";
        for (int poll = 0, failures = 0; ; poll++)
        {
            try
            {
                string[] tasks = SlurmClient.Tasks(JobName);
                if (tasks.Length == 0)
                    return;
                int waiting = tasks.Count(state => state == "PENDING");
                string progress =
                    $"{sweep.Unfinished(sweep.Trials).Count} trials left: {tasks.Length - waiting} running, {waiting} waiting";
                if (progress != reported)
                    sweep.Log(reported = progress);
                failures = 0;
            }
            catch (InputException error) when (++failures < FailedPolls)
            {
                sweep.Log($"warning: {error.Message}");
            }

            if (!cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(30, 0.5 + (poll / 20.0)))))
                continue;
            sweep.Log($"The jobs go on. Run this again to wait for them, or end them with: scancel --name {JobName}");
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
