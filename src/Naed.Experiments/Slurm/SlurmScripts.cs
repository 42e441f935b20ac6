using System.IO.Hashing;
using System.Text;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>
/// Job arrays with one task for each trial. They run a copy of the config, so a later edit does not reach them.
/// </summary>
internal sealed class SlurmScripts
{
    private readonly Sweep sweep;
    private readonly SlurmOptions options;
    private readonly string[] command;
    private readonly Dictionary<Trial, int> shards = new(ReferenceEqualityComparer.Instance);
    private int written;

    /// <param name="sweep">The trials.</param>
    /// <param name="experiment">Their config.</param>
    /// <param name="options">What each task asks for.</param>
    public SlurmScripts(Sweep sweep, Experiment experiment, SlurmOptions options)
    {
        (this.sweep, this.options) = (sweep, options);
        string results = Path.TrimEndingDirectorySeparator(Path.GetFullPath(sweep.Folder));
        (JobName, Folder) = ($"naed-{Digest(results)}", AtomicFile.CreateFolder(Path.Combine(results, "slurm")));
        Array.ForEach(Directory.GetFiles(Folder, "naed-array-*.sh"), File.Delete);
        foreach (var (index, trial) in sweep.Trials.Index())
            shards[trial] = index + 1;

        string frozen = Path.Combine(Folder, $"config-{Digest(experiment.Text)}.yaml");
        AtomicFile.WriteText(frozen, experiment.Text);
        string data = Path.GetFullPath(sweep.Options.DataFolder ?? ArchiveCache.DefaultFolder);
        command =
        [
            .. options.Tool, "run", frozen, "--paths-from", Path.GetFullPath(Path.Combine(experiment.Folder, ".")),
            "--out", results, "--threads", Threads,
            .. Directory.Exists(data) ? ["--data", data] : Array.Empty<string>(),
            .. sweep.Options.Refresh ? ["--refresh"] : Array.Empty<string>(),
        ];
    }

    /// <summary>Ties jobs to the folder of the results, so that a second run finds those of the first.</summary>
    public string JobName { get; }

    public string Folder { get; }

    private string Threads => Csv.Number(sweep.Options.Threads ?? 1);

    /// <summary>Returns the script's path.</summary>
    public string Write(IReadOnlyList<Trial> trials)
    {
        (string Name, string? Value)[] requests =
        [
            ("job-name", JobName),
            ("array", $"0-{trials.Count - 1}{(options.Concurrency is { } limit ? $"%{limit}" : "")}"),
            ("cpus-per-task", Threads),
            ("gpus", sweep.Trials.Any(trial => trial.Settings.Options.Device != "cpu") ? "1" : null),
            ("partition", options.Partition),
            ("time", options.Time),
            ("mem", options.Memory),
            ("output", "%A_%a.log"),
            ("open-mode", "append"),
        ];
        var lines = requests.Where(own => own.Value is not null).Select(own => $"--{own.Name}={own.Value}")
            .Append("--requeue")
            .Concat(options.Further.Select(SlurmOptions.Directive));
        string path = Path.Combine(Folder, $"naed-array-{++written}.sh");
        AtomicFile.WriteText(path, $$"""
            #!/bin/bash
            {{string.Join('\n', lines.Select(line => $"#SBATCH {line}"))}}
            set -eu
            shards=({{string.Join(' ', trials.Select(trial => shards[trial]))}})
            exec {{string.Join(' ', command.Select(Escape.Shell))}} \
              --shard "${shards[$SLURM_ARRAY_TASK_ID]}/{{sweep.Trials.Count}}"

            """);
        return path;
    }

    private static string Digest(string text) => Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(text)));
}
