using System.IO.Compression;

namespace Naed;

/// <summary>Loads a file, and unpacks gzip, within the size limit.</summary>
internal static class FileBytes
{
    public static ArraySegment<byte> Load(string path, int limit = DataLimits.FileBytes)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("The path of the data file is empty. Name a file.");
        var place = new Place(path);
        if (Directory.Exists(path))
            throw place.Error("is a folder. Name a data file inside it.");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            if (!file.CanSeek || file.Length == 0)
                return Drain(file, limit, place);
            DataLimits.Check(file.Length, limit, "byte", place);
            return Fill(file, file.Length);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw place.Error("does not exist. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw place.Error($"cannot be read ({error.Message}). Check the path and its permissions.", error);
        }
    }

    public static bool IsGzip(ReadOnlySpan<byte> bytes) => bytes is [0x1f, 0x8b, ..];

    public static ArraySegment<byte> Unzip(ArraySegment<byte> packed, Place place, int limit = DataLimits.FileBytes)
    {
        // The runtime takes a cut-off stream for a whole one. A further member comes out only if all before it were whole.
        byte[] endMark = Guid.NewGuid().ToByteArray();
        using var marked = new MemoryStream();
        marked.Write(packed);
        using (var member = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
            member.Write(endMark);

        const string Damaged = "is a damaged or incomplete gzip file. Fetch or compress it again.";
        try
        {
            // The first pass only counts, so that an oversized file is refused without taking memory.
            long length = 0;
            using (var counted = Open())
            {
                byte[] buffer = new byte[1 << 16];
                for (int read; (read = counted.Read(buffer)) > 0;)
                    DataLimits.Check((length += read) - endMark.Length, limit, "unpacked byte", place);
            }

            using var content = Open();
            var bytes = Fill(content, length);
            return bytes.AsSpan().EndsWith(endMark) ? bytes[..^endMark.Length] : throw place.Error(Damaged);
        }
        catch (InvalidDataException error)
        {
            throw place.Error(Damaged, error);
        }

        GZipStream Open() => new(new MemoryStream(marked.GetBuffer(), 0, (int)marked.Length), CompressionMode.Decompress);
    }

    private static ArraySegment<byte> Fill(Stream stream, long length)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Reads a stream that does not tell its length, such as a pipe.</summary>
    public static ArraySegment<byte> Drain(Stream pipe, int limit, Place place)
    {
        using var all = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = pipe.Read(buffer)) > 0;)
        {
            DataLimits.Check(all.Length + read, limit, "byte", place);
            all.Write(buffer, 0, read);
        }

        return new(all.GetBuffer(), 0, (int)all.Length);
    }
}
