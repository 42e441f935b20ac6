using System.IO.Compression;
using System.IO.Hashing;

namespace Naed.Data;

/// <summary>Unpacks a zip archive within the size limit, and checks each member's sum, which the runtime does not.</summary>
internal static class ZipMembers
{
    public static List<(string Name, ArraySegment<byte> Bytes)> Unpack(ArraySegment<byte> bytes, ReadContext context)
    {
        try
        {
            using var archive = new ZipArchive(FileBytes.AsStream(bytes));
            context.Budget.SpendBytes(-bytes.Count, context.File);
            context.Budget.Foresee(archive.Entries.Sum(entry => Math.Abs((double)entry.Length)), context.File);
            return [.. archive.Entries.Select(entry => (entry.FullName, Checked(entry, context)))];
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw context.File.Error("is a damaged or incomplete workbook, .npz or zip archive. Save or fetch it again.", error);
        }
    }

    private static ArraySegment<byte> Checked(ZipArchiveEntry entry, ReadContext context)
    {
        var content = FileBytes.Unpack(entry.Open, context.File, context.Budget);
        return Crc32.HashToUInt32(content) == entry.Crc32 ? content : throw new InvalidDataException();
    }
}
