using Naed.Basics;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Naed finds this type by its name.</summary>
internal sealed class FormatLibrary : IFormatLibrary
{
    public Decoded Decode(string format, ArraySegment<byte> bytes, ReadContext context) => format switch
    {
        "wav" => Guarded("WAV file", context, () => WavFile.Read(bytes, context)),
        "excel" => Guarded("workbook", context, () => Workbook.Read(bytes, context)),
        "parquet" => Guarded("Parquet file", context, () => ParquetFile.Read(bytes, context)),
        "hdf5" => Guarded(Hdf5File.Kind, context, () => new Hdf5File(bytes, context).Read()),
        "edf" => Guarded("EDF or BDF file", context, () => new EdfFile(bytes, context).Read()),
        "wfdb" => Guarded("WFDB record", context, () => WfdbRecord.Read(bytes, context)),
        "tdms" => Guarded("TDMS file", context, () => new TdmsFile(bytes, context).Read()),
        _ => Guarded("Edge Impulse recording", context, () => EdgeImpulseFile.Read(bytes)),
    };

    /// <summary>The libraries meet damage with exceptions of every type.</summary>
    public static T Guarded<T>(string what, ReadContext context, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException error)
        {
            throw DataLimits.OutOfMemory(context.File, error);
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
