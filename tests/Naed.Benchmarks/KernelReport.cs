using static Naed.Basics.Digits;
using static Naed.Benchmarks.KernelBenchmarks;

namespace Naed.Benchmarks;

internal static class KernelReport
{
    public static void Print()
    {
        var times = Timing
            .Run<KernelBenchmarks>()
            .Reports.ToDictionary(
                report => (Scenario)report.BenchmarkCase.Parameters["Scenario"],
                report => report.Milliseconds() * ((Scenario)report.BenchmarkCase.Parameters["Scenario"]).Parts);
        double Time(Work work, string model, int series, Solver solver, int? threads = null) =>
            Threads
                .Where(count => count == (threads ?? count))
                .Min(count => times.GetValueOrDefault(new(work, model, series, solver, count), double.MaxValue));
        double peak = Time(Work.Peak, "", 0, Solver.Fused, 1) / Peak.Operations;

        string[] Row(string model, int series)
        {
            using var workload = new Workload(model, series, Solver.Fused, 1);
            double Of(Solver solver, int? threads = null) => Time(Work.Gradient, model, series, solver, threads);
            double kernel = Of(Solver.Fused), oneCore = Of(Solver.Fused, 1), autograd = Of(Solver.Backpropagation);
            return
            [
                model,
                $"{series}",
                Short(kernel),
                Short(Of(Solver.Tensor)),
                Short(autograd),
                Fixed(autograd / kernel, 0),
                Short(oneCore),
                Fixed(oneCore / Of(Solver.Fused, Threads[^1]), 2),
                $"{workload.Operations.PerStep}",
                Fixed(100 * workload.Operations.Vectors * peak / oneCore, 0) + "%",
            ];
        }

        Timing.Print(
            "Forward plus backward in ms, each with its faster number of threads",
            [
                "model",
                "batch",
                "kernel",
                "tensor adjoint",
                "autograd",
                "autograd / kernel",
                "one core",
                "all cores' gain",
                "operations",
                "of peak",
            ],
            Models.SelectMany(model => Batches.Select(series => Row(model, series))));

        double Step(Solver solver) => Time(Work.TrainingStep, "fourier:2,1", 128, solver);
        Timing.Print(
            "In the same run",
            ["measure", "figure"],
            [
                [
                    "lstm:1,5 at each batch, ms",
                    string.Join(", ", Batches.Select(series => Short(Time(Work.Lstm, "poly:2,1", series, Solver.Tensor)))),
                ],
                [
                    "whole training step of fourier:2,1 at 128: kernel, autograd, ms",
                    $"{Short(Step(Solver.Fused))}, {Short(Step(Solver.Backpropagation))}",
                ],
                ["the same as a ratio", Fixed(Step(Solver.Backpropagation) / Step(Solver.Fused), 0)],
                [
                    "time with decaying states / without",
                    Fixed(
                        Time(Work.Decaying, "poly:2,1", 8000, Solver.Fused)
                            / Time(Work.Gradient, "poly:2,1", 8000, Solver.Fused, 1),
                        2),
                ],
                ["peak of one core, ns for each vector multiply-add", Significant(1e6 * peak, 3)],
                [
                    "all cores' gain at the peak",
                    Fixed(Threads[^1] * peak * Peak.Operations / Time(Work.Peak, "", 0, Solver.Fused, Threads[^1]), 2),
                ],
            ]);
    }

    private static string Short(double milliseconds) =>
        milliseconds < 100 ? Significant(milliseconds, 3) : Fixed(milliseconds, 0);
}
