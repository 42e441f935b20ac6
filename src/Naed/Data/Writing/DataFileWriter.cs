using System.IO.Compression;
using System.Text;

namespace Naed;

/// <summary>Writes a set in the format that a file's extension names.</summary>
internal static class DataFileWriter
{
    public static void Write(SeriesSet set, string path)
    {
        AtomicFile.CheckTarget(path);
        var target = new Place(path);
        SeriesText.RequireAllLabelsOrNone(set, target);
        bool gzip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        string name = Path.GetFileName(gzip ? path[..^3] : path), problem = ProblemName(name);
        Action<TextWriter> write = Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".csv" => text => LongWriter.Write(set, text),
            ".ts" => text => TsWriter.Write(set, problem, text, target),
            ".arff" => text => ArffWriter.Write(set, problem, text, target),
            ".tsv" or ".txt" => text => UcrWriter.Write(set, text, target),
            _ => throw target.Error("its extension names no format. Use .csv, .ts, .arff, .tsv or .txt, with or without .gz."),
        };
        AtomicFile.Write(path, file =>
        {
            using var packed = gzip ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
            using var text = new StreamWriter(packed ?? file, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
            write(text);
        });
    }

    private static string ProblemName(string fileName) =>
        string.Concat(
            Path.GetFileNameWithoutExtension(fileName).Select(c => char.IsLetterOrDigit(c) ? c : '_').DefaultIfEmpty('_'));
}
