using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Finds the initial state that fits a stretch best, by Gauss-Newton on ever more of it.</summary>
/// <remarks>
/// A short stretch may hide a state, so it is drawn to a prior, as strongly as the fit is poor. That is where the states lay in
/// training, or else the first outputs.
/// </remarks>
internal sealed class InitialState(StateSpace model, int period, StateSpread? spread = null, double noise = 0)
{
    private const double Pull = 0.1;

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
            double first = Enumerable.Range(interval.From, interval.Length).Select(t => interval.Targets[(t * p) + k]).FirstOrDefault(float.IsFinite);
            if (row[1 + k] != 0 && row.AsSpan(1, m).Count(0) == m - 1 && !row.AsSpan(model.FirstCurve).ContainsAnyExcept(0))
                measured[k] = (first - row[0]) / row[1 + k];
        }

        if (spread is null || model.Curves.Length == 0)
            return Descend(interval, spread?.Mean ?? measured, measured).State;

        // A curve may give one output for several states, so the search begins on each side of the mean too.
        double[] Along(int i) => [.. spread.Mean.Select((mean, j) => mean + (j < i / 2 ? 0 : (i % 2 == 0 ? 1.5 : -1.5) * factor[(j * m) + (i / 2)]))];
        return Enumerable.Range(0, 2 * m).Select(Along).Prepend(measured).Select(from => Descend(interval, spread.Mean, from)).MinBy(own => own.Cost).State;
    }

    private static double[] Factored(StateSpread? spread, int m)
    {
        double[] covariance = [.. Enumerable.Range(0, m * m).Select(i => spread?.Covariance[i / m][i % m] ?? (i % (m + 1) == 0 ? 1 : 0))];
        for (int i = 0; i < m && spread is not null; i++)
            covariance[i * (m + 1)] = (covariance[i * (m + 1)] * (1 + 1e-6)) + 1e-12;
        Triangular.Factor(covariance, m);
        return covariance;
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
            (double Sum, double[] Normal) Try(double[] state)
            {
                normal.Clear();
                return (part.Simulate(run, state, normal).Sum, normal.ToArray());
            }

            var errors = Try(start);
            for (double damping = 1e-6, tries = 0; tries < 12; tries++)
            {
                double pull = (Pull * Math.Max(errors.Sum, noise)) + 1e-12;
                double[] curvature = new double[m * m], move = Weighed(start);
                for (int i = 0; i < m; i++)
                {
                    move[i] = errors.Normal[1 + i] + (pull * move[i]);
                    for (int j = 0; j < m; j++)
                        curvature[(i * m) + j] = (errors.Normal[((1 + i) * (m + 1)) + 1 + j] + (pull * precision[i][j])) * (i == j ? 1 + damping : 1);
                }

                Triangular.Factor(curvature, m);
                double[] next = [.. start.Zip(Triangular.Solve(curvature, move), (h, by) => h - by)];
                var tried = Try(next);
                double gain = errors.Sum - tried.Sum + (pull * (Distance(start) - Distance(next)));
                (start, errors, damping) = gain > 0 ? (next, tried, damping / 10) : (start, errors, Math.Max(0.1, 10 * damping));
                if (Math.Abs(gain) < 1e-3 * errors.Sum)
                    break;
            }

            sum = errors.Sum;
        }

        return (start, sum + (Pull * Math.Max(sum, noise) * Distance(start)));
    }
}
