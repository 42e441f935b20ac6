using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Finds a file's encoding: by its mark, by the options, or else by its bytes.</summary>
internal static class EncodingFinder
{
    private const int SniffedBytes = 4096;

    // UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static Encoding Find(ReadOnlySpan<byte> bytes, ReadContext context)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding;
        }

        if (context.Options.Encoding is { } name)
            return Named(name);

        // Data are mostly ASCII, so in UTF-16 every other byte is zero.
        var start = bytes[..Math.Min(bytes.Length, SniffedBytes)];
        int[] zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        if (Math.Abs(zeros[0] - zeros[1]) > start.Length / 4)
            return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8;
        if (!LooksWestern(bytes) && !bytes.ContainsAny(TextFile.BinaryBytes))
        {
            int valid = 0;
            while (Rune.DecodeFromUtf8(bytes[valid..], out _, out int length) == OperationStatus.Done)
                valid += length;
            throw context.Line(TextFile.LineAt(bytes, valid)).Error(
                "is not UTF-8, and its code page is unclear. Save the file as UTF-8, or give ReadOptions.Encoding, " +
                "such as windows-1251 or gbk.");
        }

        context.Warn(
            "encoding",
            context.File,
            "is not UTF-8 and is read as Windows-1252. If labels look wrong, give ReadOptions.Encoding.");
        return Named("windows-1252");
    }

    /// <summary>Other scripts come as runs of high bytes, and UTF-8 with a stray byte still has its pairs for accents.</summary>
    private static bool LooksWestern(ReadOnlySpan<byte> bytes)
    {
        for (int at; (at = bytes.IndexOfAnyInRange((byte)0x80, (byte)0xff)) >= 0; bytes = bytes[(at + 1)..])
        {
            if (bytes[at..]
                is [_, >= 0x80, >= 0x80, ..]
                    or [0xc2 or 0xc3, >= 0x80 and < 0xc0, ..]
                    or [0x81 or 0x8d or 0x8f or 0x90 or 0x9d, ..])
            {
                return false;
            }
        }

        return true;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The encoding {Wording.Quote(name)} is unknown. Use a name such as utf-8 or windows-1251.",
                error);
        }
    }
}
