using Naed.Basics;

namespace Naed.Data;

internal enum BinaryKind
{
    Npy,
    Npz,
    Mat,
    Wav,
    Excel,
    Parquet,
}

/// <summary>One sheet of a workbook, or a Parquet file's one table, as CSV.</summary>
internal sealed record Sheet(string Name, TextFile Text, bool HasNumbers = true);

/// <summary>The readers that need libraries. They are in the package Naed.Formats, so that other programs go without.</summary>
internal interface IFormatLibrary
{
    /// <summary>[samples, channels], and the samples in a second.</summary>
    (StoredArray Samples, int Rate) Wav(ArraySegment<byte> bytes, ReadContext context);

    List<Sheet> Excel(ArraySegment<byte> bytes, ReadContext context);

    Sheet Parquet(ArraySegment<byte> bytes, ReadContext context);
}

/// <summary>Tells binary formats by their content, and reads each as arrays or as tables.</summary>
internal static class BinaryFile
{
    private static readonly Lazy<IFormatLibrary?> Formats = new(FindLibrary);

    public static BinaryKind? KindOf(ArraySegment<byte> file)
    {
        var bytes = file.AsSpan();
        if (bytes.StartsWith("PK\x03\x04"u8))
        {
            return bytes.IndexOf("xl/workbook"u8) >= 0 || bytes.IndexOf("[Content_Types]"u8) >= 0
                ? BinaryKind.Excel
                : BinaryKind.Npz;
        }

        return bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', ..] ? BinaryKind.Npy
            : bytes is [0xd0, 0xcf, 0x11, 0xe0, ..] ? BinaryKind.Excel
            : bytes.StartsWith("RIFF"u8) && bytes.Length >= 12 && bytes[8..].StartsWith("WAVE"u8) ? BinaryKind.Wav
            : bytes.StartsWith("PAR1"u8) && bytes.ContainsAny(TextFile.BinaryBytes) ? BinaryKind.Parquet
            : MatFile.IsOne(bytes) ? BinaryKind.Mat
            : null;
    }

    public static List<FileContent> Read(BinaryKind kind, ArraySegment<byte> bytes, ReadContext context)
    {
        string format = kind.ToString().ToLowerInvariant();
        if (kind is not (BinaryKind.Excel or BinaryKind.Parquet))
            return [new ArraySeries(Arrays(kind, bytes, context), context).Read(format)];
        var sheets = Tables(kind, bytes, context);
        if (context.Options.Sheet is { } wanted && kind == BinaryKind.Excel)
        {
            string[] names = [.. sheets.Select(sheet => sheet.Name)];
            int[] chosen = ChannelChoice.MatchAll(names, [wanted])
                ?? throw context.File.Error(
                    $"has no sheet {Wording.Quote(wanted)}. Choose ReadOptions.Sheet from: {Wording.List(names)}.");
            sheets = [.. chosen.Select(index => sheets[index])];
        }

        // A sheet of words is a note.
        var notes = sheets.FindAll(sheet => !sheet.HasNumbers && sheets.Exists(other => other.HasNumbers));
        if (notes.Count > 0)
        {
            context.Warn(
                "notes",
                context.File,
                $"left out for want of numbers: the sheet {Wording.List([.. notes.Select(sheet => sheet.Name)])}.");
        }

        sheets.RemoveAll(notes.Contains);
        if (sheets is [var only])
            return [TableReader.Read(only.Text, TableText.Reading(context)).Named(format)];
        var contents = sheets.ConvertAll(sheet => ReadOneOfMany(sheet, context).Named(format));
        return [contents[0] with { Warnings = [.. context.Warnings, .. contents[0].Warnings] }, .. contents[1..]];
    }

    /// <summary>Empty for a kind that holds arrays.</summary>
    public static List<Sheet> Tables(BinaryKind kind, ArraySegment<byte> bytes, ReadContext context) => kind switch
    {
        BinaryKind.Excel => Library(kind, context).Excel(bytes, context),
        BinaryKind.Parquet => [Library(kind, context).Parquet(bytes, context)],
        _ => [],
    };

    public static List<StoredArray> Arrays(BinaryKind kind, ArraySegment<byte> bytes, ReadContext context)
    {
        if (kind == BinaryKind.Wav)
        {
            var (samples, rate) = Library(kind, context).Wav(bytes, context);
            return [samples, new("rate", []) { Numbers = _ => rate }];
        }

        return kind == BinaryKind.Mat ? new MatFile(bytes, context).Read()
            : kind == BinaryKind.Npy ? [NumPyFile.Read("", bytes, context)]
            : NumPyFile.ReadArchive(bytes, context);
    }

    private static FileContent ReadOneOfMany(Sheet sheet, ReadContext context)
    {
        try
        {
            return TableReader.Read(sheet.Text, TableText.Reading(context.Part($"{context.Path}:{Escape.Plain(sheet.Name)}")));
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{error.Message} If this sheet holds no data, choose those that do with ReadOptions.Sheet.", error);
        }
    }

    private static IFormatLibrary Library(BinaryKind kind, ReadContext context) => Formats.Value ?? throw context.File.Error(
        $"is {(kind == BinaryKind.Wav ? "WAV" : kind)}, whose reader is in the package Naed.Formats. Reference that package.");

    // A notebook's kernel knows only the assemblies that a cell has named, so the folder of this one is tried too.
    private static IFormatLibrary? FindLibrary()
    {
        const string Name = "Naed.Formats.FormatLibrary";
        var type = Type.GetType($"{Name}, Naed.Formats");
        string beside = Path.Combine(Path.GetDirectoryName(typeof(BinaryFile).Assembly.Location) ?? "", "Naed.Formats.dll");
        if (type is null && Path.IsPathRooted(beside) && File.Exists(beside))
            type = System.Reflection.Assembly.LoadFrom(beside).GetType(Name);
        return type is null ? null : (IFormatLibrary?)Activator.CreateInstance(type);
    }
}
