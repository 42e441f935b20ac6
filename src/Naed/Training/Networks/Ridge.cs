using Naed.Basics;
using Naed.Modules;
using static Naed.Modules.Scalars;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// Ridge regression, with features centred and scaled to unit norm. Exact leave-one-out errors choose the penalty and, where
/// the scores are logits, the factor that turns the outputs into them.
/// </summary>
/// <param name="Features">Writes the features of a series.</param>
/// <param name="Width">The number of features.</param>
/// <param name="Targets">Of each series.</param>
/// <param name="Objective">Gives the loss.</param>
/// <param name="Threads">The most threads to use.</param>
internal sealed record Ridge(
    Action<int, Span<float>> Features,
    int Width,
    IReadOnlyList<float[]> Targets,
    IObjective Objective,
    int Threads)
{
    private const int MostUnknowns = 12_288;
    private const long MostNumbers = 500_000_000;

    /// <summary>The choices are made on at most this many series, whose Gram matrix is diagonalised.</summary>
    public int Part { get; init; } = 2048;

    /// <summary>Of more series, so many are drawn.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>This share of the median norm is added to each, so that a feature that hardly varies is not blown up.</summary>
    public double Floor { get; init; }

    /// <summary>The features of each kind, which have a median of their own. Null if all are alike.</summary>
    public IReadOnlyList<long[]>? Kinds { get; init; }

    /// <summary>A feature's squared norm gains this much, times what it explains alone over what the average one does.</summary>
    public double Emphasis { get; init; }

    /// <summary>As in <see cref="Calibration.Best"/>.</summary>
    public bool Cautious { get; init; }

    /// <summary>Sets of series that are too alike to be held out one by one.</summary>
    public IReadOnlyList<int[]> Clusters { get; init; } = [];

    /// <summary>Whether the rows are neighbouring samples, which repeat each other: then only clusters are held out.</summary>
    public bool RowsOverlap { get; init; }

    public RidgeFit Solve(Rng rng)
    {
        if (Math.Min(Targets.Count, Width) > MostUnknowns || (long)Math.Min(Targets.Count, Width) * Width > MostNumbers)
        {
            throw new InputException(
                $"A read-out of {Width} features for {Targets.Count} series needs too much memory. Ask for fewer blocks.");
        }

        using var serial = new SerialTorch();
        using var scope = NewDisposeScope();
        int[][] parts = [.. rng.Permutation(Targets.Count).Take(MostRows).Chunk(Part)];
        var x = Rows(parts[0]);
        Tensor mean = x.mean([0]), norm = x.sub_(mean).norm(0);
        foreach (long[] columns in Kinds ?? [[.. Enumerable.Range(0, Width).Select(f => (long)f)]])
        {
            Tensor index = tensor(columns), own = norm.index_select(0, index);
            norm.index_copy_(0, index, own.Plus(own.median(), Floor));
        }

        norm.masked_fill_(norm.lt(Constant(1e-6)), Constant(double.PositiveInfinity));
        x.div_(norm);
        Tensor y = TargetsOf(parts[0]), offset = y.mean([0]);

        // With X X^T = Q diag(l) Q^T and D = 1 / (l + penalty), the dual is c = Q D Q^T y, and series i left out errs by
        // c_i / (Q D Q^T)_ii. Adding a large constant to the Gram matrix frees the intercept.
        var (values, q) = linalg.eigh(x.mm(x.t()).to(ScalarType.Float64).Plus(1e6), 'L');
        Tensor projected = q.t().mm(y - offset), squares = q * q;
        var (penalty, dual, errors) = Enumerable.Range(0, 10).Select(i => Math.Pow(10, (i / 1.5) - 3)).Select(penalty =>
        {
            var spectrum = values.relu().Plus(penalty);
            var d = spectrum.reciprocal().unsqueeze(1);
            var dual = q.mm(d * projected);
            var alone = dual / squares.mm(d);
            return (penalty, dual, errors: RowsOverlap ? ErrorsWithoutCluster(parts[0], q, spectrum, dual, alone) : alone);
        }).MinBy(choice => choice.errors.norm().item<double>());

        double[][] Each(Tensor scores) => [.. scores.contiguous().data<double>().Chunk(Targets[0].Length)];
        double[][] leftOut = Each(y - errors), fitted = Each(y - (dual * tensor(penalty)));
        double[][] byCluster =
            Clusters.Count > 0 && !RowsOverlap
                ? Each(y - ErrorsWithoutCluster(parts[0], q, values.relu().Plus(penalty), dual, errors))
                : leftOut;
        var (factor, loss) = Calibration.Best(
            Objective,
            [.. leftOut.Zip(parts[0].Select(i => Targets[i]))],
            Enumerable.Range(0, 17).Select(i => Math.Pow(2, i / 3.0)),
            Cautious);

        if (Emphasis > 0)
            dual = Emphasised(x, norm, y - offset, penalty);
        var weights = x.t().mm(dual.to(ScalarType.Float32)).to(ScalarType.Float64);
        var merits = (weights * x.t().mm((y - offset).to(ScalarType.Float32))).sum(1);
        if (parts.Length > 1)
        {
            penalty *= RowsOverlap ? parts.Length : 1;
            (weights, offset) = Targets.Count < Width
                ? SolveDual([.. parts.SelectMany(part => part)], mean, norm, Math.Max(penalty, 0.01 * parts.Length))
                : SolveWhole(parts, mean, norm, penalty);
        }

        weights = (weights / norm.unsqueeze(1)).t().Times(factor);
        float[] Numbers(Tensor tensor) => [.. tensor.to(ScalarType.Float32).contiguous().Floats()];
        Dictionary<int, double[]> BySeries(double[][] scores) =>
            parts[0].Zip(scores).ToDictionary(pair => pair.First, pair => Array.ConvertAll(pair.Second, score => factor * score));
        var bias = offset.Times(factor) - weights.mv(mean.to(ScalarType.Float64));
        return new(
            Numbers(weights), Numbers(bias), loss, BySeries(leftOut), BySeries(byCluster), BySeries(fitted), Numbers(merits));
    }

    // Scales x and its norms in place, and gives the new dual. The choices were made without this, since it has seen every
    // target.
    private Tensor Emphasised(Tensor x, Tensor norm, Tensor centred, double penalty)
    {
        var moments = x.t().mm((centred / centred.norm(0).Plus(1e-6)).to(ScalarType.Float32));
        var explained = (moments * moments).sum(1);
        var scale = (explained / explained.mean().Plus(1e-20)).Times(Emphasis).Plus(1).sqrt();
        norm.div_(scale);
        var gram = x.mul_(scale).mm(x.t()).to(ScalarType.Float64).Plus(1);
        gram.diagonal().Gain(tensor(penalty));
        return linalg.solve(gram, centred);
    }

    // Left out together, the series g err by ((Q D Q^T)_gg)^-1 c_g.
    private Tensor ErrorsWithoutCluster(int[] series, Tensor q, Tensor spectrum, Tensor dual, Tensor alone)
    {
        var (errors, places) = (alone.clone(), series.Index().ToDictionary(own => own.Item, own => (long)own.Index));
        foreach (long[] rows in Clusters.Select(cluster => cluster.Where(places.ContainsKey).Select(i => places[i]).ToArray()))
        {
            Tensor index = tensor(rows), own = q.index_select(0, index);
            if (rows.Length > 0 && rows.Length < series.Length)
                errors.index_copy_(0, index, linalg.solve((own / spectrum).mm(own.t()), dual.index_select(0, index)));
        }

        return errors;
    }

    // With fewer series than features, their Gram matrix is the smaller.
    private (Tensor Weights, Tensor Offset) SolveDual(int[] series, Tensor mean, Tensor norm, double penalty)
    {
        Tensor x = Rows(series).sub_(mean).div_(norm), centre = x.mean([0]), y = TargetsOf(series), offset = y.mean([0]);
        var gram = x.sub_(centre).mm(x.t()).to(ScalarType.Float64);
        gram.diagonal().Gain(tensor(penalty));
        var weights = x.t().mm((y - offset).cholesky_solve(linalg.cholesky(gram)).to(ScalarType.Float32));
        return (weights.to(ScalarType.Float64), offset - weights.t().mv(centre));
    }

    // The normal equations, summed part by part, with a last column of ones for the intercept.
    private (Tensor Weights, Tensor Offset) SolveWhole(int[][] parts, Tensor mean, Tensor norm, double penalty)
    {
        Tensor gram = zeros(Width + 1, Width + 1, ScalarType.Float32),
            right = zeros(Width + 1, Targets[0].Length, ScalarType.Float64);
        foreach (int[] part in parts)
        {
            using var scope = NewDisposeScope();
            var x = nn.functional.pad(Rows(part).sub_(mean).div_(norm), [0, 1], value: 1);
            gram.addmm_(x.t(), x);
            right.Gain(x.t().mm(TargetsOf(part).to(ScalarType.Float32)));
        }

        // The floor covers the rounding of the sums, which grows with their size.
        var system = gram.to(ScalarType.Float64);
        system.diagonal().narrow(0, 0, Width).Gain(tensor(Math.Max(penalty, 0.01 * parts.Length)));
        var solution = right.cholesky_solve(linalg.cholesky(system));
        return (solution.narrow(0, 0, Width), solution[Width]);
    }

    private unsafe Tensor Rows(int[] series)
    {
        var rows = empty([series.Length, Width], ScalarType.Float32);
        fixed (float* pinned = rows.Floats())
        {
            nint address = (nint)pinned;
            Workers.For(series.Length, Threads, i =>
                Features(series[i], new Span<float>((float*)address + ((long)i * Width), Width)));
        }

        return rows;
    }

    private Tensor TargetsOf(int[] series) =>
        tensor(series.SelectMany(i => Targets[i]).ToArray()).view(series.Length, -1).to(ScalarType.Float64);
}

/// <summary>A read-out for raw features.</summary>
/// <param name="Weights">[scores, features].</param>
/// <param name="Bias">[scores].</param>
/// <param name="Loss">The mean leave-one-out loss.</param>
/// <param name="HeldOut">By series, the scores that it got when left out; of a part of a large set.</param>
/// <param name="Unseen">Those that it got when its whole cluster was left out.</param>
/// <param name="Seen">Those that it got when nothing was.</param>
/// <param name="Merits">How much of the targets' variance each feature explains.</param>
internal sealed record RidgeFit(
    float[] Weights,
    float[] Bias,
    double Loss,
    Dictionary<int, double[]> HeldOut,
    Dictionary<int, double[]> Unseen,
    Dictionary<int, double[]> Seen,
    float[] Merits);
