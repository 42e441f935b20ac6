using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Finds the initial state that fits a stretch best, by Gauss-Newton on ever more of it.</summary>
/// <remarks>
/// A short stretch may hide a state, so it is drawn to a prior. With a spread, that is where the states lay in training, and the
/// errors are taken to be as correlated as they were there. Without one it is the first outputs, as strongly as the fit is poor.
/// </remarks>
internal sealed class InitialState(StateSpace model, int period, StateSpread? spread = null)
{
    private readonly FreeRun run = new(model, []);
    private readonly Gram normal = new(1 + model.States);
    private readonly double[] factor = Factored(spread, model.States);

    public double[] Find(ShootingInterval interval)
    {
        int m = model.States, p = model.Outputs;
        double[] measured = [.. spread?.Mean ?? new double[m]];
        for (int k = 0; k < Math.Min(m, p); k++)
        {
            double[] row = model.Rows[m + k];
            double first = Enumerable.Range(interval.From, interval.Length).Select(t => interval.Targets[(t * p) + k])
                .FirstOrDefault(float.IsFinite);
            if (row[1 + k] != 0 && row.AsSpan(1, m).Count(0) == m - 1 && !row.AsSpan(model.FirstCurve).ContainsAnyExcept(0))
                measured[k] = (first - row[0]) / row[1 + k];
        }

        if (spread is null || model.Curves.Length == 0)
            return Descend(interval, spread?.Mean ?? measured, measured).State;

        // A curve may give one output for several states, so the search begins on each side of the mean too.
        double[] Along(int i) =>
            [.. spread.Mean.Select((mean, j) => mean + (j < i / 2 ? 0 : (i % 2 == 0 ? 1.5 : -1.5) * factor[(j * m) + (i / 2)]))];
        return Enumerable.Range(0, 2 * m).Select(Along).Prepend(measured).Select(from => Descend(interval, spread.Mean, from))
            .MinBy(own => own.Cost).State;
    }

    private static double[] Factored(StateSpread? spread, int m)
    {
        double[] covariance =
            [.. Enumerable.Range(0, m * m).Select(i => spread?.Covariance[i / m][i % m] ?? (i % (m + 1) == 0 ? 1 : 0))];
        for (int i = 0; i < m && spread is not null; i++)
            covariance[i * (m + 1)] = (covariance[i * (m + 1)] * (1 + 1e-6)) + 1e-12;
        Triangular.Factor(covariance, m);
        return covariance;
    }

    // The variance of the errors, against the prior's of 1.
    private double Pull(double sum, ShootingInterval part) =>
        (spread is null ? 0.1 * sum
            : Math.Max(spread.Noise * (1 - (spread.Correlation * spread.Correlation)), sum / Math.Max(1, part.Known))) + 1e-14;

    // The squares and the normal equations of the innovations e_t - rho e_(t-1).
    private (double Sum, double[] Normal) Try(ShootingInterval part, double[] state)
    {
        var (p, rho, width) = (model.Outputs, Math.Min(spread?.Correlation ?? 0, 1 - 1e-7), Gram.WidthFor(normal.Size));
        double[]?[] before = new double[p][];
        double[] row = new double[width];
        double lost = 0;
        normal.Clear();
        run.Start(part.Signal, part.From, state);
        for (int t = part.From; t < part.To && lost == 0; t++)
        {
            bool runs = t == part.From || run.Advance() < OutputModel.Limit;
            for (int k = 0; k < p && lost == 0; k++)
            {
                if (float.IsNaN(part.Targets[(t * p) + k]))
                    continue;
                run.Slopes!.OfOutput(k, row);
                row[0] = run.Output(k) - part.Targets[(t * p) + k];
                if (!runs || !(Math.Abs(row[0]) < ShootingInterval.Divergence))
                {
                    lost = ShootingInterval.DivergedError * (part with { From = t }).Known;
                    break;
                }

                var innovation = normal.Next();
                for (int j = 0; j < width; j++)
                    innovation[j] = before[k] is { } last ? row[j] - (rho * last[j]) : Math.Sqrt(1 - (rho * rho)) * row[j];
                row.CopyTo(before[k] ??= new double[width], 0);
            }
        }

        double[] sums = normal.ToArray();
        return (sums[0] + lost, sums);
    }

    private (double[] State, double Cost) Descend(ShootingInterval interval, double[] centre, double[] start)
    {
        int m = model.States;
        double[] Weighed(double[] state) => Triangular.Solve(factor, [.. state.Select((h, i) => h - centre[i])]);
        double Distance(double[] state) => Weighed(state).Select((weighed, i) => weighed * (state[i] - centre[i])).Sum();
        double[][] precision = [.. centre.Select((_, i) => Weighed([.. centre.Select((h, j) => i == j ? h + 1 : h)]))];
        double sum = 0;
        for (long nodes = Math.Max(4, period / 8), done = 0; done < interval.Length; done = nodes, nodes *= 3)
        {
            var part = interval with { To = (int)Math.Min(interval.To, interval.From + nodes) };
            var errors = Try(part, start);
            for (double damping = 1e-6, tries = 0; tries < 12; tries++)
            {
                double pull = Pull(errors.Sum, part);
                double[] curvature = new double[m * m], move = Weighed(start);
                for (int i = 0; i < m; i++)
                {
                    move[i] = errors.Normal[1 + i] + (pull * move[i]);
                    for (int j = 0; j < m; j++)
                    {
                        curvature[(i * m) + j] =
                            (errors.Normal[((1 + i) * (m + 1)) + 1 + j] + (pull * precision[i][j])) * (i == j ? 1 + damping : 1);
                    }
                }

                Triangular.Factor(curvature, m);
                double[] next = [.. start.Zip(Triangular.Solve(curvature, move), (h, by) => h - by)];
                var tried = Try(part, next);
                double gain = errors.Sum - tried.Sum + (pull * (Distance(start) - Distance(next)));
                (start, errors, damping) = gain > 0 ? (next, tried, damping / 10) : (start, errors, Math.Max(0.1, 10 * damping));
                if (Math.Abs(gain) < 1e-3 * errors.Sum)
                    break;
            }

            sum = errors.Sum;
        }

        return (start, sum + (Pull(sum, interval) * Distance(start)));
    }
}
