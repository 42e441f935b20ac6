using System.IO.Compression;
using System.Text;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Writes a set in the format that a file's extension names.</summary>
internal static class DataFileWriter
{
    public static void Write(SeriesSet set, string path)
    {
        AtomicFile.CheckTarget(path);
        var target = new InputPlace(path);
        SeriesText.RequireAllLabelsOrNone(set, target);
        bool gzip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        string name = Path.GetFileName(gzip ? path[..^3] : path), problem = ProblemName(name);
        Action<TextWriter> write = Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".csv" => text => LongWriter.Write(set, text),
            ".ts" when !set.Task.IsEachSample() => text => TsWriter.Write(set, problem, text, target),
            ".ts" or ".arff" or ".tsv" or ".txt" when set.Task != TaskKind.Classification =>
                throw target.Error($"this format cannot hold {set.Task.Describe()}. Write .csv."),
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

/// <summary>What the writers share. Each refuses data that its format would lose.</summary>
internal static class SeriesText
{
    /// <summary>Whether the times are 0, 1, 2, ..., so that a file need not hold them.</summary>
    public static bool HasCountingTimes(Series series) => Enumerable.Range(0, series.Length).All(t => series.Times[t] == t);

    /// <summary>One channel's values, padded to a length.</summary>
    public static IEnumerable<string> Channel(Series series, int channel, int length, string gap) =>
        Enumerable
            .Range(0, length)
            .Select(t => t < series.Length && !double.IsNaN(series[t, channel]) ? Csv.Number(series[t, channel]) : gap);

    public static void RequireCountingTimes(SeriesSet set, InputPlace target)
    {
        if (!set.All(HasCountingTimes))
            throw target.Error("this format cannot hold the series' times. Write .ts or .csv.");
    }

    public static void RequireAllLabelsOrNone(SeriesSet set, InputPlace target)
    {
        if (!set.Task.IsEachSample() && set.DistinctBy(series => series.Facts.Target is null).Count() > 1)
            throw target.Error("only some of the series have labels. Label all of them or none.");
    }
}
