using Naed.Basics;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Naed finds this type by its name.</summary>
internal sealed class FormatLibrary : IFormatLibrary
{
    public (StoredArray Samples, int Rate) Wav(ArraySegment<byte> bytes, ReadContext context) =>
        Guarded("WAV file", context, () => WavFile.Read(bytes, context));

    public List<Sheet> Excel(ArraySegment<byte> bytes, ReadContext context) =>
        Guarded("workbook", context, () => Workbook.Read(bytes, context));

    public Sheet Parquet(ArraySegment<byte> bytes, ReadContext context) =>
        Guarded("Parquet file", context, () => Task.Run(() => ParquetFile.ReadAsync(bytes, context)).GetAwaiter().GetResult());

    // The libraries meet damage with exceptions of every type.
    private static T Guarded<T>(string what, ReadContext context, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw context.File.Error(
                $"is a damaged or incomplete {what}, or one of a kind that is not read ({Wording.Quote(error.Message)}). " +
                "Save or fetch it again.",
                error);
        }
    }
}
