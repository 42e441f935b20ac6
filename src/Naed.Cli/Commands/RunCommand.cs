using System.CommandLine;
using System.Runtime.InteropServices;
using Naed.Experiments;
using static Naed.Cli.Flags;

namespace Naed.Cli;

internal sealed class RunCommand(Terminal terminal)
{
    private readonly Argument<string> config = new("CONFIG")
    {
        Description = "A YAML file that names data, models, grids and seeds.",
    };
    private readonly Option<string?> data = Flag<string?>(
        "--data",
        "DIR",
        "The folder of the archive sets. [default: the download cache]");
    private readonly Option<string?> output = Flag<string?>(
        "--out",
        "DIR",
        "For records and tables. [default: results/NAME beside CONFIG]");
    private readonly Option<int?> jobs = Flag<int?>("--jobs", "N", "Trials that run at once. [default: one for each core]");
    private readonly Option<int?> threads = Flag<int?>(
        "--threads",
        "N",
        "Threads of each trial. [default: the cores, shared out; 1 on Slurm]");
    private readonly Option<string?> shard = Flag<string?>(
        "--shard",
        "I/N",
        "Run only every Nth trial from the Ith, and write no tables.");
    private readonly Option<bool> slurm = Switch(
        "--slurm",
        "Submit the unfinished trials as Slurm job arrays, and wait for them.");
    private readonly Option<bool> noSubmit = Switch(
        "--no-submit",
        "With --slurm: only write the scripts, and print their paths.");
    private readonly Option<string?> partition = Flag<string?>("--partition", "NAME", "With --slurm: the partition.");
    private readonly Option<string?> time = Flag<string?>(
        "--time",
        "TIME",
        "With --slurm: the time for each task, such as 30 or 2:00:00.");
    private readonly Option<string?> memory = Flag<string?>(
        "--memory",
        "SIZE",
        "With --slurm: the memory for each task, such as 4G.");
    private readonly Option<int?> concurrency = Flag<int?>(
        "--concurrency",
        "N",
        "With --slurm: the most tasks that run at once.");

    private readonly Option<int?> maxQueued = Flag<int?>(
        "--max-queued", "N", "With --slurm: the most tasks in the queue at once. [default: 500]");

    private readonly Option<string[]> further = Flag<string[]>(
        "--sbatch", "OPTION", "With --slurm: any further option of sbatch, such as --account=lab. May be repeated.");

    private readonly Option<bool> refresh = Switch("--refresh", "Run the trials again whose records are of an earlier Naed.");
    private readonly Option<bool> pack = Switch("--pack", "At the end, move the records into one file, records.jsonl.");

    // For a task on a cluster, which runs a copy of the config.
    private readonly Option<string?> pathsFrom = new("--paths-from") { Hidden = true };

    public static Command Create(Terminal terminal) => new RunCommand(terminal).Build();

    private Command Build()
    {
        var command = new Command("run", "Run or resume an experiment, and write its tables.")
        {
            config, data, output, jobs, threads, shard, slurm, noSubmit, partition, time, memory, concurrency, maxQueued, further,
            refresh, pack, pathsFrom,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var cluster = ReadCluster(parsed);
        string? part = parsed.GetValue(shard);
        if (parsed.GetValue(pack) && (part is not null || parsed.GetValue(noSubmit)))
            throw new InputException("--pack is for the run that writes the tables. Leave it out here.");
        string path = parsed.GetRequiredValue(config);
        var experiment = Experiment.Load(path, parsed.GetValue(pathsFrom));
        string folder = OutputFolder(
            parsed.GetValue(output)
                ?? Path.Combine(Path.GetDirectoryName(path)!, "results", Path.GetFileNameWithoutExtension(path)));
        var options = new ExperimentOptions
        {
            DataFolder = parsed.GetValue(data),
            Jobs = parsed.GetValue(jobs) ?? Math.Max(1, Environment.ProcessorCount / Math.Max(1, parsed.GetValue(threads) ?? 1)),
            Threads = parsed.GetValue(threads),
            Log = new Spelling.Writer(terminal.Error),
            Refresh = parsed.GetValue(refresh),
            Pack = parsed.GetValue(pack),
            Slurm = cluster,
        };
        if (part is not null)
        {
            bool succeeded = experiment.RunShard(folder, part, options, terminal.Interrupt);
            terminal.Error.WriteLine("When every shard is done, run this without --shard for the tables.");
            return succeeded ? App.Success : App.Failure;
        }

        if (!parsed.GetValue(noSubmit))
            return Report(experiment.Run(folder, options, terminal.Interrupt), folder);
        foreach (string script in experiment.WriteSlurmScripts(folder, options))
            terminal.Out.WriteLine(script);
        return App.Success;
    }

    private int Report(ExperimentResults results, string folder)
    {
        terminal.Out.Write(results);
        terminal.Error.WriteLine($"Records and tables are in {folder}.");
        if (results.Unfinished == 0)
            return App.Success;
        terminal.Warn(results.Failures);
        terminal.Error.WriteLine(
            $"error: {results.Unfinished} trial{(results.Unfinished == 1 ? "" : "s")} failed or did not finish. Run this again " +
            "to retry.");
        return App.Failure;
    }

    private SlurmOptions? ReadCluster(ParseResult parsed)
    {
        bool wanted = parsed.GetValue(slurm);
        Option[] others = wanted ? [shard, jobs] : [noSubmit, partition, time, memory, concurrency, maxQueued, further];
        if (others.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new InputException(
                wanted ? $"{stray.Name} does not go with --slurm. Leave one out." : $"{stray.Name} needs --slurm. Add it.");
        }

        return !wanted ? null : new()
        {
            Partition = parsed.GetValue(partition),
            Time = parsed.GetValue(time),
            Memory = parsed.GetValue(memory),
            Concurrency = parsed.GetValue(concurrency),
            MaxQueued = parsed.GetValue(maxQueued),
            Further = parsed.GetValue(further) ?? [],
            Tool = ThisTool(),
        };
    }

    // The dotnet host lies three folders above the runtime.
    private static string[] ThisTool() =>
        [
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")),
            typeof(App).Assembly.Location,
        ];
}
