using System.Globalization;
using BenchmarkDotNet.Attributes;

namespace Naed.Benchmarks;

/// <summary>Reads UCR text shaped like the archive's: 500 samples in a row, of eight digits each.</summary>
[MemoryDiagnoser]
public class ReadBenchmarks
{
    private string path = "";

    [Params(20, 200)]
    public int Megabytes { get; set; }

    public static void Print() =>
        Timing.Print(
            "Reading UCR text",
            ["MB", "MB/s", "MB allocated"],
            Timing
                .Run<ReadBenchmarks>()
                .Reports.Select(report => ((int)report.BenchmarkCase.Parameters["Megabytes"], report))
                .Select(run =>
                    new[]
                    {
                        $"{run.Item1}",
                        Digits.Fixed(1000 * run.Item1 / run.report.Milliseconds(), 0),
                        Digits.Fixed(run.report.GcStats.GetBytesAllocatedPerOperation(run.report.BenchmarkCase) / 1e6, 0),
                    }));

    [GlobalSetup]
    public void WriteFile()
    {
        path = Path.GetTempFileName();
        var random = new Random(1);
        using var file = new StreamWriter(path);
        for (long written = 0; written < Megabytes * 1_000_000L;)
        {
            var values = Enumerable
                .Range(0, 500)
                .Select(_ => (4 * random.NextDouble() - 2).ToString("G8", CultureInfo.InvariantCulture));
            string row = $"{random.Next(1, 5)}\t{string.Join('\t', values)}\n";
            file.Write(row);
            written += row.Length;
        }
    }

    [GlobalCleanup]
    public void DeleteFile() => File.Delete(path);

    [Benchmark]
    public SeriesSet UcrText() => SeriesSet.Read(path);
}
