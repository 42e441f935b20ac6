using System.Diagnostics;

namespace Naed.Benchmarks;

/// <summary>The default bank inside another program: one request at a time, a stream, and ever more series.</summary>
internal static class ServingReport
{
    public static void Print()
    {
        var model = Classifier.Train(ScalingReport.Waves(200, 101));
        var (one, some, many) = (ScalingReport.Waves(1, 101)[0], ScalingReport.Waves(64, 101), ScalingReport.Waves(200_000, 101));
        string[] Request(string name, Action predict)
        {
            double busy = Fastest(() => Repeat(200, predict)) / 200;
            var (cpu, inside) = Spaced(predict);
            return
            [
                name,
                Digits.Fixed(1e6 * busy, 0),
                Digits.Fixed(1e6 * inside, 0),
                Digits.Fixed(1e6 * cpu, 0),
                Digits.Fixed(cpu / inside, 2),
            ];
        }

        Timing.Print(
            "Microseconds for a request of series of 101 samples",
            ["request", "back to back", "every 4 ms", "its CPU time", "CPU / time"],
            [Request("one series", () => model.Predict(one)), Request("64 series", () => model.Predict(some))]);

        var stream = model.OpenStream();
        double pushes = Fastest(() => Repeat(1_000_000, () => stream.Push([stream.Samples % 7])));
        Console.WriteLine($"A stream takes {Digits.Fixed(1 / pushes, 1)} million samples a second.\n");

        int[] counts = [2000, 20_000, 200_000];
        double[] times =
        [
            .. counts.Select(count => many.Subset(Enumerable.Range(0, count))).Select(data => Fastest(() => model.Predict(data))),
        ];
        Timing.Print(
            "Prediction against the number of series",
            ["series", "ms", "times the row above"],
            counts.Select(
                (count, i) =>
                    new[] { $"{count}", Digits.Fixed(1e3 * times[i], 1), i == 0 ? "" : Digits.Fixed(times[i] / times[i - 1], 1) })
        );
    }

    private static void Repeat(int count, Action work)
    {
        for (int i = 0; i < count; i++)
            work();
    }

    // The least of the runs in three seconds, so that compilation is over.
    private static double Fastest(Action work)
    {
        double least = double.MaxValue;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 3;)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            least = Math.Min(least, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return least;
    }

    /// <summary>For each call: the process's CPU time, less that of sleeping alone, and the time inside the call.</summary>
    private static (double Cpu, double Inside) Spaced(Action work)
    {
        const int Calls = 1500;
        static (double Cpu, double Inside) Measure(Action work)
        {
            var (before, inside) = (Environment.CpuUsage.TotalTime, new Stopwatch());
            Repeat(Calls, () =>
            {
                Thread.Sleep(4);
                inside.Start();
                work();
                inside.Stop();
            });
            return ((Environment.CpuUsage.TotalTime - before).TotalSeconds / Calls, inside.Elapsed.TotalSeconds / Calls);
        }

        var (idle, busy) = (Measure(() => { }), Measure(work));
        return (busy.Cpu - idle.Cpu, busy.Inside);
    }
}
