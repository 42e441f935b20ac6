using System.IO.Compression;
using System.IO.Hashing;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Unpacks a zip file as plain files inside one folder, within limits.</summary>
internal static class SafeZip
{
    private const int MostEntries = 10_000;
    private const long MostBytes = 100_000_000_000;
    private const string Remedy = "Try again later, or name a mirror with ArchiveCache.Address.";

    public static void Extract(
        string zip,
        string folder,
        InputPlace place,
        long byteLimit = MostBytes,
        CancellationToken cancel = default)
    {
        try
        {
            using var archive = ZipFile.OpenRead(zip);
            DataLimits.Check(archive.Entries.Count, MostEntries, "file", place);
            var files = archive.Entries.Where(entry => entry.FullName is not [.., '/' or '\\']).ToList();
            if (files.Count == 0)
                throw place.Error($"is empty. {Remedy}");
            DataLimits.Check(files.Sum(entry => long.Clamp(entry.Length, 0, byteLimit + 1)), byteLimit, "unpacked byte", place);
            foreach (var entry in files)
            {
                cancel.ThrowIfCancellationRequested();
                Copy(entry, Path.Combine([folder, .. SafeParts(entry.FullName, place)]));
            }
        }
        catch (InvalidDataException error)
        {
            throw place.Error($"is not a zip file, or is damaged. {Remedy}", error);
        }
    }

    private static string[] SafeParts(string name, InputPlace place)
    {
        string[] parts = name.Split('/', '\\');
        if (parts.Any(part =>
                part is not "." && (part.Trim('.', ' ').Length == 0 || part.Any(c => c == ':' || char.IsControl(c)))))
        {
            throw place.Error($"holds {Wording.Quote(name)}, which could land outside the cache. Use a source that you trust.");
        }

        return parts;
    }

    // The runtime does not compare an entry with its checksum, so a damaged digit would pass.
    private static void Copy(ZipArchiveEntry entry, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var content = entry.Open();
        using var file = new FileStream(path, FileMode.CreateNew);
        var checksum = new Crc32();
        byte[] buffer = new byte[1 << 16];
        for (int read; file.Position <= entry.Length && (read = content.Read(buffer)) > 0;)
        {
            checksum.Append(buffer.AsSpan(0, read));
            file.Write(buffer, 0, read);
        }

        if (file.Position != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException("An entry does not match its length or checksum.");
    }
}
