using System.IO.Compression;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Loads a file, and unpacks gzip, within the size limit.</summary>
internal static class FileBytes
{
    public const string StandardInput = "standard input";

    public static ArraySegment<byte> Load(ReadContext context)
    {
        var bytes = context.Path == StandardInput
            ? Drain(context.Options.StandardInput ?? Console.OpenStandardInput(), context.Budget, context.File)
            : Load(context.Path, context.Budget);
        if (bytes is not [0x1f, 0x8b, ..])
            return bytes;
        context.Note("compression", "gzip");
        context.Budget.SpendBytes(-bytes.Count, context.File);
        return Unzip(bytes, context.File, context.Budget);
    }

    public static ArraySegment<byte> Load(string path, ReadBudget budget)
    {
        var place = new InputPlace(path);
        if (Directory.Exists(path))
            throw place.Error("is a folder. Name a file inside it.");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            if (!file.CanSeek || file.Length == 0)
                return Drain(file, budget, place);
            budget.SpendBytes(file.Length, place);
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

    public static ArraySegment<byte> Unzip(ArraySegment<byte> packed, InputPlace place, ReadBudget budget)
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
            budget.SpendBytes(-endMark.Length, place);
            var bytes = Unpack(Open, place, budget);
            return bytes.AsSpan().EndsWith(endMark) ? bytes[..^endMark.Length] : throw place.Error(Damaged);
        }
        catch (InvalidDataException error)
        {
            throw place.Error(Damaged, error);
        }

        GZipStream Open() => new(new MemoryStream(marked.GetBuffer(), 0, (int)marked.Length), CompressionMode.Decompress);
    }

    /// <summary>
    /// Decompresses twice. The first pass only counts, so that oversized content is refused without taking memory.
    /// </summary>
    public static ArraySegment<byte> Unpack(Func<Stream> open, InputPlace place, ReadBudget budget)
    {
        long length = 0;
        using (var counted = open())
        {
            byte[] buffer = new byte[1 << 14];
            for (int read; (read = counted.Read(buffer)) > 0; length += read)
                budget.SpendBytes(read, place, "unpacked byte");
        }

        using var content = open();
        return Fill(content, length);
    }

    public static MemoryStream AsStream(ArraySegment<byte> bytes) =>
        new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    private static ArraySegment<byte> Fill(Stream stream, long length)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Reads a stream that does not tell its length, such as a pipe.</summary>
    public static ArraySegment<byte> Drain(Stream pipe, ReadBudget budget, InputPlace place)
    {
        using var all = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = pipe.Read(buffer)) > 0;)
        {
            budget.SpendBytes(read, place);
            all.Write(buffer, 0, read);
        }

        return new(all.GetBuffer(), 0, (int)all.Length);
    }
}
