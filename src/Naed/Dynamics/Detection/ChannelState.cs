using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>When a channel's values come. Its windows count its own samples.</summary>
/// <param name="Interval">The usual time between two values, in the data's unit.</param>
/// <param name="Bridged">The most values in a row that normal running often lacks.</param>
internal sealed record ChannelClock(double Interval, int Bridged)
{
    public const int MostBridged = 64;

    /// <summary>The values that are missing between two that lie so far apart. Not 0.5, where rounding would decide.</summary>
    public int Missing(double elapsed) => (int)Math.Clamp((elapsed / Interval) - 0.49, 0, 1e6);
}

/// <summary>
/// The recent past of one standardised channel, in wide blocks whose windows double. A gap is crossed along a straight line.
/// If it is unusually long and over an eighth of a window, that block starts again, and waits until it is full.
/// </summary>
/// <param name="scaling">Of the channel.</param>
/// <param name="clock">Of the channel.</param>
/// <param name="blocks">Those that are stepped.</param>
internal sealed class ChannelState(Scaling scaling, ChannelClock clock, int[] blocks)
{
    public const int MostBlocks = 7;

    /// <summary>In standard deviations. It keeps squares finite, and the alarm after an overload short.</summary>
    public const float Limit = 1000;

    /// <summary>Added to what decays, since subnormal numbers are slow.</summary>
    public const float Trickle = 1e-15f;

    private static readonly Vector256<float>[][] Columns =
    [
        .. Enumerable.Range(0, MostBlocks).Select(StepRows)
            .Select(rows => rows[0].Select((_, j) => Vector256.Create([.. rows.Select(row => (float)row[j])])).ToArray()),
    ];

    private readonly Vector256<float>[] states = new Vector256<float>[MostBlocks];
    private readonly int[] waits = new int[MostBlocks];
    private double elapsed = double.PositiveInfinity, raw = double.NaN;

    /// <summary>The last value.</summary>
    public float Value { get; private set; }

    /// <summary>From the value before it.</summary>
    public float Change { get; private set; }

    /// <summary>The first block one sample ago, as if the value had been 0 then.</summary>
    public Vector256<float> Before { get; private set; }

    /// <summary>How often the value has come again unchanged.</summary>
    public int Repeats { get; private set; }

    /// <summary>The number of values so far, which may wrap round.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the last sample had a value.</summary>
    public bool IsFresh { get; private set; }

    /// <summary>Whether the next value is not yet due.</summary>
    public bool IsCurrent => elapsed < 0.74 * clock.Interval;

    public Vector256<float> this[int block] => states[block];

    /// <summary>In samples.</summary>
    public static int Window(int block) => 8 << block;

    /// <summary>The rows of a block's exact step, as <see cref="Filter.StepRows"/>.</summary>
    public static double[][] StepRows(int block) => new Filter(0, Window(block), 1, [1], [], [], []).StepRows(1);

    /// <summary>Whether a block holds a whole window that reaches to the present.</summary>
    public bool IsFull(int block) => waits[block] == 0 && elapsed < (clock.Bridged + 1.49) * clock.Interval;

    public void Reset() => (elapsed, raw, Count) = (double.PositiveInfinity, double.NaN, 0);

    /// <summary>Takes the channel's part of a sample, with NaN for a gap, so long after the sample before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(double span, double value)
    {
        (elapsed, IsFresh) = (elapsed + span, !double.IsNaN(value));
        if (!IsFresh)
            return;
        int missing = clock.Missing(elapsed);
        float x = (float)Math.Clamp(scaling.Apply(value), -Limit, Limit), change = (x - Value) / (missing + 1);
        foreach (int block in blocks)
        {
            if (missing > clock.Bridged && 8 * missing >= Window(block))
            {
                (states[block], waits[block]) = (Vector256.CreateScalar(x), Window(block));
                continue;
            }

            var (h, columns) = (states[block], Columns[block]);
            for (int left = missing; left >= 0; left--)
            {
                float from = x - ((left + 1) * change);
                if (block == 0)
                    Before = h - Vector256.CreateScalar(from);
                h = Step(columns, h, from, x - (left * change));
            }

            (states[block], waits[block]) = (h, Math.Max(0, waits[block] - missing - 1));
        }

        Repeats = value == raw ? Math.Min(Repeats + 1, 1_000_000) : 0;
        (elapsed, raw, Value, Change, Count) = (0, value, x, change, unchecked(Count + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Step(Vector256<float>[] c, Vector256<float> h, float from, float to) =>
        (c[9] * to) + (c[8] * from) + Vector256.Create(Trickle)
        + ((c[0] * h[0]) + (c[1] * h[1]) + ((c[2] * h[2]) + (c[3] * h[3])))
        + ((c[4] * h[4]) + (c[5] * h[5]) + ((c[6] * h[6]) + (c[7] * h[7])));
}
