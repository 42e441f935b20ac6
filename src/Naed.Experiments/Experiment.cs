using Naed.Basics;

namespace Naed.Experiments;

/// <summary>How an experiment runs. None of this changes a result.</summary>
public sealed record ExperimentOptions
{
    /// <summary>The folder of the archive sets that the config names; the download cache if null.</summary>
    public string? DataFolder { get; init; }

    /// <summary>The trials that run at once.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>The threads of each trial; the cores shared out among the jobs if null.</summary>
    public int? Threads { get; init; }

    /// <summary>Gets a line for each finished trial and each warning.</summary>
    public TextWriter? Log { get; init; }

    /// <summary>Whether trials run again whose records do not say which defaults made them.</summary>
    public bool Refresh { get; init; }

    /// <summary>Whether the records are moved into one file, records.jsonl, at the end.</summary>
    public bool Pack { get; init; }

    /// <summary>Submits the trials as Slurm job arrays and waits for them; null runs them here.</summary>
    public SlurmOptions? Slurm { get; init; }
}

/// <summary>A comparison of models on data sets, described in YAML.</summary>
public sealed class Experiment
{
    private const int MaxBytes = 10_000_000;

    private Experiment(string text, string source, string folder, string title) =>
        (Text, Folder, Config) = (text, folder, ConfigReader.Read(Node.Parse(text, source), folder, title));

    internal string Text { get; }

    /// <summary>Where its paths start.</summary>
    internal string Folder { get; }

    internal Config Config { get; }

    /// <summary>Reads and checks a config file. Paths in it start from its folder.</summary>
    /// <exception cref="InputException">The message names the line.</exception>
    public static Experiment Load(string path) => Load(path, pathsFrom: null);

    /// <summary>The same for a copy of a config, whose paths start from the folder of the original.</summary>
    public static Experiment Load(string path, string? pathsFrom)
    {
        if (!File.Exists(Given.NotNull(path)) || new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException(
                $"{path}: there is no such file, or it is too large for a config. Give a YAML file with 'data' and 'models'.");
        }

        return new(
            File.ReadAllText(path), path, pathsFrom ?? Path.GetDirectoryName(path) ?? "", Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>Reads and checks a config's text. Paths in it start from the current folder.</summary>
    public static Experiment Parse(string yaml) => new(Given.NotNull(yaml), "The config", "", "Experiment");

    /// <summary>Runs the trials that have no record in <paramref name="folder"/>, and writes the tables there.</summary>
    /// <exception cref="OperationCanceledException">The finished trials are kept; run again to resume.</exception>
    public ExperimentResults Run(string folder, ExperimentOptions? options = null, CancellationToken cancellation = default)
    {
        var sweep = new Sweep(Config, folder, options ?? new());
        if (sweep.Options.Slurm is null)
            sweep.Run(sweep.Trials, cancellation);
        else
            OnCluster(sweep).Run(cancellation);
        if (sweep.Options.Pack)
            sweep.Pack();
        return sweep.Gather();
    }

    /// <summary>Runs only every Nth trial from the Ith, for a <paramref name="shard"/> "I/N", and writes no tables.</summary>
    /// <returns>Whether none of them failed, and all data that is there could be read.</returns>
    public bool RunShard(string folder, string shard, ExperimentOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(folder);
        var (part, sweep) = (Shard.Parse(Given.NotNull(shard)), new Sweep(Config, folder, options ?? new()));
        return sweep.Run(part.Of(sweep.Trials), cancellation) == 0 && sweep.Problems.Values.All(problem => problem.IsMissing);
    }

    /// <summary>Writes the Slurm scripts of the unfinished trials without submitting them, and returns their paths.</summary>
    public IReadOnlyList<string> WriteSlurmScripts(string folder, ExperimentOptions options) =>
        OnCluster(new(Config, folder, Given.NotNull(options))).WriteScripts();

    private SlurmSweep OnCluster(Sweep sweep)
    {
        var cluster = sweep.Options.Slurm ?? new();
        return new(sweep, new(sweep, this, cluster), cluster, SlurmClient.Real);
    }
}
