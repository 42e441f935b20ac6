using System.Diagnostics;

namespace Naed.Benchmarks;

/// <summary>The default model of each sample's label, on ten million samples of three channels that repeat.</summary>
internal static class StreamReport
{
    private const int Period = 10_000, Channels = 3, Rounds = 5, PeriodsInRound = 200;

    public static void Print()
    {
        var rng = new Rng(0);
        int Regime(int t) => t / 250 % 4;
        double[] Wave(int c) =>
            [.. Enumerable.Range(0, Period).Select(t => Math.Sin((0.1 * t * (1 + Regime(t))) + c) + (0.5 * rng.Normal()))];
        var recording = Series.FromChannels([.. Enumerable.Range(0, Channels).Select(Wave)]);
        var model = Segmenter.Train(new([recording.WithLabels([.. Enumerable.Range(0, Period).Select(t => $"{Regime(t)}")])]));
        var stream = model.OpenStream();
        int classes = model.Labels.Count;
        void Pass(double[] probabilities)
        {
            for (int t = 0; t < Period; t++)
                stream.Push(recording.Values.Slice(t * Channels, Channels), probabilities.AsSpan(t * classes, classes));
        }

        // After the first period the answers should repeat.
        double[] early = new double[Period * classes], late = new double[Period * classes];
        Pass(early);
        Pass(early);
        string[] Row(int round)
        {
            var (clock, before) = (Stopwatch.StartNew(), GC.GetAllocatedBytesForCurrentThread());
            for (int i = 0; i < PeriodsInRound; i++)
                Pass(late);
            var (allocated, seconds) = (GC.GetAllocatedBytesForCurrentThread() - before, clock.Elapsed.TotalSeconds);
            return
            [
                $"{(round + 1) * PeriodsInRound * Period / 1_000_000}",
                Digits.Fixed(PeriodsInRound * Period / seconds / 1e6, 2),
                $"{allocated}",
                $"{Environment.WorkingSet >> 20}",
                Digits.Significant(early.Zip(late, (a, b) => Math.Abs(a - b)).Max(), 2),
            ];
        }

        Timing.Print(
            $"A stream with {classes} probabilities for each sample",
            ["million samples", "million a second", "bytes allocated", "resident MB", "drift of a probability"],
            Enumerable.Range(0, Rounds).Select(Row));
    }
}
