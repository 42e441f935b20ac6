using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>One file of a data set, and what its path says of it.</summary>
/// <param name="Path">As the user would write it.</param>
internal sealed record DataFile(string Path)
{
    public string? Label { get; init; }

    /// <summary>Whether the label comes from a plain folder, and so gives way to labels in the file.</summary>
    public bool LabelIsGuess { get; init; }

    public string? Group { get; init; }

    public string? Channel { get; init; }

    /// <summary>What a pattern's other fields match. A label file's columns may be named like them.</summary>
    public IReadOnlyDictionary<string, string>? Fields { get; init; }

    /// <summary>The path without its channel, which the files of one recording share.</summary>
    public string Recording { get; init; } = Path;

    /// <summary>Whether few files of the set have its extension.</summary>
    public bool IsUnusual { get; init; }
}

/// <summary>The files of a set, what was left out, and how a plain folder gave them their labels.</summary>
internal sealed record Listing(List<DataFile> Files, string? Warning = null, Decision? Labels = null);

/// <summary>Finds the files that a data argument stands for, in an order that does not depend on the file system.</summary>
internal static partial class FileList
{
    /// <summary>Whether the argument is a folder or a pattern.</summary>
    public static bool IsMany(string path) =>
        path != "-" && (Directory.Exists(path) || (!File.Exists(path) && FilePattern.IsOne(path)));

    public static Listing Of(string path, ReadOptions options)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("The path of the data file is empty. Name a file.");
        if (!IsMany(path))
            return new([new(path == "-" ? FileBytes.StandardInput : path)]);
        bool isFolder = Directory.Exists(path);
        string? labelFile = options.LabelFile is { Length: > 0 } named ? Path.GetFullPath(named) : null;
        var all = (isFolder ? Walk(path, int.MaxValue).Select(file => new DataFile(file)) : FilePattern.Match(path, options))
            .Where(file => Path.GetFullPath(file.Path) != labelFile && Path.GetFileName(file.Path) != EdgeImpulseLabels.Name)
            .ToList();

        // A WFDB header stands for the files of its name.
        var headers = all.Select(file => file.Path).Where(file => file.EndsWith(".hea", StringComparison.Ordinal)).ToHashSet();
        var found = all
            .Where(file =>
                headers.Count == 0 || headers.Contains(file.Path) || !headers.Contains(Path.ChangeExtension(file.Path, "hea")))
            .ToLookup(file => IsStray(isFolder ? Path.GetRelativePath(path, file.Path) : Path.GetFileName(file.Path), file.Path));
        List<DataFile> files = [.. found[false]], strays = [.. found[true]];
        Decision? labels = null;
        if (isFolder && files.Count > 0 && !options.ForPrediction)
            (files, labels) = FolderLabels.Assign(path, files, options, strays);
        if (files.Count == 0)
        {
            throw new InputPlace(path).Error(isFolder
                ? "is a folder without data files. Name one that holds the recordings."
                : "matches no data file. Check the pattern; * stands for part of one name, and ** for any folders.");
        }

        var counts = files.CountBy(file => Extension(file.Path)).ToDictionary();
        int most = counts.Values.Max();
        return new(
            files.ConvertAll(file => file with { IsUnusual = counts[Extension(file.Path)] < most }),
            strays.Count == 0
                ? null
                : $"{path}: left out as no data of this set: {Wording.List([.. strays.Select(own => own.Path)])}.",
            labels);
    }

    /// <summary>The files in a folder and down to a depth below it, by name. A link that leads back is followed once.</summary>
    public static List<string> Walk(string folder, int depth)
    {
        List<string> files = [];
        HashSet<string> open = [];
        void Visit(string path, string real, int left)
        {
            if (!open.Add(real))
                return;
            var entries = new DirectoryInfo(path.Length == 0 ? "." : path).EnumerateFileSystemInfos();
            foreach (var entry in entries.OrderBy(entry => InNaturalOrder(entry.Name), StringComparer.Ordinal))
            {
                string inner = Path.Join(path, entry.Name), target = Path.Join(real, entry.Name);
                if (entry is FileInfo || (entry.Name[0] == '.' && left > 0))
                    files.Add(inner);
                else if (left > 0)
                    Visit(inner, Directory.ResolveLinkTarget(target, returnFinalTarget: true)?.FullName ?? target, left - 1);
            }

            open.Remove(real);
        }

        try
        {
            Visit(folder, Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Length == 0 ? "." : folder)), depth);
            return files;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputPlace(folder).Error($"cannot be listed ({error.Message}). Check the path and its permissions.", error);
        }
    }

    /// <summary>The file's name without its extension, and without .gz after that.</summary>
    public static string Stem(string path) => Path.GetFileNameWithoutExtension(WithoutGzip(path));

    private static string Extension(string path) => Path.GetExtension(WithoutGzip(path)).ToLowerInvariant();

    private static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    // Puts 2 before 10. The name itself breaks a tie between 02 and 2.
    private static string InNaturalOrder(string name) =>
        $"{Digits().Replace(name, digits => digits.Value.PadLeft(24, '0'))}\0{name}";

    private static bool IsStray(string relativePath, string path) => Stray().IsMatch(relativePath.Replace('\\', '/'))
        || (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !IsSensorJson(path));

    private static bool IsSensorJson(string path)
    {
        try
        {
            byte[] start = new byte[4096];
            using var file = new FileInfo(path).Length > 0 ? File.OpenRead(path) : Stream.Null;
            return FileFormats.IsSensorJson(start.AsSpan(0, file.Read(start)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(
        """
            (^|/)(\.|~\$|__MACOSX/)
            | (^|/)((readme|licen[cs]e|copying|changelog|citation)(\.[^/]*)? | thumbs\.db | desktop\.ini)\z
            | (^|/)(?-i:RECORDS | ANNOTATORS | SHA256SUMS(\.txt)?)\z
            | (~ | \.(md|rst|pdf|docx?|html?|tdms_index|ya?ml|xml|png|jpe?g|gif|svg|py|ipynb|sh|bak|tmp|zip))\z
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Stray();
}
