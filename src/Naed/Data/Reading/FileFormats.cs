using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>The decoders of the package Naed.Formats, which programs that read only text and arrays go without.</summary>
internal interface IFormatLibrary
{
    Decoded Decode(string format, ArraySegment<byte> bytes, ReadContext context);
}

/// <summary>Tells a file's format by its content, and has it decoded.</summary>
internal static partial class FileFormats
{
    private const int Start = 4096;
    private const string LibraryType = "Naed.Formats.FormatLibrary";

    private static readonly Lazy<IFormatLibrary?> Library = new(FindLibrary);

    public static Decoded Decode(ArraySegment<byte> bytes, ReadContext context) => Of(bytes, context.Path) switch
    {
        null => new DecodedText(TextFile.Decode(UnreadFormats.Refuse(bytes, context), context)),
        "npy" => new DecodedArrays("npy", [NumPyFile.Read("", bytes, context)]),
        "npz" => new DecodedArrays("npz", NumPyFile.ReadArchive(bytes, context)),
        "mat" => new DecodedArrays("mat", new MatFile(bytes, context).Read()),
        var format => Library.Value?.Decode(format, bytes, context) ?? throw context.File.Error(
            $"is {format}, whose reader is in the package Naed.Formats. Reference that package."),
    };

    /// <summary>Whether JSON that begins so is a recording in Edge Impulse's data acquisition format.</summary>
    public static bool IsSensorJson(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Min(bytes.Length, Start)] is var start && start.TrimStart("\ufeff \t\r\n"u8) is [(byte)'{', ..]
        && start.IndexOf("\"payload\""u8) >= 0;

    // Null for text.
    private static string? Of(ReadOnlySpan<byte> bytes, string path)
    {
        var start = bytes[..Math.Min(bytes.Length, Start)];
        bool binary = start.ContainsAny(TextFile.BinaryBytes);
        if (bytes.StartsWith("PK\x03\x04"u8))
            return bytes.IndexOf("xl/workbook"u8) >= 0 || bytes.IndexOf("[Content_Types]"u8) >= 0 ? "excel" : "npz";
        return bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', ..] ? "npy"
            : bytes is [0xd0, 0xcf, 0x11, 0xe0, ..] ? "excel"
            : bytes.Length >= 12 && bytes[8..].StartsWith("WAVE"u8) && bytes is [(byte)'R' or (byte)'B', ..] && binary ? "wav"
            : bytes.StartsWith("PAR1"u8) && bytes.ContainsAny(TextFile.BinaryBytes) ? "parquet"
            : bytes.StartsWith("TDSm"u8) && binary ? "tdms"
            : IsHdf5(bytes) || bytes.StartsWith("MATLAB 7.3 MAT"u8) ? "hdf5"
            : start is [(byte)'0' or 0xff, ..] && EdfStart().IsMatch(Encoding.Latin1.GetString(start)) ? "edf"
            : IsSensorJson(start) || (start is [>= 0xa1 and <= 0xbf, ..] && start.IndexOf("gpayload"u8) >= 0) ? "edge impulse"
            : MatFile.IsOne(bytes) ? "mat"
            : path.EndsWith(".hea", StringComparison.Ordinal)
                || (binary && File.Exists(Path.ChangeExtension(path, "hea"))) ? "wfdb"
            : null;
    }

    // A block of the user's may come first, of 512 bytes or a power of two above.
    private static bool IsHdf5(ReadOnlySpan<byte> bytes)
    {
        for (long at = 0; at < bytes.Length; at = Math.Max(512, 2 * at))
        {
            if (bytes[(int)at..] is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10, ..])
                return true;
        }

        return false;
    }

    private static IFormatLibrary? FindLibrary() => Type.GetType($"{LibraryType}, Naed.Formats") is { } type
        ? (IFormatLibrary?)Activator.CreateInstance(type)
        : LibraryBeside();

    // A notebook's kernel knows only the assemblies that a cell has named, so the folder of this one is tried too.
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "Without a location, nothing is loaded.")]
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification =
        "A trimmed program that has the library finds it by name.")]
    [UnconditionalSuppressMessage("Trimming", "IL2058", Justification = "Likewise.")]
    private static IFormatLibrary? LibraryBeside()
    {
        string beside = Path.Combine(Path.GetDirectoryName(typeof(FileFormats).Assembly.Location) ?? "", "Naed.Formats.dll");
        return Path.IsPathRooted(beside) && File.Exists(beside)
            ? (IFormatLibrary?)System.Reflection.Assembly.LoadFrom(beside).CreateInstance(LibraryType)
            : null;
    }

    // The version, and the patient and the recording in 160 characters before the date; or a file that ends before that.
    [GeneratedRegex(@"^(0 {7}|\xffBIOSEMI)([^\r\n]{160}[0-9 ]{2}\D[0-9 ]{2}\D|[^\r\n]*[A-Za-z][^\r\n]*\z)")]
    private static partial Regex EdfStart();
}
