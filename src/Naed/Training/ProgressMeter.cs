using System.Diagnostics;

namespace Naed.Training;

/// <summary>Counts steps from any thread, and reports at each hundredth of the way.</summary>
internal sealed class ProgressMeter(IProgress<TrainingProgress>? listener)
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private long done, totalSteps;
    private double recentLoss = double.NaN, fraction;

    public void Expect(long steps) => totalSteps += steps;

    /// <summary>Steps that were expected but will not be taken.</summary>
    public void Skip(long steps)
    {
        lock (gate)
            totalSteps -= steps;
    }

    public void Step(double loss)
    {
        if (listener is null)
            return;
        lock (gate)
        {
            // The first step compiles the kernel, so it says nothing of the pace.
            clock.Start();
            if (double.IsFinite(loss))
                recentLoss = double.IsNaN(recentLoss) ? loss : double.Lerp(recentLoss, loss, 0.05);
            if (++done < totalSteps && done % Math.Max(1, totalSteps / 100) == 0 && !double.IsNaN(recentLoss))
            {
                // Steps that are announced late make it wait, and not go back.
                fraction = Math.Max(fraction, (double)done / totalSteps);
                listener.Report(new(fraction, recentLoss, clock.Elapsed * ((double)(totalSteps - done) / done)));
            }
        }
    }

    public void Finish(double loss) => listener?.Report(new(1, loss, TimeSpan.Zero));

    /// <summary>Passes on the progress of one of several equal parts as that of the whole.</summary>
    public static IProgress<TrainingProgress>? OfPart(IProgress<TrainingProgress>? whole, int part, int parts) =>
        whole is null ? null : new Part(whole, part, parts);

    private sealed class Part(IProgress<TrainingProgress> whole, int part, int parts) : IProgress<TrainingProgress>
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public void Report(TrainingProgress value) =>
            whole.Report(
                new(
                    (part + value.Fraction) / parts,
                    value.Loss,
                    value.Remaining + ((parts - part - 1) * (clock.Elapsed + value.Remaining))));
    }
}

/// <summary>Shares out a time limit in proportion to the steps that are still to be taken.</summary>
internal sealed class TimeBudget(TimeSpan? limit)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long stepsLeft;

    public bool IsSpent => clock.Elapsed > limit;

    public void Expect(long steps) => stepsLeft += steps;

    /// <summary>The seconds that these steps may take.</summary>
    public double Claim(int steps)
    {
        long left = Interlocked.Add(ref stepsLeft, -steps) + steps;
        return limit is { } total
            ? Math.Max((total - clock.Elapsed).TotalSeconds, 1e-3) * steps / Math.Max(left, steps)
            : double.MaxValue;
    }
}
