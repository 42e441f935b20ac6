using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The sandwich H^-1 (J^T R J) H^-1, where J are the outputs' derivatives by the free entries, H = J^T J, and R is the covariance
/// of the residuals: for each output an autoregression, with innovations that may be correlated between outputs.
/// </summary>
internal static class StandardErrors
{
    private const int MostLags = 30;

    /// <summary>Shaped like the system's rows. They take the choice of terms for granted.</summary>
    public static double[][] Of(SystemFit fit)
    {
        fit = fit with { Free = [.. fit.Free.Except(Conventions(fit))] };
        var (model, intervals, count) = (fit.Model, fit.Over.Intervals, fit.Errors.Count);
        int m = model.States, p = model.Outputs, n = fit.Free.Length, size = 1 + m + n;
        var (curvature, _, follow) = fit.Over.Linearise(fit).Reduce(0, count);
        var (filters, mixing) =
            Noise([.. intervals.Select((_, s) =>
                Rows(fit, s, new(model)).Select(rows => Array.ConvertAll(rows, row => row[0])).ToArray())], p);

        // With R = F F^T, the middle is the Gram matrix of J after the filter F.
        var (middle, run) = (new Gram(n), new FreeRun(model, fit.Free));
        for (int s = 0; s < intervals.Length; s++)
        {
            List<double[][]> past = [];
            foreach (double[][] rows in Rows(fit, s, run))
            {
                double[][] filtered = Array.ConvertAll(rows, row => row[(1 + m)..size]);
                for (int k = 0; k < p; k++)
                {
                    for (int i = 0; i < m; i++)
                    {
                        TensorPrimitives.MultiplyAdd(
                            follow[s].AsSpan((i * size) + 1 + m, n), -rows[k][1 + i], filtered[k], filtered[k]);
                    }

                    for (int lag = 1; lag <= Math.Min(past.Count, filters[k].Length); lag++)
                        TensorPrimitives.MultiplyAdd(past[^lag][k], filters[k][lag - 1], filtered[k], filtered[k]);
                }

                for (int source = 0; source < p; source++)
                {
                    var mixed = middle.Next()[..n];
                    mixed.Clear();
                    for (int k = source; k < p; k++)
                        TensorPrimitives.MultiplyAdd(filtered[k], mixing[(k * p) + source], mixed, mixed);
                }

                past = [.. past.TakeLast(MostLags), filtered];
            }
        }

        // A prior is further data, with noise of the residuals' size. It keeps a spline finite where nothing was measured.
        double[] spread = middle.ToArray();
        foreach (var (i, j, weight) in MultipleShooting.Prior(fit, fit.Errors).Where(own => model.IsOfSpline(fit.Free[own.I])))
        {
            (curvature[(i * n) + j], spread[(i * n) + j]) =
                (curvature[(i * n) + j] + weight, spread[(i * n) + j] + (weight * fit.Error));
        }

        for (int j = 0; j < n; j++)
        {
            double floor = (1e-13 * Math.Abs(curvature[j * (n + 1)])) + 1e-60;
            (curvature[j * (n + 1)], spread[j * (n + 1)]) =
                (curvature[j * (n + 1)] + floor, spread[j * (n + 1)] + (floor * fit.Error));
        }

        Triangular.Factor(curvature, n);
        double[][] errors = Array.ConvertAll(model.Rows, row => new double[row.Length]);
        double freedom = count / Math.Max(1.0, count - n - (m * intervals.Length));
        foreach (var (j, entry) in fit.Free.Index())
        {
            double[] row = Triangular.Solve(curvature, [.. fit.Free.Select((_, i) => i == j ? 1.0 : 0)]);
            double error =
                Math.Sqrt(freedom * spread.Chunk(n).Select((own, i) => row[i] * TensorPrimitives.Dot<double>(own, row)).Sum());

            // Other entries can stand in for one that the factor passes over.
            errors[entry.Row][entry.Column] = curvature[j * (n + 1)] > 0 && double.IsFinite(error) ? error : 1e30;
        }

        return errors;
    }

    // The scale and level of a projection, and the scale, level and slope of a spline, could as well stand in other entries.
    private static IEnumerable<Entry> Conventions(SystemFit fit) => fit.Model.Curves.SelectMany((kind, k) =>
    {
        var (model, lead) = (fit.Model, CurveNames.Lead(fit, k));
        var largest = Enumerable.Range(0, model.Sums).Select(row => new Entry(row, model.FirstCurve + k))
            .MaxBy(entry => Math.Abs(model[entry]));
        int last = model.Rows[lead.Row + 1].Length - 2;
        return kind switch
        {
            CurveKind.Spline => [lead, lead with { Column = 0 }, largest, new(lead.Row + 1, 1), new(lead.Row + 1, last)],
            CurveKind.Square => [lead, lead with { Column = 0 }],
            CurveKind.Exp => [lead with { Column = 0 }],
            _ => Curve.Homogeneity(kind) > 0 ? [lead] : Array.Empty<Entry>(),
        };
    });

    // For each node with an output, [outputs][e J]; zeros for a gap.
    private static IEnumerable<double[][]> Rows(SystemFit fit, int s, FreeRun run)
    {
        var (interval, p) = (fit.Over.Intervals[s], fit.Model.Outputs);
        run.Start(interval.Signal, interval.From, fit.Starts![s]);
        for (int t = interval.From; t < interval.To && (t == interval.From || run.Advance() < OutputModel.Limit); t++)
        {
            double[] Row(float target, int k)
            {
                double[] row = new double[run.Slopes is null ? 1 : Gram.WidthFor(1 + fit.Model.States + fit.Free.Length)];
                if (float.IsNaN(target))
                    return row;
                run.Slopes?.OfOutput(k, row);
                row[0] = run.Output(k) - target;
                return row;
            }

            if (interval.Targets.AsSpan(t * p, p).ContainsAnyExcept(float.NaN))
                yield return [.. interval.Targets[(t * p)..((t + 1) * p)].Select(Row)];
        }
    }

    /// <summary>
    /// For each output the weights of e_t = sum a_i e_(t-i) + innovation, and the factor of the innovations' covariance.
    /// </summary>
    private static (double[][] Filters, double[] Mixing) Noise(double[][][] residuals, int p)
    {
        int count = residuals.Sum(run => run.Length);
        double Covariance(int k, int other, int lag)
        {
            double sum = 0;
            foreach (double[][] run in residuals)
            {
                for (int t = lag; t < run.Length; t++)
                    sum += run[t][k] * run[t - lag][other];
            }

            return sum / count;
        }

        // Levinson's recursion, with the order by Akaike's criterion.
        (double[] Weights, double Share) Fit(int k)
        {
            double[] r = [.. Enumerable.Range(0, 1 + Math.Min(MostLags, count / 10)).Select(lag => Covariance(k, k, lag))];
            List<(double[] Weights, double Share)> orders = [([], 1)];
            for (int order = 1; order < r.Length && orders[^1].Share * r[0] > 0; order++)
            {
                var (a, share) = orders[^1];
                double reflection = (r[order] - a.Select((weight, i) => weight * r[order - 1 - i]).Sum()) / (share * r[0]);
                orders.Add(
                    ([.. a.Select((weight, i) => weight - (reflection * a[^(1 + i)])), reflection],
                        share * (1 - (reflection * reflection))));
            }

            return orders.Where(own => own.Share > 0).MinBy(own => (count * Math.Log(own.Share)) + (2 * own.Weights.Length));
        }

        var fits = Enumerable.Range(0, p).Select(Fit).ToList();
        double[] mixing =
            [.. Enumerable.Range(0, p * p)
                .Select(i => Covariance(i / p, i % p, 0) * Math.Sqrt(fits[i / p].Share * fits[i % p].Share))];
        Triangular.Factor(mixing, p);
        return ([.. fits.Select(own => own.Weights)], mixing);
    }
}
