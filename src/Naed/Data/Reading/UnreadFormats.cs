using System.Text;

namespace Naed.Data;

/// <summary>Formats that are known by their signature and not read, each with a way to one that is.</summary>
internal static class UnreadFormats
{
    private const int Start = 1024;
    private const string ByMne = "Read it with MNE-Python, and export it as EDF.";
    private const string ByPandas = "Read it with pandas, and save it with to_parquet.";
    private const string ByFfmpeg = "Convert it with: ffmpeg -i FILE out.wav";
    private const string Unpack = "Unpack it, and give the file or folder.";

    private static readonly (int Offset, string Signature, string Name, string Remedy)[] Known =
    [
        (0, "Brain Vision Data Exchange", "a BrainVision header", ByMne),
        (0, "BrainVision Data Exchange", "a BrainVision header", ByMne),
        (0, "GDF ", "GDF", ByMne),
        (0, "\0\0\0d\0\0\0\u001f", "FIF", ByMne),
        (0, "XDF:", "XDF", "Read it with pyxdf, and save a stream with numpy.savez."),
        (0, "ABF", "Axon ABF", "Read it with pyabf, and save the sweeps with numpy.savez."),
        (0, "MDF     ", "ASAM MDF", "Export it as CSV or Parquet with asammdf."),
        (0, "#ROSBAG", "a ROS bag", "Write a topic as CSV with: rostopic echo -b FILE -p TOPIC"),
        (0, "\u0089MCAP", "MCAP", "Export a topic as CSV, as PlotJuggler does."),
        (0, "ULog\u0001", "a PX4 ULog", "Convert it with ulog2csv of pyulog."),
        (8, ".FIT", "Garmin FIT", "Convert it with the FitCSVTool of the FIT SDK."),
        (0, "ARROW1", "Arrow or Feather", ByPandas),
        (0, "FEA1", "Feather", ByPandas),
        (0, "ORC", "ORC", ByPandas),
        (0, "$FL2", "SPSS data", ByPandas),
        (0, "<stata_dta>", "Stata data", ByPandas),
        (0, "Obj\u0001", "Avro", "Read it with fastavro, and save it as CSV."),
        (0, "SQLite format 3", "an SQLite database", "Write a table with: sqlite3 -header -csv FILE 'select * from TABLE'"),
        (0, "CDF", "classic NetCDF", "Convert it with: nccopy -k nc4 FILE out.nc"),
        (0, "RDX", "R data", "Load it in R, and save it with write.csv."),
        (0, "X\n\0\0\0", "R data", "Load it in R, and save it with write.csv."),
        .. "\u0002\u0003\u0004\u0005".Select(protocol =>
            (0, $"\u0080{protocol}", "a Python pickle", "Loading one can run code. If you trust it, save it with numpy.savez.")),
        (0, "fLaC", "FLAC", ByFfmpeg),
        (0, "OggS", "Ogg", ByFfmpeg),
        (0, "ID3", "MP3", ByFfmpeg),
        (8, "AIF", "AIFF", ByFfmpeg),
        (4, "ftyp", "MP4 or M4A", ByFfmpeg),
        (0, "BZh", "bzip2", Unpack),
        (0, "\u00fd7zXZ", "xz", Unpack),
        (0, "(\u00b5/\u00fd", "Zstandard", Unpack),
        (0, "7z\u00bc\u00af", "7-Zip", Unpack),
        (0, "Rar!", "RAR", Unpack),
        (257, "ustar", "tar", Unpack),
    ];

    /// <summary>Gives back any other file. A short signature counts only in a file that is no text.</summary>
    public static ArraySegment<byte> Refuse(ArraySegment<byte> bytes, ReadContext context)
    {
        var start = bytes.AsSpan(0, Math.Min(bytes.Count, Start));
        var (text, binary) = (Encoding.Latin1.GetString(start).PadRight(Start), start.ContainsAny(TextFile.BinaryBytes));
        foreach (var (offset, signature, name, remedy) in Known)
        {
            if ((binary || signature.Length > 12) && string.CompareOrdinal(text, offset, signature, 0, signature.Length) == 0)
                throw context.File.Error($"is {name}, which is not read. {remedy}");
        }

        return bytes;
    }
}
