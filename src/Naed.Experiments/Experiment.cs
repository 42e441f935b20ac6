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

    internal static Experiment Load(string path, string? pathsFrom)
    {
        if (!File.Exists(path) || new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException(
                $"{path}: there is no such file, or it is too large for a config. Give a YAML file with 'data' and 'models'.");
        }

        return new(
            File.ReadAllText(path), path, pathsFrom ?? Path.GetDirectoryName(path) ?? "", Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>Reads and checks a config's text. Paths in it start from the current folder.</summary>
    public static Experiment Parse(string yaml) => new(yaml, "The config", "", "Experiment");

    /// <summary>Runs the trials that have no record in <paramref name="folder"/>, and writes the tables there.</summary>
    /// <exception cref="OperationCanceledException">The finished trials are kept; run again to resume.</exception>
    public ExperimentResults Run(string folder, ExperimentOptions? options = null, CancellationToken cancellation = default)
    {
        var sweep = new Sweep(Config, folder, options ?? new());
        sweep.Run(sweep.Trials, cancellation);
        return sweep.Gather();
    }
}
