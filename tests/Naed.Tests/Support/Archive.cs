namespace Naed.Tests;

/// <summary>Real archive data, which is not part of the repository: NAED_DATA, or ../shared/data beside the clone.</summary>
internal static class Archive
{
    public static string Repository { get; } = FindRepository();

    /// <summary>The data folder. Without one, the calling test skips, or fails in CI.</summary>
    public static string Folder
    {
        get
        {
            string folder = Environment.GetEnvironmentVariable("NAED_DATA") ?? Path.Combine(Repository, "..", "shared", "data");
            Shell.Needs(
                Directory.Exists(folder),
                "No archive data: set NAED_DATA to a folder with one subfolder for each data set.");
            return folder;
        }
    }

    /// <summary>A path among the real recordings, which lie beside the data folder.</summary>
    public static string Recording(string path) => Beside("recordings", path);

    /// <summary>A path in another folder beside the data folder, such as anomalies or systems.</summary>
    public static string Beside(string name, string path)
    {
        string folder = Path.GetFullPath(Path.Combine(Folder, "..", name));
        Shell.Needs(Directory.Exists(folder), $"No {name}: they belong in a folder '{name}' beside that of NAED_DATA.");
        return Path.Combine(folder, path);
    }

    /// <summary>The .tsv file of a set's TRAIN or TEST part, or its .ts file.</summary>
    public static string File(string name, string part)
    {
        string stem = Path.Combine(Folder, name, $"{name}_{part}");
        return System.IO.File.Exists(stem + ".tsv") ? stem + ".tsv" : stem + ".ts";
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!folder.EnumerateFiles("Naed.sln").Any())
            folder = folder.Parent;
        return folder.FullName;
    }
}
