using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Adds a learned curve to a system: many starts take a few steps each, and the best go on.</summary>
internal sealed class CurveSearch(ShootingData data, int starts, int steps)
{
    public const int Knots = 12, UsualStarts = 12, UsualSteps = 80;

    // Of the modes that a system is enlarged by, in model time.
    private static readonly double[] AddedRates = [0.6, 2.5];

    /// <summary>The same curves with so many coefficients each, and with knots that span the data again.</summary>
    public static SystemFit Regridded(SystemFit fit, int? knots = null)
    {
        var (model, points) = (fit.Model.Copy(), fit.Points());
        foreach (int row in model.Curves.Index().Where(own => own.Item == CurveKind.Spline)
            .Select(own => model.ProjectionRow(own.Index)))
        {
            var (spline, (centre, reach)) = (model.Rows[row + 1], Spanned(model.Rows[row], points));
            model.Rows[row + 1] = SplineThrough(z => Curve.Spline(spline, centre + (reach * z)).Value, knots ?? spline.Length);
        }

        return (fit with { Model = model }).With(model.Entries.Where(model.IsOfSpline));
    }

    /// <param name="fit">The system.</param>
    /// <param name="rng">Draws projections.</param>
    /// <param name="smaller">One with such a curve and fewer states, which is a start too.</param>
    public SystemFit Add(SystemFit fit, Rng rng, SystemFit? smaller = null)
    {
        var points = fit.Points();
        SystemFit[] field =
            [.. Projections(fit, points, rng).Take(starts)
                .Select((projection, i) => Start(fit, projection, points, even: i % 2 == 0))];
        field = [.. field, .. AddedRates.Select(rate => smaller is null ? null : Enlarged(smaller, fit.Model.States, rate))
            .OfType<SystemFit>()];
        foreach (var (kept, length) in new[] { (field.Length, steps / 10), (Math.Max(2, starts / 3), steps / 4), (2, steps) })
        {
            field = [.. field.OrderBy(own => own.Error).Take(kept)];
            Workers.For(field.Length, data.Threads, i => field[i] = Regridded(field[i]).Improve(Math.Max(2, length)));
        }

        return field.MinBy(own => own.Error)!;
    }

    // Scales and shifts a projection so that it goes from -1 to 1.
    private static (double Centre, double Reach) Spanned(double[] projection, List<double[]> points)
    {
        double[] z = [.. points.Select(point => StateSpace.Project(projection, point))];
        var (centre, reach) = ((z.Max() + z.Min()) / 2, Math.Max(1e-9, (z.Max() - z.Min()) / 2));
        projection[0] -= centre;
        System.Numerics.Tensors.TensorPrimitives.Divide(projection, reach, projection);
        return (centre, reach);
    }

    // The quasi-interpolant, which is exact for a parabola.
    private static double[] SplineThrough(Func<double, double> curve, int knots) =>
        [.. Enumerable.Range(0, knots).Select(j => Curve.Knot(j, knots))
            .Select(z => (2 * curve(z)) - ((curve(z - (1.0 / (knots - 2))) + curve(z + (1.0 / (knots - 2)))) / 2))];

    // The further states are lags that nothing drives yet, so the outputs stay the same.
    private SystemFit? Enlarged(SystemFit fit, int states, double rate)
    {
        var (old, m) = (fit.Model, fit.Model.States);
        double[] Wider(double[] row, int i) => i == old.Sums || old.IsOfSpline(new(i, 0))
            ? [.. row]
            : [.. row[..(1 + m)], .. new double[states - m], .. row[(1 + m)..]];
        double[][] rows = [.. old.Rows.Select(Wider)];
        var model =
            old with
            {
                Units = data.Chains(states, centred: true),
                Rows =
                [.. rows[..m], .. Enumerable.Range(m, states - m).Select(_ => new double[rows[0].Length]), .. rows[m..]]
            };
        for (int i = m; i < states; i++)
        {
            (model.Rows[i][1 + i], model.Rows[states + (i % model.Outputs)][1 + i]) =
                (-Math.Min(rate, 1 / data.Step) * Math.Pow(0.7, i - m), 1);
        }

        return CanonicalForm.Of(
            fit with
            {
                Model = model,
                Free = [.. fit.Free.Where(entry => entry.Row == old.Sums).Select(entry => entry with { Row = model.Sums })],
                Starts = [.. fit.Starts!.Select(start => (double[])[.. start, .. new double[states - m]])],
            },
            data);
    }

    private SystemFit Start(SystemFit fit, double[] projection, List<double[]> points, bool even)
    {
        Spanned(projection, points);
        var model =
            fit.Model.WithCurve(
                projection, SplineThrough(z => even ? Math.Sqrt((z * z) + 0.01) - 0.5 : Math.Tanh(3 * z) - z, Knots));
        var rows = fit.IsPhysical ? CanonicalForm.LastRows(model) : Enumerable.Range(0, model.Sums);
        int own = model.ProjectionRow(model.Curves.Length - 1);
        return (fit with { Model = model }).With(
        [
            .. rows.Select(row => new Entry(row, model.Columns - 1)),
            .. Enumerable.Range(0, model.FirstInput).Concat(data.Inputs.Select(c => model.FirstInput + c))
                .Select(column => new Entry(own, column)),
        ]);
    }

    // Each output and its rate, and each input, for an even and an odd shape; and mixes of the whitened states.
    private IEnumerable<double[]> Projections(SystemFit fit, List<double[]> points, Rng rng)
    {
        var (model, m) = (fit.Model, fit.Model.States);
        double[] Mix(Func<int, double> weight) =>
            [.. Enumerable.Range(0, model.FirstTerm)
                .Select(j => j > m && !data.Inputs.Contains(j - model.FirstInput) ? 0 : weight(j))];
        double[][] outputs = model.Rows[m..model.Sums];
        double[][] plain =
        [
            .. outputs.Select(row => Mix(j => row[j])),
            .. data.Inputs.Select(c => Mix(j => j == model.FirstInput + c ? 1 : 0)),
            .. outputs.Select(row => Mix(j => Enumerable.Range(0, m).Sum(i => row[1 + i] * model.Rows[i][j]))),
        ];
        int room = Math.Max(1, 2 * starts / 3);
        foreach (double[] projection in plain.Take(room)
            .SelectMany(own => Enumerable.Repeat(own, 2 * plain.Length <= room ? 2 : 1)))
        {
            yield return [.. projection];
        }

        var covariance =
            Matrix<double>.Build.Dense(
                m, m, (i, j) => points.Select(point => point[1 + i]).PopulationCovariance(points.Select(point => point[1 + j])));
        double[] l = covariance.ToRowMajorArray();
        Triangular.Factor(l, m);
        while (true)
        {
            double[] mix = [.. Enumerable.Range(0, m).Select(_ => rng.Normal())];
            Triangular.Backward(l, m, mix);
            yield return Mix(j => j == 0 ? 0 : j <= m ? mix[j - 1] : data.Inputs.Length > 1 ? rng.Normal() : 0);
        }
    }
}
