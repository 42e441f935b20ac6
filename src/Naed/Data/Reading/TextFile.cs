using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Naed;

/// <summary>A file as text. Past this point nothing knows of compression or encodings. The text can be read many times.</summary>
internal sealed class TextFile
{
    public static readonly SearchValues<byte> BinaryBytes =
        SearchValues.Create(0, 1, 2, 3, 4, 5, 6, 7, 8, 14, 15, 16, 17, 18, 19, (byte)20);

    private readonly ArraySegment<byte> utf8;

    private TextFile(ArraySegment<byte> utf8) => this.utf8 = utf8;

    public static TextFile Load(ReadContext context)
    {
        var bytes = FileBytes.Load(context.File.Source);
        if (FileBytes.IsGzip(bytes))
        {
            bytes = FileBytes.Unzip(bytes, context.File);
            context.Note("compression", "gzip");
        }

        if (bytes.AsSpan() is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..])
            throw context.File.Error("is a workbook or a zip archive, not text. Save the sheet as CSV, or unpack the archive.");
        var encoding = EncodingFinder.Find(bytes, context);
        context.Note("encoding", encoding.WebName);
        while (!encoding.Preamble.IsEmpty && bytes.AsSpan().StartsWith(encoding.Preamble))
            bytes = bytes[encoding.Preamble.Length..];
        bytes = ToUtf8(bytes, encoding, context);

        // Old Windows tools end a file with Ctrl+Z.
        bytes = bytes[..bytes.AsSpan().TrimEnd((byte)0x1a).Length];
        int binary = bytes.AsSpan().IndexOfAny(BinaryBytes);
        if (binary >= 0)
        {
            throw context.Line(LineAt(bytes, binary)).Error(
                "holds binary data, not text. Give a UCR text, .ts, ARFF or CSV file, or name its encoding with --encoding.");
        }

        if (bytes.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
            throw context.File.Error("is empty. Check that the data were saved.");
        return new TextFile(bytes);
    }

    public bool Contains(char ascii) => utf8.AsSpan().Contains((byte)ascii);

    public TextReader Open() => new StreamReader(AsStream(utf8), Encoding.UTF8, false, 1 << 14);

    /// <summary>The lines that are not blank, trimmed, with their numbers.</summary>
    public IEnumerable<(string Text, int Number)> Lines()
    {
        using var reader = Open();
        int number = 0;
        while (reader.ReadLine() is { } line)
        {
            number++;
            if (!string.IsNullOrWhiteSpace(line))
                yield return (line.Trim(), number);
        }
    }

    private static ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes, Encoding encoding, ReadContext context)
    {
        if (encoding.CodePage == Encoding.UTF8.CodePage && Utf8.IsValid(bytes))
            return bytes;
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            using var transcoded = Encoding.CreateTranscodingStream(AsStream(bytes), strict, Encoding.UTF8);
            return FileBytes.Drain(transcoded, DataLimits.FileBytes, context.File);
        }
        catch (DecoderFallbackException error)
        {
            throw context.File.Error(
                $"is not valid {encoding.WebName}. Save it as UTF-8, or name its encoding with --encoding.",
                error);
        }
    }

    private static MemoryStream AsStream(ArraySegment<byte> bytes) =>
        new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    public static int LineAt(ReadOnlySpan<byte> bytes, int offset) =>
        1 + Math.Max(bytes[..offset].Count((byte)'\n'), bytes[..offset].Count((byte)'\r'));
}
