using System.Collections.Concurrent;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>The stretches of some recordings that systems are fitted on, to be cut into free runs of any length.</summary>
/// <remarks>
/// The error of a short run is nearly quadratic, even for a system that oscillates by itself; that of a long one is what matters.
/// Times are in model time, in which the outputs turn by about a radian for each unit.
/// </remarks>
internal sealed class ShootingData
{
    public const double Period = 6;

    private const double LongestHorizon = 400, Growth = 4;

    // Finer samples than this tell a search nothing new.
    private const double FinestStep = 0.04;

    // A run that amplifies a change of its start by more is too sensitive to be followed, unless it fits as well as a short one.
    private const double MostAmplification = 30;

    private const int Folding = 4, EnoughForOneFold = 4000;

    private readonly ConcurrentDictionary<int, MultipleShooting> layouts = new();
    private readonly Trainer trainer;
    private readonly int warmUp;

    /// <param name="set">The recordings.</param>
    /// <param name="constraints">What the user knows.</param>
    /// <param name="trainer">Says when to stop.</param>
    /// <param name="mostNodes">Larger data is thinned to this many.</param>
    /// <param name="rng">For a search, which holds outputs out and may take coarser steps; null for the last fit.</param>
    public ShootingData(TrainingSet set, Constraints constraints, Trainer trainer, int mostNodes, Rng? rng)
    {
        (Preprocessing, Outputs, Constraints, this.trainer) =
            (set.Preprocessing, ((NumberObjective)set.Objective).Scalings, constraints, trainer);
        var folds = rng is null ? [] : HeldOut(set, rng);
        ShootingInterval[] whole =
            [.. set.Targets.Select((targets, s) =>
                new ShootingInterval(set[s], targets, 0, set[s].Length) { Folds = folds.ElementAtOrDefault(s) })];
        double nodes = whole.Sum(own => (double)own.Length), known = whole.Sum(own => (double)own.Known);
        int stride = rng is null || known < 0.9 * nodes * Outputs.Count
            ? 1
            : (int)Math.Clamp(FinestStep / Preprocessing.GridStep, 1, Math.Max(1, nodes / 1500));
        (Step, SampleStep) = (stride * Preprocessing.GridStep, Math.Max(stride * Preprocessing.GridStep, Preprocessing.Step));

        // Where outputs are rare, a stretch grows until it has some.
        FewestNodes = (int)Math.Min(12 * nodes * Outputs.Count / known, 1e9);
        int longest =
            Math.Max(FewestNodes, Math.Min(NodesIn(LongestHorizon), nodes / stride > mostNodes ? mostNodes / 2 : mostNodes));
        ShootingInterval[] all =
            [.. whole.SelectMany(own =>
                Cut(Coarsened(own, stride), Math.Max(1, (int)Math.Round(own.Length / (double)stride / longest))))];
        int count = Math.Min(all.Length, Math.Max(2, (int)Math.Round(mostNodes / all.Average(own => own.Length))));
        Stretches = [.. Enumerable.Range(0, count).Select(i => all[(int)(((2L * i) + 1) * all.Length / (2 * count))])];
        (IsWhole, Known) = (stride == 1 && count == all.Length, Stretches.Sum(own => own.Known));
        warmUp = constraints.Options.WarmUp > 0 ? NodesIn(constraints.Options.WarmUp * Preprocessing.Step) : NodesInPeriod;
        FoldCount =
            Math.Min(Known < EnoughForOneFold * Outputs.Count
                ? Folding
                : 2, folds.Select(own => (int)own.Max()).DefaultIfEmpty().Max());
        Variance = Outputs.Select((_, k) => Math.Pow(ChannelMath.Moments(
            [.. whole.SelectMany(own => own.Targets.Where((y, i) => i % Outputs.Count == k && !float.IsNaN(y)))
                .Select(y => (double)y)]).Deviation, 2)).Average();

        // An input that never changes is the constant again.
        var range = Preprocessing.KnownRange;
        Inputs = [.. Enumerable.Range(0, set.Inputs)
            .Where(i => range.Lowest[i % range.Lowest.Length] != range.Highest[i % range.Lowest.Length])];
    }

    public Preprocessing Preprocessing { get; }

    public IReadOnlyList<Scaling> Outputs { get; }

    /// <summary>Those that change.</summary>
    public int[] Inputs { get; }

    public Constraints Constraints { get; }

    public ShootingInterval[] Stretches { get; }

    /// <summary>Whether nothing was left out.</summary>
    public bool IsWhole { get; }

    /// <summary>The number of measured values.</summary>
    public int Known { get; }

    /// <summary>Of the scaled outputs.</summary>
    public double Variance { get; }

    /// <summary>0 if the data is too short to hold a part out.</summary>
    public int FoldCount { get; }

    /// <summary>The typical time between nodes.</summary>
    public double Step { get; }

    /// <summary>And between those that have outputs.</summary>
    public double SampleStep { get; }

    public int NodesInPeriod => NodesIn(Period);

    public int Threads => Constraints.Options.Threads;

    public bool MustStop => trainer.Cancelled || trainer.OutOfTime;

    public MultipleShooting Long => Over(Stretches.Max(own => own.Length) * Step);

    public MultipleShooting Short => Over(Period);

    /// <summary>For systems that do not forget, in which a slight error of a force grows with time.</summary>
    public MultipleShooting Shortest => Over(Period / Growth);

    private int FewestNodes { get; }

    public SystemUnits Chains(int states, bool centred) => SystemUnits.OfChains(Preprocessing, Outputs, states, centred);

    /// <summary>Each stretch is halved until it is about this long, so a longer run starts where a shorter one does.</summary>
    public MultipleShooting Over(double horizon)
    {
        int longest = Stretches.Max(own => own.Length);
        int Parts(int length, double nodes) => 1 << (int)Math.Clamp(Math.Round(Math.Log2(length / nodes)), 0, 30);
        return layouts.GetOrAdd(Parts(longest, Math.Max(NodesIn(horizon), FewestNodes)), parts => new(
            this,
            [.. Stretches.SelectMany(own => Cut(own, Parts(own.Length, (double)longest / parts)))
                .Select(own => own with { WarmUp = Math.Min(warmUp, own.Length / 3) })],
            longest * Step / parts));
    }

    /// <summary>A system that leaves only noise errs no more on a longer run, until chaos sets in.</summary>
    public static bool LosesTrack(SystemFit fit, SystemFit longer) => longer.Error > Growth * fit.Error
        && (IsSensitive(fit, longer.Over) || (fit.Errors.Correlation < 0.5 && longer.Error > MostAmplification * fit.Error));

    public static bool IsSensitive(SystemFit fit, MultipleShooting over) => !(over.Amplification(fit) < MostAmplification);

    /// <summary>Fits to ever longer runs, until they are whole or too sensitive to follow.</summary>
    public SystemFit Lengthen(SystemFit fit)
    {
        while (fit.Over != Long && !MustStop)
        {
            var over = Over(Growth * fit.Over.Horizon);
            var longer = over.Improve(fit);
            if (over == fit.Over || LosesTrack(fit, longer))
                break;
            fit = longer;
        }

        return fit;
    }

    /// <summary>
    /// The range of each free entry: the user's bounds, and no mode faster than RK4 can follow, which would stand for a slow one.
    /// </summary>
    public (double Low, double High)[] LimitsOf(SystemFit fit)
    {
        var (model, given) = (fit.Model, Constraints.Limits(fit.Model));
        bool IsLink(Entry entry) => model[entry] == 1 && !fit.Free.Contains(entry);
        double Lowest(Entry own) =>
            own.Row >= model.States || own.Column is 0 || own.Column > model.States ? double.NegativeInfinity
            : own.Column == 1 + own.Row ? -2 / Step
            : IsLink(new(own.Column - 1, 1 + own.Row)) ? -Math.Pow(1.5 / Step, 2)
            : double.NegativeInfinity;
        // A linear system in modes must be stable. Physical ones stand for those that do not.
        double Highest(Entry own) => fit.IsPhysical || model.Curves.Length > 0
            || (model.Outputs > 1 && model.States <= Math.Max(2, model.Outputs)) || double.IsInfinity(Lowest(own))
            ? double.PositiveInfinity
            : own.Column != 1 + own.Row ? -Math.Pow(Long.Horizon, -2)
            : own.Row > 0 && IsLink(new(own.Row - 1, 1 + own.Row)) ? 0 : -1 / Long.Horizon;
        return Array.ConvertAll(
            fit.Free,
            entry => given.GetValueOrDefault(
                entry, (entry.Row == model.Sums ? 0 : Math.Min(Lowest(entry), model[entry]), Highest(entry))));
    }

    private static IEnumerable<ShootingInterval> Cut(ShootingInterval whole, int parts)
    {
        int Edge(int part) => whole.From + (int)((long)part * whole.Length / parts);
        return Enumerable.Range(0, parts).Select(part => whole with { From = Edge(part), To = Edge(part + 1) })
            .Where(own => own.Known > 0).Select(own => own.Trimmed());
    }

    // Inputs and outputs are averaged alike, which a linear system does not notice. At the ends that would be one-sided.
    private static ShootingInterval Coarsened(ShootingInterval whole, int stride)
    {
        if (stride == 1 || whole.Length <= 2 * stride)
            return whole;
        var (signal, p) = (whole.Signal.Coarsened(stride), whole.Outputs);
        float[] targets = (whole.Signal with { Values = whole.Targets }).Coarsened(stride).Values;
        whole.Targets.AsSpan(0, p).CopyTo(targets);
        return new(signal, targets, 0, signal.Length - 2) { Folds = whole.Folds?.Where((_, t) => t % stride == 0).ToArray() };
    }

    /// <summary>Only outputs are held out, so a free run goes through whole recordings.</summary>
    private static byte[][] HeldOut(TrainingSet set, Rng rng)
    {
        byte[][] folds = [.. set.Series.Select((_, s) => new byte[set[s].Length])];
        var parts = set.Series.Index().ToLookup(own => own.Item.Recording);
        foreach (var (f, (_, held)) in (Folds.OrNull(set.Series, Folding, rng, turns: Folding)?.Sides() ?? []).Index())
        {
            foreach (var (
                piece, (s, series)) in held.SelectMany(piece => parts[piece.Recording], (piece, whole) => (piece, whole)))
            {
                int offset = (piece.Facts.Stretch?.Offset ?? 0) - (series.Facts.Stretch?.Offset ?? 0);
                if (offset < 0 || offset + piece.Length > series.Length)
                    continue;
                int[] nodes = SolverGrid.Nodes(series.Times, set.Preprocessing);
                folds[s].AsSpan(nodes[offset]..(nodes[offset + piece.Length - 1] + 1)).Fill((byte)(f + 1));
            }
        }

        return folds;
    }

    private int NodesIn(double time) => (int)Math.Clamp(Math.Round(time / Step), 2, 1e9);
}
