using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Naed.Data;

/// <summary>A file as text. Past this point nothing knows of compression or encodings. The text can be read many times.</summary>
internal sealed class TextFile
{
    public static readonly SearchValues<byte> BinaryBytes =
        SearchValues.Create(0, 1, 2, 3, 4, 5, 6, 7, 8, 14, 15, 16, 17, 18, 19, (byte)20);

    private readonly ArraySegment<byte> utf8;

    /// <summary>Takes valid UTF-8 as it is.</summary>
    public TextFile(ArraySegment<byte> utf8) => this.utf8 = utf8;

    /// <summary>The number of a last line that has no line break, as when a logger loses power; 0 if there is none.</summary>
    public int OpenLine => utf8.AsSpan() is [.., not ((byte)'\n' or (byte)'\r')] ? LineCount : 0;

    public int LineCount => LineAt(utf8, utf8.Count);

    public static TextFile Decode(ArraySegment<byte> bytes, ReadContext context)
    {
        // A logger that loses power leaves the rest of the card's block as zeros. UTF-32 ends in three at most.
        if (bytes.AsSpan().TrimEnd((byte)0) is { Length: > 0 } written
            && bytes.Count - written.Length > 3
            && !written.Contains((byte)0))
        {
            bytes = bytes[..written.Length];
            context.Warn("zeros", context.File, "ends in zero bytes, as if it was cut off. The text before them is read.");
        }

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
                "holds binary data of no known format. Give a table, .ts, ARFF, NumPy, MATLAB, HDF5, WAV, Excel, Parquet, EDF, " +
                "WFDB or TDMS file; if it is text, name its encoding with ReadOptions.Encoding.");
        }

        if (bytes.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
            throw context.File.Error("is empty. Check that the data were saved.");
        return new TextFile(bytes);
    }

    /// <summary>Whether a semicolon closes one of the first lines, as some loggers close each.</summary>
    public bool HasClosingSemicolons =>
        utf8.AsSpan(0, Math.Min(utf8.Count, 1 << 16)) is var start
        && (start.IndexOf(";\n"u8) >= 0 || start.IndexOf(";\r"u8) >= 0);

    public bool Contains(char ascii) => utf8.AsSpan().Contains((byte)ascii);

    public TextReader Open() =>
        new StreamReader(FileBytes.AsStream(utf8), Encoding.UTF8, false, Math.Clamp(utf8.Count, 128, 1 << 14));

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
            context.Budget.SpendBytes(-bytes.Count, context.File);
            using var transcoded = Encoding.CreateTranscodingStream(FileBytes.AsStream(bytes), strict, Encoding.UTF8);
            return FileBytes.Drain(transcoded, context.Budget, context.File);
        }
        catch (DecoderFallbackException error)
        {
            throw context.File.Error(
                $"is not valid {encoding.WebName}. Save it as UTF-8, or name its encoding with ReadOptions.Encoding.",
                error);
        }
    }

    public static int LineAt(ReadOnlySpan<byte> bytes, int offset) =>
        1 + Math.Max(bytes[..offset].Count((byte)'\n'), bytes[..offset].Count((byte)'\r'));
}
