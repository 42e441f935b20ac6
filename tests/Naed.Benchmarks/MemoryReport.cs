using System.Diagnostics;

namespace Naed.Benchmarks;

/// <summary>The whole process's resident memory.</summary>
internal static class MemoryReport
{
    public static void Print()
    {
        // What is still held, after a collection, at each tenth of a long run
        List<long> held = [];
        Classifier.Train(ScalingReport.Waves(1000, 101), new() { Model = "bank:8", Steps = 100_000 }, new Listener(progress =>
        {
            if (10 * progress.Fraction < held.Count + 0.999)
                return;
            GC.Collect();
            held.Add(Environment.WorkingSet >> 20);
        }));
        Console.WriteLine($"MB after each 10,000 steps: {string.Join(", ", held)}\n");

        string[] Row(int series)
        {
            double seconds = 0;
            var data = ScalingReport.Waves(series, 1000);
            double accuracy = Timing.Time(() => Classifier.Train(data), ref seconds).Evaluate(data).Accuracy;
            long size = (long)series * 1000 * sizeof(double) >> 20, peak = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
            return [$"{series}", $"{size}", $"{peak}", $"{peak - size}", Digits.Fixed(seconds, 0), Digits.Fixed(accuracy)];
        }

        Timing.Print(
            "The default model on series of 1,000 samples",
            ["series", "data, MB", "peak, MB", "beyond the data, MB", "fit, s", "training accuracy"],
            [Row(20_000), Row(100_000)]);
    }

    public static void OfWide()
    {
        string[] Row(int series)
        {
            var data = ScalingReport.Waves(series, 100);
            double accuracy = Classifier.Train(data, new() { Model = "wide" }).Evaluate(data).Accuracy;
            return [$"{series}", $"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20}", Digits.Fixed(accuracy)];
        }

        Timing.Print(
            "The model wide on series of 100 samples", ["series", "peak, MB", "training accuracy"], [Row(10_000), Row(100_000)]);
    }

    private sealed class Listener(Action<TrainingProgress> report) : IProgress<TrainingProgress>
    {
        public void Report(TrainingProgress value) => report(value);
    }
}
