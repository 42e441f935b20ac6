using System.Runtime.CompilerServices;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A stretch of a recording that is simulated from an initial state of its own.</summary>
/// <param name="Signal">The whole recording.</param>
/// <param name="Targets">[nodes, outputs] of the whole recording, with NaN for a gap.</param>
/// <param name="From">Its first node.</param>
/// <param name="To">The node after its last.</param>
internal sealed record ShootingInterval(Signal Signal, float[] Targets, int From, int To)
{
    /// <summary>An output that errs by this much has left the data for good.</summary>
    public const double Divergence = 50;

    /// <summary>Each sample after that counts as an error of 10.</summary>
    public const double DivergedError = 100;

    /// <summary>For each node of the recording, the fold that holds its outputs out, from 1.</summary>
    public byte[]? Folds { get; init; }

    /// <summary>The first nodes, which no fold holds out, since they tell the initial state.</summary>
    public int WarmUp { get; init; }

    public int Outputs => Targets.Length / Signal.Length;

    public int Length => To - From;

    public ReadOnlySpan<float> Own => Targets.AsSpan((From * Outputs)..(To * Outputs));

    public int Known => Own.Length - Own.Count(float.NaN);

    /// <summary>From its first output to its last.</summary>
    public ShootingInterval Trimmed() => this with
    {
        From = From + (Own.IndexOfAnyExcept(float.NaN) / Outputs),
        To = From + (Own.LastIndexOfAnyExcept(float.NaN) / Outputs) + 1,
    };

    /// <summary>The errors of a free run.</summary>
    /// <param name="run">The system.</param>
    /// <param name="start">Its initial state.</param>
    /// <param name="normal">Gets a row [e J] for each error e that is not held out, with its derivatives J.</param>
    /// <param name="fold">That which is held out; 0 for none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RunErrors Simulate(FreeRun run, ReadOnlySpan<double> start, Gram? normal = null, int fold = 0)
    {
        int outputs = Outputs, count = 0, heldCount = 0;
        double sum = 0, changes = 0, held = 0;
        Span<double> before = stackalloc double[outputs];
        before.Fill(double.NaN);
        bool diverged = false;
        run.Start(Signal, From, start);
        for (int t = From; t < To; t++)
        {
            diverged = diverged || (t > From && !(run.Advance() < OutputModel.Limit));
            for (int k = 0; k < outputs; k++)
            {
                float target = Targets[(t * outputs) + k];
                if (float.IsNaN(target))
                    continue;
                double error = diverged ? 0 : run.Output(k) - target;
                diverged |= !(Math.Abs(error) < Divergence);
                double square = diverged ? DivergedError : error * error;
                if (fold > 0 && Folds![t] == fold && t >= From + WarmUp)
                {
                    (held, heldCount) = (held + square, heldCount + 1);
                    continue;
                }

                (sum, count) = (sum + square, count + 1);
                changes += double.IsNaN(before[k]) || diverged ? 0 : (error - before[k]) * (error - before[k]);
                before[k] = error;
                if (normal is not null && !diverged)
                {
                    var row = normal.Next();
                    run.Slopes!.OfOutput(k, row);
                    row[0] = error;
                }
            }
        }

        return new(sum, count, changes, held, heldCount);
    }
}

/// <summary>How free runs err, in scaled outputs.</summary>
/// <param name="Sum">Of the squared errors that are fitted.</param>
/// <param name="Count">Of those.</param>
/// <param name="Changes">The sum of the squared differences of neighbouring ones.</param>
/// <param name="HeldSum">Of the squared errors that are held out.</param>
/// <param name="HeldCount">Of those.</param>
internal readonly record struct RunErrors(double Sum, int Count, double Changes, double HeldSum, int HeldCount)
{
    public double Mean => Sum / Math.Max(1, Count);

    /// <summary>Of neighbouring errors.</summary>
    public double Autocorrelation => Math.Clamp(1 - (Changes / ((2 * Sum) + 1e-300)), 0, 1);

    /// <summary>The share of the squared error that is not white noise, and that a better model could take away.</summary>
    public double Correlation => Math.Min(Autocorrelation, 0.99);

    /// <summary>
    /// So many errors in a row tell as much as one independent error, if their correlation decays geometrically.
    /// </summary>
    public double Redundancy => (1 + Correlation) / (1 - Correlation);

    public static RunErrors operator +(RunErrors a, RunErrors b) =>
        new(a.Sum + b.Sum, a.Count + b.Count, a.Changes + b.Changes, a.HeldSum + b.HeldSum, a.HeldCount + b.HeldCount);
}
