using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Levenberg-Marquardt on the error of free runs: over the free entries, and the initial state of each stretch.
/// </summary>
internal sealed class MultipleShooting(ShootingData data, ShootingInterval[] intervals, double horizon)
{
    public const int UsualSteps = 40;

    // Threads share the work in parts of so many nodes, which do not depend on their number.
    private const int NodesInPart = 5000;

    // In scaled coordinates, nonlinear coefficients are believed to be about 1, and a spline's second differences about this.
    private const double Bend = 0.5;

    public ShootingData Data => data;

    public ShootingInterval[] Intervals => intervals;

    /// <summary>The model time that a stretch lasts at most, about.</summary>
    public double Horizon => horizon;

    public int Nodes { get; } = intervals.Sum(interval => interval.Length);

    private int Parts => Math.Clamp(Nodes / NodesInPart / 2 * 2, 1, Math.Min(intervals.Length, 8));

    /// <summary>
    /// R, for the penalty theta^T R theta on the free entries: the errors' variance over the prior's. Errors that follow each
    /// other closely count as fewer and larger ones.
    /// </summary>
    public static List<(int I, int J, double Weight)> Prior(SystemFit fit, RunErrors errors)
    {
        var (model, weight) = (fit.Model, Math.Min(errors.Mean, 1) * errors.Redundancy);
        List<(int, int, double)> prior = [];
        for (int j = 0; j < fit.Free.Length; j++)
        {
            var entry = fit.Free[j];
            if (entry.Row < model.Sums && entry.Column >= model.FirstTerm)
                prior.Add((j, j, weight));
            for (int pair = 0; pair < 9 && model.IsOfSpline(entry) && entry.Column >= 2; pair++)
            {
                prior.Add(
                    (j - (pair / 3), j - (pair % 3),
                        (pair / 3 == 1 ? -2 : 1) * (pair % 3 == 1 ? -2 : 1) * weight / (Bend * Bend)));
            }
        }

        return prior;
    }

    /// <summary>The fit with initial states for these stretches. Those that it has for the same places are kept.</summary>
    public SystemFit Adopt(SystemFit fit)
    {
        if (fit.Starts is not null && fit.Over == this)
            return fit;
        var known = (fit.Starts is null ? [] : fit.Over.Intervals.Zip(fit.Starts))
            .ToDictionary(own => (own.First.Signal, own.First.From), own => own.Second);
        double[][] starts = new double[intervals.Length][];
        Workers.For(Parts, data.Threads, part =>
        {
            var finder = new InitialState(fit.Model, data.NodesInPeriod);
            for (int s = part; s < intervals.Length; s += Parts)
            {
                var own = intervals[s];
                starts[s] = known.GetValueOrDefault((own.Signal, own.From))
                    ?? finder.Find(own with { To = (int)Math.Min(own.To, own.From + (4L * data.NodesInPeriod)) });
            }
        });
        return fit with { Over = this, Starts = starts };
    }

    /// <summary>How far a typical stretch amplifies a change of its start.</summary>
    public double Amplification(SystemFit fit)
    {
        var run = new FreeRun(fit.Model, []);
        double Of(ShootingInterval interval, double[] start)
        {
            interval.Simulate(run, start);
            return run.Slopes!.Amplification;
        }

        return intervals.Zip(Adopt(fit).Starts!, Of).Order().ElementAt(intervals.Length / 2);
    }

    public NormalEquations Linearise(SystemFit fit) => Pass(Runs(fit, true), fit.Model, fit.Starts!, fit.Free.Length, 0).Normal!;

    /// <summary>
    /// The mean squared error on each fold's outputs, after the fit was repeated without them; NaN if there are none.
    /// </summary>
    public double HeldOutError(SystemFit fit)
    {
        fit = Adopt(fit);
        var (errors, spread) = (new RunErrors[data.FoldCount], fit.Spread());
        Workers.For(errors.Length, data.Threads, f =>
        {
            var own = Improve(fit, UsualSteps / 2, fold: f + 1);
            var (run, finder) = (new FreeRun(own.Model), new InitialState(own.Model, data.NodesInPeriod, spread));

            // Each run starts as a new recording would, so a system gains nothing from an initial state that fits a trend.
            foreach (var interval in intervals)
            {
                errors[f] += interval.Simulate(
                    run, finder.Find(interval with { To = interval.From + Math.Max(1, interval.WarmUp) }), null, f + 1);
            }
        });
        return errors.Sum(own => own.HeldSum) / errors.Sum(own => own.HeldCount);
    }

    /// <summary>Stops when steps gain less than the share <paramref name="tolerance"/> of the error.</summary>
    public SystemFit Improve(SystemFit fit, int steps = UsualSteps, double tolerance = 1e-3, int fold = 0)
    {
        var limits = data.LimitsOf(fit);
        var (free, n, model) = (fit.Free, fit.Free.Length, fit.Model.Copy());
        for (int j = 0; j < n; j++)
            model[free[j]] = Math.Clamp(model[free[j]], limits[j].Low, limits[j].High);
        fit = Adopt(fit with { Model = model });
        var (starts, plain, sloped) = (fit.Starts!, Runs(fit, false), Runs(fit, true));
        var (errors, normal) = Pass(steps > 0 ? sloped : plain, model, starts, n, fold);
        var (damping, hopeful) = (1e-4, false);
        for (int step = 0, small = 0; step < steps && damping < 1e6 && errors.Mean > 1e-15 && !data.MustStop;)
        {
            var prior = Prior(fit, errors);
            double Cost(StateSpace own, RunErrors all) => all.Sum + prior.Sum(p => p.Weight * own[free[p.I]] * own[free[p.J]]);
            var (curvature, move, follow) = normal!.Reduce(damping, errors.Count);
            foreach (var (i, j, weight) in prior)
                (curvature[(i * n) + j], move[i]) = (curvature[(i * n) + j] + weight, move[i] + (weight * model[free[j]]));

            // An entry that presses against a limit stays there.
            for (int j = 0; j < n; j++)
            {
                if (model[free[j]] == (move[j] > 0 ? limits[j].Low : limits[j].High))
                    curvature[j * (n + 1)] = 0;
            }

            Triangular.Factor(curvature, n);
            Triangular.Solve(curvature, move);
            var next = model.Copy();
            for (int j = 0; j < n; j++)
            {
                next[free[j]] = Math.Clamp(model[free[j]] - move[j], limits[j].Low, limits[j].High);
                move[j] = model[free[j]] - next[free[j]];
            }

            double[][] nextStarts = [.. starts.Select((start, s) => normal.Moved(start, follow[s], move))];
            // After a good step the next is likely good too, so its derivatives are taken at once.
            var (tried, ahead) = Pass(hopeful && step + 1 < steps ? sloped : plain, next, nextStarts, n, fold);
            double gain = 1 - (Cost(next, tried) / Cost(model, errors));
            if (!(gain > 0))
            {
                if (gain > -tolerance / 100)
                    break;
                (damping, hopeful) = (Math.Max(1e-8, 8 * damping), false);
                continue;
            }

            (model, starts, errors, small) = (next, nextStarts, tried, gain < tolerance ? small + 1 : 0);
            if (++step == steps || small > (damping < 1e-6 ? 0 : 2))
                break;
            (normal, hopeful) = (ahead ?? Pass(sloped, model, starts, n, fold).Normal, true);
            damping = Math.Max(1e-12, damping / (gain < tolerance ? 30 : 3));
        }

        return fit with { Model = model, Starts = starts, Errors = errors };
    }

    private FreeRun[] Runs(SystemFit fit, bool differentiates) =>
        [.. Enumerable.Range(0, Parts).Select(_ => new FreeRun(fit.Model, fit.Free, differentiates))];

    private (RunErrors Errors, NormalEquations? Normal) Pass(
        FreeRun[] runs, StateSpace model, double[][] starts, int entries, int fold)
    {
        int m = model.States, size = 1 + m + entries;
        var (errors, shared, ofStarts) = (new RunErrors[runs.Length], new double[runs.Length][], new double[intervals.Length][]);
        Workers.For(runs.Length, data.Threads, part =>
        {
            var normal = runs[part].Slopes is null ? null : new Gram(size);
            runs[part].Load(model);
            for (int s = part; s < intervals.Length; s += runs.Length)
            {
                errors[part] += intervals[s].Simulate(runs[part], starts[s], normal, fold);
                ofStarts[s] = normal?.Rows(1, m, clear: true)!;
            }

            shared[part] = normal?.ToArray()!;
        });
        foreach (double[] other in runs[0].Slopes is null ? [] : shared[1..])
            TensorPrimitives.Add(shared[0], other, shared[0]);
        return (errors.Aggregate((a, b) => a + b), runs[0].Slopes is null ? null : new(shared[0], ofStarts, m, size));
    }
}
