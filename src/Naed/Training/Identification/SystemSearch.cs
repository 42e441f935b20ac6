using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Tries kinds of system in turn, while a better one may exist, and takes the smallest that does about as well as any.
/// </summary>
internal sealed class SystemSearch
{
    /// <summary>A larger system must take away this share of the squared error on held-out outputs.</summary>
    public const double Worth = 0.15;

    // A free run that leaves this share of the variance does not follow the system.
    private const double Lost = 0.5;

    public const int ValuesForCoefficient = 5;

    private const int MostCurves = 3, Beam = 2, MostStatesWithCurves = 8;

    private static readonly int[][] Orders = [[1, 2], [3, 4], [5, 6], [8, 10], [12]];

    private readonly List<Candidate> tried = [];
    private readonly ShootingData data;
    private readonly Trainer trainer;
    private readonly Rng rng;
    private readonly LinearSearch linear;
    private readonly ChainSearch chains;
    private readonly CurveSearch curves;
    private readonly TermSearch terms;

    public SystemSearch(ShootingData data, Trainer trainer, Rng rng)
    {
        (this.data, this.trainer, this.rng, linear) = (data, trainer, rng, new(data));
        linear.FindDelays();
        terms = new(data, Options.Sparsity.IsAuto);
        (chains, curves) =
            (new(data, linear, terms),
                new(data, Options.Starts ?? CurveSearch.UsualStarts, Options.Steps ?? CurveSearch.UsualSteps));
    }

    /// <summary>With errors in the runs that decided, the least first.</summary>
    public IReadOnlyList<Candidate> Tried => [.. tried.OrderBy(own => own.Error)];

    /// <summary>Whether short predictions decided, since no free run follows the system.</summary>
    public bool JudgedOnShortRuns { get; private set; }

    private TrainingOptions Options => data.Constraints.Options;

    private int Outputs => data.Outputs.Count;

    // What is left is white noise or does not matter, so no other system can be worth more.
    private bool IsSettled => data.MustStop || tried.Exists(own => IsExact(own.Fit));

    /// <summary>Whether the outputs leave all bounds when the run goes on through the same inputs, again and again.</summary>
    public static bool Diverges(SystemFit fit)
    {
        var run = new FreeRun(fit.Model);
        bool From(ShootingInterval interval, double[] start) => Enumerable.Range(0, 3).Any(round =>
            interval.Simulate(run, round == 0 ? start : run.State.ToArray()).Mean > 25 * fit.Over.Data.Variance);
        return fit.Over.Data.Long.Intervals.Zip(fit.Over.Data.Long.Adopt(fit).Starts!, From).Any(diverges => diverges);
    }

    public SystemFit Open()
    {
        int fewest = data.Constraints.FewestStates;
        int[] sizes = data.Constraints.NamesStates
            ? [.. new[] { Outputs, 2 * Outputs, Outputs + 1, Outputs + 2, fewest }.Distinct().Order()
                .Where(m => m >= Math.Max(1, fewest))]
            : [Outputs, 2 * Outputs];
        foreach (int states in sizes.TakeWhile((m, i) => i == 0 || (!IsSettled && m <= Orders[^1][0])))
            Add(Shortest(states, null));

        // A system that follows its inputs but does not forget ran under feedback, which further states would only imitate.
        bool chainsOnly = data.Constraints.NamesStates
            || (data.Inputs.Length > 0 && Smallest(tried) is var best && best.Error < Worth * data.Variance && best.Fit.Drifts());
        foreach (int[] orders in Orders.TakeWhile(_ => !chainsOnly && (!IsSettled || tried.Count == 0)))
        {
            double before = Least(own => !own.Fit.IsPhysical);
            foreach (var fit in linear.Of([.. orders.Where(m => Affords(m * (1 + Outputs + data.Inputs.Length)))]))
                Add(fit);
            if (orders[0] > 2 * Outputs && !(Least(own => !own.Fit.IsPhysical) < (1 - (Worth / 3)) * before))
                break;
        }

        AddCurves();
        return Choose();
    }

    public SystemFit OfDictionary(int states, Term[] dictionary)
    {
        if (Options.Sparsity.IsAuto)
            return Shortest(states, dictionary);

        // Long or uneven chains are badly conditioned, so a plain linear system then takes the form of its modes.
        bool mayBeModal = !data.Constraints.NamesStates && !dictionary.Any(SystemTerm.IsNonlinear)
            && states > Outputs && states != 2 * Outputs;
        var fit = mayBeModal && states > (2 * Outputs) + 1
            ? null
            : Dense(states, dictionary);
        if (mayBeModal && (fit is null || Diverges(fit)))
            fit = linear.Of(states).FirstOrDefault() ?? fit;
        return Thinned(fit ?? throw new BlowUpException());
    }

    public SystemFit WithCurves(int states, int count)
    {
        var fit = data.Constraints.NamesStates || linear.Of(states).FirstOrDefault() is not { } own
            ? chains.Dense(chains.Empty(states, chains.IsFarFromZero, []), Worth)
            : own;
        for (int k = 0; k < count; k++)
            fit = curves.Add(fit, rng);
        Add(fit, always: true);
        AddNames(tried[0]);
        return Choose();
    }

    private bool Affords(int coefficients) => coefficients * ValuesForCoefficient <= data.Known;

    private bool IsExact(SystemFit fit) =>
        fit.Error * fit.Errors.Correlation < (2 * Worth / 3 * fit.Error) + terms.Negligible && fit.Error < Lost * data.Variance;

    private double Least(Func<Candidate, bool> which) =>
        tried.Where(which).Select(own => own.Error).DefaultIfEmpty(double.PositiveInfinity).Min();

    // In the data's own coordinates, unless a shift makes the equation shorter.
    private SystemFit Shortest(int states, Term[]? dictionary)
    {
        SystemFit With(bool centred) => chains.Sparse(chains.Empty(states, centred, dictionary), Options.Sparsity.IsAuto);
        var own = With(centred: false);
        var fit = chains.IsFarFromZero && !data.Constraints.NamesStates && With(centred: true) is var shifted
            && shifted.Over.Horizon >= own.Over.Horizon
            && (shifted.Over != own.Over || shifted.Error < (1 - Worth) * own.Error
                || (shifted.Size < own.Size && (1 - Worth) * shifted.Error < own.Error))
            ? shifted
            : own;
        return dictionary is null ? fit.Trimmed() : fit;
    }

    // The prior on nonlinear terms depends on the origin, so the data's centre may give the better fit.
    private SystemFit Dense(int states, Term[] dictionary)
    {
        SystemFit With(bool centred) => chains.Dense(chains.Empty(states, centred, dictionary), Worth);
        var fit = With(chains.IsFarFromZero);
        return !chains.IsFarFromZero && !data.Constraints.NamesStates && data.Outputs.Any(scaling => scaling.Centre != 0)
            && With(centred: true) is var shifted && shifted.Over == fit.Over && shifted.Error < (1 - Worth) * fit.Error
            ? shifted
            : fit;
    }

    private Candidate Add(SystemFit fit, bool always = false)
    {
        var candidate =
            new Candidate(fit, fit.Over == data.Long && (always || tried.Count == 0 || Affords(fit.Size))
                ? ErrorOf(fit)
                : double.PositiveInfinity);
        tried.Add(candidate);
        trainer.Step(fit.Error / 2);
        return candidate;
    }

    // Without folds, Akaike's final prediction error stands in.
    private double ErrorOf(SystemFit fit)
    {
        double unknowns = fit.Size + (fit.Model.States * fit.Over.Intervals.Length),
            count = fit.Errors.Count / Math.Sqrt(fit.Errors.Redundancy);
        return data.FoldCount > 0 && fit.Over.HeldOutError(fit) is var held && !double.IsNaN(held)
            ? held
            : fit.Error * (count + unknowns) / Math.Max(1, count - unknowns);
    }

    // Where a nonlinearity dominates, the best linear order is too low, so the order is chosen together with the first curve.
    private void AddCurves()
    {
        bool Fits(SystemFit fit) =>
            !IsSettled && fit.Over == data.Long && Affords(fit.Size + CurveSearch.Knots + (2 * fit.Model.States));
        double bestLinear = Least(own => !own.Fit.IsPhysical), least = double.PositiveInfinity;
        var bases =
            tried.Where(own => !own.Fit.IsPhysical && own.Error < 2 * bestLinear).Select(own => own.Fit.Model.States).ToList();
        List<Candidate> grown = [];
        if (tried.Where(own => own.Fit.IsPhysical).MinBy(own => own.Error) is { } physical && physical.Error < 2 * bestLinear
            && Fits(physical.Fit))
        {
            grown.Add(Add(curves.Add(physical.Fit, rng)));
        }

        int idle = 0;
        foreach (int order in Orders.SelectMany(own => own)
            .Where(m => bases.Count > 0 && m >= Math.Min(bases.Min(), MostStatesWithCurves) && m <= MostStatesWithCurves))
        {
            if (idle == 2 || IsSettled || linear.Of(order).FirstOrDefault() is not { } fit || !Fits(fit))
                break;
            grown.Add(Add(curves.Add(fit, rng, grown.LastOrDefault(own => !own.Fit.IsPhysical)?.Fit)));
            (idle, least) = grown[^1].Error < (1 - Worth) * least ? (0, grown[^1].Error) : (idle + 1, least);
        }

        // Further curves join the smallest of the good systems and the best few, while they pay.
        for (int count = 2; count <= MostCurves && grown.Count > 0; count++)
        {
            double before = Least(_ => true);
            var next = grown.OrderBy(own => own.Error).Prepend(Smallest(grown)).Distinct().Take(Beam)
                .Where(own => own.Error < 2 * before && Fits(own.Fit));
            grown = [.. next.Select(own => Add(curves.Add(own.Fit, rng)))];
            grown.RemoveAll(own => own.Error > (1 - Worth) * before);
        }

        if (tried.Where(own => own.Fit.Model.Curves.Length > 0).ToList() is { Count: > 0 } curved && Smallest(curved) is var best
            && best.Error < 2 * Least(_ => true))
        {
            AddNames(best);
        }
    }

    private void AddNames(Candidate candidate)
    {
        var (best, limit) = (candidate, (candidate.Error / (1 - Worth)) + terms.Negligible);
        for (int k = 0; k < candidate.Fit.Model.Curves.Length && !data.MustStop; k++)
        {
            SystemFit[] named = [.. CurveNames.For(best.Fit, k, data)];
            Workers.For(named.Length, data.Threads, i => named[i] = named[i].Improve());
            if (named.Length > 0 && Add(terms.Ranked(named).First(), always: true) is var one && one.Error <= limit)
                best = one;
        }

        // What no name fits may have more detail than the knots allow.
        if (best.Fit.Model.Curves.Contains(CurveKind.Spline) && !IsExact(best.Fit) && Affords(10 * best.Fit.Size))
            Add(CurveSearch.Regridded(best.Fit, 2 * CurveSearch.Knots).Improve(CurveSearch.UsualSteps));
    }

    private Candidate Smallest(IReadOnlyCollection<Candidate> among)
    {
        double least = among.Min(own => own.Error);
        return among.Where(own => (1 - Worth) * own.Error <= least + terms.Negligible).MinBy(own => (own.Fit.Size, own.Error))!;
    }

    private SystemFit Choose()
    {
        var exact = tried.Where(own => IsExact(own.Fit)).ToList();
        if ((exact.Count > 0 ? exact : tried).Min(own => own.Error) > Lost * data.Variance && data.Shortest != data.Long
            && !data.MustStop)
        {
            JudgeOnShortRuns();
        }

        // One that diverges or drifts gives way to any that does about as well.
        var bounded =
            tried.Where(own => !JudgedOnShortRuns && own.Error < (2 * Least(_ => true)) + terms.Negligible && !Diverges(own.Fit)
                && !(data.Inputs.Length > 0 && own.Fit.Drifts())).ToList();
        var chosen = Smallest(bounded.Count > 0 && exact.Count == 0 ? bounded : tried);
        tried[tried.IndexOf(chosen)] = chosen with { IsChosen = true };
        return Thinned(
            JudgedOnShortRuns && (data.Inputs.Length == 0 || !chosen.Fit.Drifts()) ? data.Lengthen(chosen.Fit) : chosen.Fit);
    }

    // Noise alone may keep a free run from following, and then the best free run is still the answer.
    private void JudgeOnShortRuns()
    {
        var shortened =
            tried.Where(own =>
                own.Fit.Model.Curves.Length == 0 && own.Fit.Model.States <= Math.Max(2 * Outputs, data.Constraints.FewestStates))
                    .Select(own => data.Shortest.Improve(own.Fit with { Starts = null }))
            .Select(fit => new Candidate(fit, ErrorOf(fit))).ToList();
        if (shortened.Count > 0 && Smallest(shortened) is var best && best.Error < Lost * data.Variance
            && (data.Inputs.Length == 0 || best.Fit.Drifts() || ShootingData.IsSensitive(best.Fit, data.Long)))
        {
            JudgedOnShortRuns = true;
            tried.Clear();
            tried.AddRange(shortened);
        }
    }

    private SystemFit Thinned(SystemFit fit) =>
        Options.Sparsity.Threshold > 0 ? terms.Threshold(fit, Options.Sparsity.Threshold)
        : Options.Sparsity.IsAuto && (!fit.IsPhysical || fit.Model.Curves.Length > 0)
            ? terms.Improve(fit, data.Constraints.Optional(fit.Model, fit.Free.Where(entry => !fit.Model.IsOfSpline(entry))))
        : fit;
}

/// <summary>A system that was tried, and its mean squared error on held-out outputs.</summary>
internal sealed record Candidate(SystemFit Fit, double Error)
{
    public bool IsChosen { get; init; }
}
