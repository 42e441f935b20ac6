using BenchmarkDotNet.Attributes;

namespace Naed.Benchmarks;

public enum Work
{
    Gradient,
    TrainingStep,
    Decaying,
    Lstm,
    Peak,
}

public sealed record Scenario(Work Work, string Model, int Series, Solver Solver, int Threads)
{
    /// <summary>Ordinary autograd on the bank would need over 10 GB for the largest batch, so one part of 16 is timed.</summary>
    public int Parts => Model == "bank" && Series > 1000 && Solver != Solver.Fused ? 16 : 1;

    public override string ToString() => $"{Work} {Model} {Series} {Solver} {Threads}";
}

/// <summary>Every case of the kernel report, so that all its ratios come from one run.</summary>
public class KernelBenchmarks
{
    private IDisposable workload;
    private Action work;

    public static string[] Models { get; } = ["poly:2,1", "poly:3,3", "fourier:2,1", "fourier:2,2", "fourier:3,1", "bank"];

    public static int[] Batches { get; } = [16, 128, 8000];

    /// <summary>Everything is timed on one thread and on all.</summary>
    public static int[] Threads { get; } = [.. new[] { 1, Environment.ProcessorCount }.Distinct()];

    public static IEnumerable<Scenario> Scenarios =>
        [
            .. from threads in Threads select new Scenario(Work.Peak, "", 0, Solver.Fused, threads),
            .. from model in Models
            from series in Batches
            from solver in new[] { Solver.Fused, Solver.Tensor, Solver.Backpropagation }
            from threads in Threads
            select new Scenario(Work.Gradient, model, series, solver, threads),
            .. from series in Batches
            from threads in Threads
            select new Scenario(Work.Lstm, "poly:2,1", series, Solver.Tensor, threads),
            .. from solver in new[] { Solver.Fused, Solver.Backpropagation }
            from threads in Threads
            select new Scenario(Work.TrainingStep, "fourier:2,1", 128, solver, threads),
            new(Work.Decaying, "poly:2,1", 8000, Solver.Fused, 1),
        ];

    [ParamsSource(nameof(Scenarios))]
    public Scenario Scenario { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var own =
            Scenario.Work == Work.Peak
                ? null
                : new Workload(Scenario.Model, Scenario.Series / Scenario.Parts, Scenario.Solver, Scenario.Threads);
        (workload, work) = (
            own,
            Scenario.Work switch
            {
                Work.Gradient => own.Gradient(),
                Work.TrainingStep => own.TrainingStep(),
                Work.Decaying => own.Decaying(),
                Work.Lstm => own.Lstm(),
                _ => () => Workers.For(Scenario.Threads, Scenario.Threads, _ => Peak.Run()),
            });

        // Lets the runtime finish optimising.
        var clock = System.Diagnostics.Stopwatch.StartNew();
        while (Scenario.Solver == Solver.Fused && clock.ElapsedMilliseconds < 200)
            work();
    }

    [GlobalCleanup]
    public void Release() => workload?.Dispose();

    [Benchmark]
    public void Run() => work();
}
