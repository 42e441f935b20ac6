using Naed.Data;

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

/// <summary>
/// Files, folders or patterns. Without a test path, some groups are set apart; with neither, both sides are all.
/// </summary>
internal sealed record FileSource(string Train, string? Test, ReadOptions Reading) : DataSource
{
    public IReadOnlyList<string> TestGroups { get; init; } = [];

    public string? TestLabels { get; init; }

    public override string Missing => $"{Path.GetFileName(IsThere(Train) ? Test : Train)} was not found";

    public override (SeriesSet Train, SeriesSet Test)? Load(int seed, string? archive)
    {
        if (!IsThere(Train) || (Test is not null && !IsThere(Test)))
            return null;
        var data = SeriesSet.Read(Train, Reading);
        return Test is null
            ? TestGroups.Count > 0 ? data.SplitByGroups(TestGroups) : (data, data)
            : (data, SeriesSet.Read(Test, ReadingRecipe.ForTest(data, Reading, TestLabels)));
    }

    private static bool IsThere(string path) =>
        Path.Exists(path) || (FilePattern.IsOne(path) && Directory.Exists(FilePattern.Root(path) + "."));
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
        return candidates
            .Where(files => File.Exists(files.Train))
            .Select(files => files.Load(seed, archive))
            .FirstOrDefault(data => data is not null);
    }
}
