using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>Data sets of the UCR and UEA archives on this machine, one folder for each.</summary>
public sealed partial record ArchiveCache
{
    /// <summary>NAED_DATA, or else a folder in the user's local application data.</summary>
    public string Folder { get; init => field = Given.NotNull(value); } = DefaultFolder;

    internal static string DefaultFolder =>
        Setting("NAED_DATA")
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify),
            "naed",
            "data");

    /// <summary>Where NAME.zip is found; null for Zenodo.</summary>
    public string? Address { get; init; } = Setting("NAED_ARCHIVE_URL");

    internal string ZenodoAddress { get; init; } = Setting("NAED_ZENODO_URL") ?? "https://zenodo.org";

    /// <summary>The set's record on Zenodo; null to look for it.</summary>
    public long? Record { get; init; }

    /// <summary>Hears of the bytes so far, and of their total if that is known.</summary>
    public Action<long, long?>? Progress
    {
        get =>
        Downloader.Progress; init => Downloader = Downloader with { Progress = value };
    }

    /// <summary>Hears why a download is tried again.</summary>
    public Action<string>? Retrying { get => Downloader.Retrying; init => Downloader = Downloader with { Retrying = value }; }

    internal Downloader Downloader { get; init; } = new();

    /// <summary>
    /// Returns the set's folder, after fetching the set if it is not there. The folder appears whole or not at all.
    /// </summary>
    public async Task<string> FetchAsync(string name, CancellationToken cancel = default)
    {
        if (!SetName().IsMatch(Given.NotNull(name)))
        {
            throw new InputException(
                $"{Wording.Quote(name)} is not a data set's name. Use letters, digits, - and _, as in GunPoint.");
        }

        string server = Address ?? ZenodoAddress;
        if (!Uri.TryCreate(server, UriKind.Absolute, out var root) || root.Scheme is not ("http" or "https"))
            throw new InputException($"{Wording.Quote(server)} is not a web address. Give one that starts with https://.");
        if (Record is not null && Address is not null)
        {
            throw new InputException(
                "ArchiveCache.Record is Zenodo's, and does not go with ArchiveCache.Address or NAED_ARCHIVE_URL. Leave one out.");
        }

        if (string.IsNullOrWhiteSpace(Folder))
            throw new InputException("The path of the cache is empty. Name a folder with ArchiveCache.Folder.");
        string target = Path.GetFullPath(Path.Combine(Folder, name));
        if (HasFiles(target))
            return target;

        string work = CreateWorkFolder();
        try
        {
            string zip = Path.Combine(work, "download.zip"), unpacked = Path.Combine(work, "unpacked");
            if (Address is null)
            {
                await new Zenodo(ZenodoAddress, Downloader, work).SaveAsync(name, Record, unpacked, cancel);
            }
            else
            {
                await Downloader.SaveAsync(new($"{Address.TrimEnd('/')}/{name}.zip"), zip, cancel);
                Downloader.OnDisk(Folder, () => SafeZip.Extract(zip, unpacked, new InputPlace($"{name}.zip"), cancel: cancel));
            }

            string nested = Path.Combine(unpacked, name);
            Publish(HasFiles(nested) && !Directory.EnumerateFiles(unpacked).Any() ? nested : unpacked, target);
            return target;
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static bool HasFiles(string folder) => Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any();

    private static void Publish(string unpacked, string target)
    {
        try
        {
            if (Directory.Exists(target))
                Directory.Delete(target, recursive: false);
            Directory.Move(unpacked, target);
        }
        catch (IOException) when (HasFiles(target))
        {
            // Another process has fetched the same set meanwhile.
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,99}\z")]
    private static partial Regex SetName();

    // Inside the cache, so that the last step is a rename on one volume.
    private string CreateWorkFolder()
    {
        try
        {
            return Directory.CreateDirectory(Path.Combine(Folder, $".naed-{Guid.NewGuid():N}.tmp")).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputPlace(Folder)
                .Error($"cannot be written ({error.Message}). Name another folder with ArchiveCache.Folder.", error);
        }
    }
}
