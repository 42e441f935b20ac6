namespace Naed.Experiments;

/// <summary>Where a data set comes from.</summary>
internal abstract record DataSource
{
    /// <summary>The training and test data for a trial's seed, or null if a file is missing.</summary>
    public abstract (SeriesSet Train, SeriesSet Test)? Load(int seed, string? archive);

    /// <summary>The same for trials that share their data.</summary>
    public virtual int Variant(int seed) => 0;

    /// <summary>Says which file was looked for, without the folders of this machine.</summary>
    public virtual string Missing => "";
}

/// <summary>A synthetic system. Unless its seed is fixed, each of the trials' seeds draws new data.</summary>
internal sealed record GeneratedSource(string System, SyntheticOptions Options, int? Seed) : DataSource
{
    public override int Variant(int seed) => Seed ?? seed;

    public override (SeriesSet Train, SeriesSet Test)? Load(int seed, string? archive) =>
        SyntheticData.Generate(System, Options with { Seed = Variant(seed) });
}

internal sealed record FileSource(string Train, string Test, ReadOptions Reading) : DataSource
{
    public override string Missing => $"{Path.GetFileName(File.Exists(Train) ? Test : Train)} was not found";

    public override (SeriesSet Train, SeriesSet Test)? Load(int seed, string? archive) =>
        File.Exists(Train) && File.Exists(Test) ? (SeriesSet.Read(Train, Reading), SeriesSet.Read(Test, Reading)) : null;
}

/// <summary>NAME_TRAIN and NAME_TEST in the data folder or its subfolder NAME; without a folder, in the download cache.</summary>
internal sealed record ArchiveSource(string Name) : DataSource
{
    private static readonly string[] Extensions =
        [".tsv", ".ts", ".txt", ".csv", ".arff", "", ".tsv.gz", ".ts.gz", ".txt.gz", ".csv.gz", ".arff.gz", ".gz"];

    public override string Missing => $"{Name}_TRAIN and {Name}_TEST were not found";

    public override (SeriesSet Train, SeriesSet Test)? Load(int seed, string? archive)
    {
        string root = archive ?? ArchiveCache.DefaultFolder;
        var candidates =
            from folder in new[] { Path.Combine(root, Name), root }
            from extension in Extensions
            select new FileSource(
                Path.Combine(folder, $"{Name}_TRAIN{extension}"),
                Path.Combine(folder, $"{Name}_TEST{extension}"),
                new());
        return candidates.Select(files => files.Load(seed, archive)).FirstOrDefault(data => data is not null);
    }
}
