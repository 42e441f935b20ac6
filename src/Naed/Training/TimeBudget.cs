using System.Diagnostics;

namespace Naed;

/// <summary>Shares out a time limit in proportion to the steps that are still to be taken.</summary>
internal sealed class TimeBudget(TimeSpan? limit)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long stepsLeft;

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
