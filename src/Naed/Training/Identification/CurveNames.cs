using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Puts a named function in the place of a spline. The straight part that is left over joins the linear terms.</summary>
internal static class CurveNames
{
    private const int Tried = 3;

    // A function is tried if it leaves no more than this share of how the spline departs from a straight line.
    private const double Likeness = 0.2;

    /// <summary>Not yet fitted again; the most alike first.</summary>
    public static IEnumerable<SystemFit> For(SystemFit fit, int curve, ShootingData data)
    {
        var (model, points) = (fit.Model, fit.Points(300));
        double[] z = [.. points.Select(point => model.Argument(curve, point))];
        double[] w = [.. points.Select(point => point[model.FirstCurve + curve])];

        // w = x0 + x1 z + x2 f(scale (z - centre))
        (double Error, double[] X) Match(CurveKind kind, double scale, double centre)
        {
            var gram = new Gram(4);
            for (int t = 0; t < z.Length; t++)
                ((ReadOnlySpan<double>)[1, z[t], Curve.Named(kind, scale * (z[t] - centre)).Value, w[t]]).CopyTo(gram.Next());
            double[] l = gram.ToArray();
            Triangular.Factor(l, 4);
            double[] x = l[12..15];
            Triangular.Backward(l, 4, x);
            return (l[15] * l[15] / ((l[15] * l[15]) + (l[14] * l[14])), x);
        }

        double[] centres = [.. Enumerable.Range(-20, 41).Select(i => i / 20.0)],
            scales = [.. Enumerable.Range(0, 18).Select(i => 0.7 * Math.Pow(1.25, i))];
        var best = from kind in Enum.GetValues<CurveKind>().Skip(1)
                   let tries = from scale in Curve.Homogeneity(kind) > 0
                       ? [1]
                       : kind == CurveKind.Exp ? [.. scales[..10].SelectMany(a => new[] { a, -a })] : scales
                               from centre in kind is CurveKind.Square or CurveKind.Exp ? [0] : centres
                               select (kind, scale, centre, Match: Match(kind, scale, centre))
                   select tries.MinBy(own => double.IsNaN(own.Match.Error) ? 1 : own.Match.Error);
        return best.Where(own => own.Match.Error < Likeness).OrderBy(own => own.Match.Error).Take(Tried)
            .Select(own => Replaced(fit, curve, own.kind, own.scale, own.centre, own.Match.X, points, data)).OfType<SystemFit>();
    }

    /// <summary>Where a curve's scale could as well stand in its coefficients, its leading variable gets the weight 1.</summary>
    public static SystemFit Normalised(SystemFit fit)
    {
        var model = fit.Model.Copy();
        foreach (var (k, kind) in model.Curves.Index().Where(own => Curve.Homogeneity(own.Item) > 0))
        {
            var lead = Lead(fit, k);
            double by = model[lead] == 0 ? 1 : model.Printed(lead),
                factor = kind == CurveKind.Abs ? Math.Abs(by) : Math.Pow(by, Curve.Homogeneity(kind));
            model.Rows[lead.Row] = Array.ConvertAll(model.Rows[lead.Row], weight => weight / by);
            Array.ForEach(model.Rows[..model.Sums], row => row[model.FirstCurve + k] *= factor);
        }

        return fit with { Model = model };
    }

    /// <summary>The entry of a curve's projection that moves it most.</summary>
    public static Entry Lead(SystemFit fit, int curve)
    {
        var (row, points) = (fit.Model.ProjectionRow(curve), fit.Points());
        return new(row, Enumerable.Range(1, fit.Model.FirstTerm - 1)
            .MaxBy(j => Math.Abs(fit.Model.Rows[row][j]) * points.Select(point => point[j]).PopulationStandardDeviation()));
    }

    private static SystemFit? Replaced(
        SystemFit fit,
        int curve,
        CurveKind kind,
        double scale,
        double centre,
        double[] x,
        List<double[]> points,
        ShootingData data)
    {
        var model = fit.Model.Copy() with { Curves = [.. fit.Model.Curves.Select((own, k) => k == curve ? kind : own)] };
        var (own, column, m) = (model.ProjectionRow(curve), model.FirstCurve + curve, model.States);
        double[] projection = model.Rows[own];
        foreach (double[] row in model.Rows[..model.Sums])
        {
            for (int j = 0; j < projection.Length; j++)
                row[j] += row[column] * ((j == 0 ? x[0] : 0) + (x[1] * projection[j]));
            row[column] *= x[2];
        }

        (model.Rows[own], model.Rows[own + 1]) =
            ([.. projection.Select((weight, j) => scale * (j == 0 ? weight - centre : weight))], []);
        var named = fit with { Model = model, Free = [.. fit.Free.Where(entry => entry.Row != own + 1)] };
        if (fit.IsPhysical)
        {
            return data.Constraints.Apply(
                named.With(model.Entries.Where(entry => entry.Row < model.Sums && model[entry] != fit.Model[entry])));
        }

        // An output that is nearly all curve shows the states only through that curve's projection.
        double Spread(double[] row) =>
            points.Select(point => StateSpace.Project(row[..model.FirstInput], point)).PopulationVariance();
        int[] seen = [.. Enumerable.Range(m, model.Outputs)];
        if (seen.FirstOrDefault(row =>
            Spread(model.Rows[row]) < 0.1 * data.Variance && model.Rows[row][column] != 0) is > 0 and int hidden)
        {
            seen[hidden - m] = own;
        }

        return CanonicalForm.Of(named, data, seen);
    }
}
