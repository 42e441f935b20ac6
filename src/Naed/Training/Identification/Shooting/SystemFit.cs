using MathNet.Numerics.Statistics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A system, which of its entries are free, and how well it fits.</summary>
internal sealed record SystemFit(StateSpace Model, Entry[] Free)
{
    /// <summary>The stretches that it was last fitted on.</summary>
    public MultipleShooting Over { get; init; } = null!;

    /// <summary>The initial state of each; null if they are still to be found.</summary>
    public double[][]? Starts { get; init; }

    public RunErrors Errors { get; init; }

    /// <summary>Whether its states have a physical meaning, which no change of coordinates may take away.</summary>
    public bool IsPhysical { get; init; }

    public double Error => Errors.Mean;

    /// <summary>
    /// What was estimated, without the scale of each projection, nor the scale, level and slope of each spline.
    /// </summary>
    public int Size =>
        Free.Length
            - Model.Curves.Sum(kind =>
                kind == CurveKind.Spline ? 5 : kind is CurveKind.Tanh or CurveKind.Sat or CurveKind.Sin ? 0 : 1);

    public SystemFit Improve(int steps = MultipleShooting.UsualSteps) => Over.Improve(this, steps);

    public SystemFit With(IEnumerable<Entry> more) =>
        this with { Free = [.. Free.Union(more).OrderBy(entry => (entry.Row, entry.Column))] };

    public SystemFit Without(IReadOnlyCollection<Entry> dropped)
    {
        var model = Model.Copy();
        foreach (var entry in dropped)
            model[entry] = 0;
        return this with { Model = model, Free = [.. Free.Except(dropped)] };
    }

    /// <summary>Over other terms. Those that it had are kept by name.</summary>
    public SystemFit WithTerms(SystemTerm[] terms)
    {
        int[] sources =
        [
            .. Enumerable.Range(0, Model.FirstTerm),
            .. terms.Select(term =>
                Array.FindIndex(Model.Terms, own => own.Name == term.Name) is >= 0 and int j ? Model.FirstTerm + j : -1),
            .. Enumerable.Range(Model.FirstCurve, Model.Curves.Length),
        ];
        double[] Row(double[] row, int i) => i < Model.Sums ? Array.ConvertAll(sources, j => j < 0 ? 0 : row[j]) : [.. row];
        return this with
        {
            Model = Model with { Terms = terms, Rows = [.. Model.Rows.Select(Row)] },
            Free = [.. Free.Select(entry => entry.Row < Model.Sums
                ? entry with { Column = Array.IndexOf(sources, entry.Column) }
                : entry).Where(entry => entry.Column >= 0)],
        };
    }

    /// <summary>Without the terms that it does not use.</summary>
    public SystemFit Trimmed() =>
        WithTerms([.. Model.Terms.Where((_, j) => Model.Rows.Take(Model.Sums).Any(row => row[Model.FirstTerm + j] != 0))]);

    /// <summary>
    /// Whether it has inputs, and is unstable or integrating at its mean state, as far as the data is long enough to tell.
    /// Such a system was recorded under feedback.
    /// </summary>
    public bool NeedsFeedback()
    {
        if (Over.Data.Inputs.Length == 0)
            return false;
        var points = Points();
        double[] mean = [.. Enumerable.Range(1, Model.FirstTerm - 1).Select(j => points.Average(point => point[j]))];
        return Linearisation.At(Model, mean) is { IsFinite: true } near
            && near.A.Evd().EigenValues.Max(root => root.Real) > -1 / Over.Data.Long.Horizon;
    }

    /// <summary>Whether the outputs leave all bounds when the run goes on through the same inputs, again and again.</summary>
    public bool Diverges()
    {
        var (run, over) = (new FreeRun(Model), Over.Data.Long);
        bool From(ShootingInterval interval, double[] start) => Enumerable.Range(0, 3).Any(round =>
            interval.Simulate(run, round == 0 ? start : run.State.ToArray()).Mean > 25 * over.Data.Variance);
        return over.Intervals.Zip(over.Adopt(this).Starts!, From).Any(diverges => diverges);
    }

    public StateSpread Spread()
    {
        var points = Points(20_000);
        double[][] columns =
            [.. Enumerable.Range(1, Model.FirstTerm - 1).Select(j => points.Select(point => point[j]).ToArray())];
        double[][] states = columns[..Model.States];
        double[] Range(int k) => points.ConvertAll(point => Model.Argument(k, point)) is var z ? [z.Min(), z.Max()] : [];
        return new(
            [.. states.Select(h => h.Average())],
            [.. states.Select(a => Array.ConvertAll(states, b => a.PopulationCovariance(b)))],
            [.. columns[Model.States..].Select(x => x.Average())],
            [.. Model.Curves.Select((_, k) => Range(k))],
            Error,
            Errors.Autocorrelation);
    }

    /// <summary>The columns Xi at nodes that are spread over its runs.</summary>
    public List<double[]> Points(int most = 2000)
    {
        var (run, every, seen) = (new FreeRun(Model), 1 + (Over.Nodes / most), 0);
        List<double[]> points = [];
        foreach (var (interval, start) in Over.Intervals.Zip(Starts!))
        {
            run.Start(interval.Signal, interval.From, start);
            for (int t = 0; t < interval.Length && (t == 0 || run.Advance() < OutputModel.Limit); t++)
            {
                if (seen++ % every == 0 && run.Field.Values.All(double.IsFinite))
                    points.Add([.. run.Field.Values]);
            }
        }

        return points.Count > 0 ? points : [new double[Model.Columns]];
    }
}
