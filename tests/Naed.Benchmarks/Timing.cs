using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Naed.Benchmarks;

internal static class Timing
{
    /// <summary>
    /// Runs a class under BenchmarkDotNet; in process, so that no second copy of libtorch is built for each case.
    /// </summary>
    public static Summary Run<T>()
    {
        // A forced collection would empty the pool of large buffers, and each iteration would pay for fresh pages.
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithMinInvokeCount(1)
            .WithUnrollFactor(1)
            .WithEvaluateOverhead(false)
            .WithGcForce(false)
            .WithIterationTime(TimeInterval.FromMilliseconds(60))
            .WithWarmupCount(1)
            .WithIterationCount(3);
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(new TextLogger(Console.Error))
            .WithOption(ConfigOptions.DisableLogFile, true);
        return BenchmarkRunner.Run<T>(config.WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results")));
    }

    public static double Milliseconds(this BenchmarkReport report) => report.ResultStatistics.Median / 1e6;

    public static T Time<T>(Func<T> work, ref double seconds)
    {
        var clock = Stopwatch.StartNew();
        var result = work();
        seconds += clock.Elapsed.TotalSeconds;
        return result;
    }

    public static void Print(string title, string[] header, IEnumerable<string[]> rows) =>
        Console.WriteLine($"{title}\n\n{new TextTable(header, rows).ToMarkdown()}");
}
