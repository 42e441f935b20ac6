using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A system, which of its coefficients are free, and how well it fits.</summary>
internal sealed record SystemFit(SystemShape Shape, double[] Theta, int[] Free)
{
    /// <summary>The mean squared error of the scaled outputs.</summary>
    public double Error { get; init; } = double.PositiveInfinity;

    /// <summary>The model time of the stretches that it was fitted on.</summary>
    public double Horizon { get; init; }

    /// <summary>
    /// For each of <see cref="Free"/>, how much the error would grow if it were zero and the others made up for it.
    /// </summary>
    public double[] Saliency { get; init; } = [];
}

/// <summary>
/// Levenberg-Marquardt on the error of free runs: over the coefficients, and the initial state of each stretch.
/// </summary>
/// <remarks>
/// Each initial state touches only its own stretch, so it is eliminated there, and the cost is linear in the stretches.
/// </remarks>
internal sealed class MultipleShooting(IReadOnlyList<ShootingInterval> intervals, int period, int threads, Func<bool> mustStop)
{
    // Nonlinear coefficients are believed to be about this large, in scaled coordinates.
    private const double Prior = 1;

    private readonly int known = Math.Max(1, intervals.Sum(interval => interval.Known));

    /// <summary>
    /// The error with the coefficients as they are, and how far a typical stretch amplifies a change of its start.
    /// </summary>
    public (double Error, double Amplification) Try(SystemFit fit)
    {
        var errors = Simulate(fit, Starts(fit), []);
        return (
            errors.Sum(own => own.Sum) / known,
            errors.Select(own => own.Amplification).Order().ElementAt((errors.Length - 1) / 2));
    }

    /// <summary>Stops when a step gains less than this share of the error.</summary>
    public SystemFit Improve(SystemFit fit, double tolerance, int mostSteps = 60)
    {
        double[][] starts = Starts(fit);
        var errors = Simulate(fit, starts, fit.Free);
        var nonlinear = Vector<double>.Build.Dense(fit.Free.Length, j => fit.Shape.IsNonlinear(fit.Free[j]) ? 1 : 0);
        Vector<double> FreeOf(SystemFit own) => Vector<double>.Build.Dense(own.Free.Length, j => own.Theta[own.Free[j]]);
        double damping = 1e-4;
        for (int step = 0; step < mostSteps && damping < 1e6 && fit.Free.Length > 0 && !mustStop(); step++)
        {
            var penalties = Penalty(errors) * nonlinear;
            double Cost(SystemFit own, RunErrors[] all) => all.Sum(one => one.Sum) + (penalties * FreeOf(own).PointwisePower(2));
            var (curvature, slope, ofStarts) = Reduce(errors, fit.Shape.States, damping);
            curvature.SetDiagonal(curvature.Diagonal() + penalties);
            var move = curvature.Solve(slope + penalties.PointwiseMultiply(FreeOf(fit)));

            var next = fit with { Theta = [.. fit.Theta] };
            foreach (var (j, index) in fit.Free.Index())
                next.Theta[index] -= move[j];
            double[][] nextStarts = [.. starts.Select((start, s) => (CreateVector.Dense(start) - ofStarts[s](move)).ToArray())];
            double gain = 1 - (Cost(next, Simulate(next, nextStarts, null)) / Cost(fit, errors));
            if (!(gain > 0))
            {
                damping = Math.Max(1e-7, 10 * damping);
                continue;
            }

            (fit, starts, errors) = (next, nextStarts, Simulate(next, nextStarts, fit.Free));
            if (gain < tolerance && damping <= 1e-4)
                break;
            damping /= 10;
        }

        return fit with
        {
            Error = errors.Sum(own => own.Sum) / known,
            Saliency = fit.Free.Length > 0
            ? Saliency(fit, errors)
            : []
        };
    }

    private static (Matrix<double> Curvature, Vector<double> Slope, Func<Vector<double>, Vector<double>>[] OfStarts) Reduce(
        RunErrors[] errors, int m, double damping)
    {
        int count = errors[0].Normal.RowCount - 1 - m;
        var (curvature, slope) = (Matrix<double>.Build.Dense(count, count), Vector<double>.Build.Dense(count));
        var ofStarts = new Func<Vector<double>, Vector<double>>[errors.Length];
        foreach (var (s, interval) in errors.Index())
        {
            var normal = interval.Normal.Clone();
            normal.SetDiagonal((normal.Diagonal() * (1 + damping)) + 1e-9);
            var (own, mixed) = (normal.SubMatrix(1, m, 1, m).LU(), normal.SubMatrix(1, m, 1 + m, count));
            var (follow, alone) = (own.Solve(mixed), own.Solve(normal.Column(0, 1, m)));
            curvature += normal.SubMatrix(1 + m, count, 1 + m, count) - mixed.TransposeThisAndMultiply(follow);
            slope += normal.Column(0, 1 + m, count) - mixed.TransposeThisAndMultiply(alone);
            ofStarts[s] = move => alone - (follow * move);
        }

        return (curvature, slope, ofStarts);
    }

    // The errors' variance over the prior's. Errors that follow each other closely count as fewer and larger ones.
    private double Penalty(RunErrors[] errors)
    {
        double sum = errors.Sum(own => own.Sum) + 1e-300, correlation = Math.Clamp(errors.Sum(own => own.Lagged) / sum, 0, 0.99);
        return Math.Min(sum / known, 1) * (1 + correlation) / (1 - correlation) / (Prior * Prior);
    }

    // theta_j^2 / (H^-1)_jj
    private double[] Saliency(SystemFit fit, RunErrors[] errors)
    {
        var inverse = Reduce(errors, fit.Shape.States, 1e-10).Curvature.Inverse();
        return [.. fit.Free.Select((index, j) => fit.Theta[index] * fit.Theta[index] / Math.Abs(inverse[j, j]) / known)];
    }

    private double[][] Starts(SystemFit fit)
    {
        double[][] starts = new double[intervals.Count][];
        Workers.For(intervals.Count, threads, s =>
        {
            var first = intervals[s] with { To = (int)Math.Min(intervals[s].To, intervals[s].From + (4L * period)) };
            starts[s] = first.FindStart(fit.Shape, fit.Theta, period);
        });
        return starts;
    }

    private RunErrors[] Simulate(SystemFit fit, double[][] starts, int[]? chosen)
    {
        const int AtOnce = 4;
        var errors = new RunErrors[intervals.Count];
        Workers.For((intervals.Count + AtOnce - 1) / AtOnce, threads, job =>
        {
            var run = new FreeRun(fit.Shape, fit.Theta, chosen);
            for (int s = job * AtOnce; s < Math.Min(intervals.Count, (job + 1) * AtOnce); s++)
                errors[s] = intervals[s].Simulate(run, starts[s]);
        });
        return errors;
    }
}
