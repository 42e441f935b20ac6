using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>A config's trials against a folder of records: what is done, and running the rest.</summary>
internal sealed class Sweep
{
    private readonly Config config;
    private readonly DataShelf shelf;
    private readonly RecordFolder records;
    private readonly HashSet<string> warnings = [];
    private readonly ConcurrentDictionary<Trial, TrialRecord> finished = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<(Settings, TaskKind), string> recipes = new();
    private readonly Lock gate = new();

    public Sweep(Config config, string folder, ExperimentOptions options)
    {
        ArgumentNullException.ThrowIfNull(folder);
        options.Slurm?.Validate();
        if (options.Jobs < 1 || options.Threads < 1)
            throw new InputException("The numbers of jobs and of threads must each be at least 1.");
        if (options.DataFolder is { } archive && !Directory.Exists(archive))
            throw new InputException($"{archive}: there is no such folder. Give the folder that holds the data sets.");
        (this.config, Folder, Options, Trials) = (config, folder, options, Trial.Of(config));
        shelf = new(options.DataFolder, Warn);
        records = new(AtomicFile.CreateFolder(folder), Warn);
    }

    public string Folder { get; }

    public ExperimentOptions Options { get; }

    public IReadOnlyList<Trial> Trials { get; }

    public IReadOnlyDictionary<string, DataProblem> Problems => shelf.Problems;

    /// <summary>That of the trial's record; null if its data cannot be used.</summary>
    public string? NameOf(Trial trial) =>
        shelf.Hash(trial) is { } hash ? RecordFolder.NameOf(trial, hash, RecipeOf(trial)) : null;

    /// <summary>A record with a result never changes, so it is read only once.</summary>
    public TrialRecord? RecordOf(Trial trial)
    {
        if (!finished.TryGetValue(trial, out var record) && NameOf(trial) is { } name)
        {
            record = records.Find(name)
                ?? (Options.Refresh ? null : records.Find(RecordFolder.NameOf(trial, shelf.Hash(trial)!, null)));
        }

        return record?.Metrics is null ? record : finished[trial] = record;
    }

    /// <summary>Those that have data but no result. A failed trial is tried again; twins under two names run once.</summary>
    public IReadOnlyList<Trial> Unfinished(IEnumerable<Trial> trials) =>
        [.. trials.Where(trial => shelf.Hash(trial) is not null && RecordOf(trial)?.Metrics is null).DistinctBy(NameOf)];

    /// <summary>Runs the unfinished ones among <paramref name="trials"/>.</summary>
    /// <returns>How many failed.</returns>
    public int Run(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        var pending = Unfinished(trials);
        Log($"{pending.Count} of {Wording.Count(trials.Count, "trial")} to run");
        int jobs = Math.Clamp(pending.Count, 1, Options.Jobs),
            threads = Options.Threads ?? Math.Max(1, Environment.ProcessorCount / Options.Jobs);
        int done = 0, failed = 0;
        void RunOne(Trial trial)
        {
            if (shelf.Load(trial) is not { } data)
                return;
            var record = trial.Run(data, threads, cancellation) with { Recipe = RecipeOf(trial) };
            records.Save(RecordFolder.NameOf(trial, data.Hash, record.Recipe), record);
            Interlocked.Add(ref failed, record.Metrics is null ? 1 : 0);
            string result = record.Metrics is { } m
                ? $"test {(m.IsError ? $"RMSE {Digits.Significant(m.Test)}" : $"accuracy {Digits.Fixed(m.Test)}")} in " +
                    $"{Digits.Fixed(m.FitSeconds, 1)} s"
                : $"failed: {record.Error}";
            Log($"[{Interlocked.Increment(ref done)}/{pending.Count}] {trial}: {result}");
        }

        try
        {
            var queue = Partitioner.Create(pending, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = jobs, CancellationToken = cancellation }, RunOne);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        return failed;
    }

    /// <summary>Reads the records, and writes the tables.</summary>
    public ExperimentResults Gather()
    {
        var results = new ExperimentResults(config, [.. Trials.Select(trial => (trial, RecordOf(trial)))], Problems)
        {
            Failures = [.. Unfinished(Trials).Select(trial => $"{trial}: {RecordOf(trial)?.Error ?? "did not finish."}")],
        };
        if (config.Data.All(data => Problems.ContainsKey(data.Name)))
        {
            throw new InputException(
                "None of the config's data sets can be used, so there are no tables. See the warnings above.");
        }

        if (finished.Values.Any(record => record.Recipe is null))
        {
            Warn("Some records are of an earlier Naed, whose defaults may have differed. ExperimentOptions.Refresh runs their " +
                "trials again.");
        }

        results.Save(Folder);
        return results;
    }

    public void Pack() => records.Pack();

    public void Log(string line)
    {
        lock (gate)
            Options.Log?.WriteLine(line);
    }

    private string RecipeOf(Trial trial) =>
        recipes.GetOrAdd((trial.Settings, shelf.TaskOf(trial)), key => EffectiveRecipe.Of(key.Item1.Options, key.Item2));

    public void Warn(string message)
    {
        lock (gate)
        {
            if (warnings.Add(message))
                Log($"warning: {message}");
        }
    }
}
