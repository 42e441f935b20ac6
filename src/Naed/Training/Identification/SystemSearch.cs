using Naed.Basics;
using Naed.Dynamics;
using static Naed.Training.Shortlist;

namespace Naed.Training;

/// <summary>Tries kinds of system in turn, while a better one may exist.</summary>
internal sealed class SystemSearch
{
    public const int ValuesForCoefficient = 5;

    private const int MostCurves = 3, Beam = 2, MostStatesWithCurves = 8;

    private static readonly int[][] Orders = [[1, 2], [3, 4], [5, 6], [8, 10], [12]];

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
        chains = new(data, linear, terms);
        curves = new(data, Options.Starts ?? CurveSearch.UsualStarts, Options.Steps ?? CurveSearch.UsualSteps);
        Tried = new(data, terms.Negligible);
    }

    public Shortlist Tried { get; }

    private TrainingOptions Options => data.Constraints.Options;

    private int Outputs => data.Outputs.Count;

    private bool IsSettled => data.MustStop || Tried.Exists(own => Tried.IsExact(own.Fit));

    private double BestUnphysical => Tried.Least(own => !own.Fit.IsPhysical);

    public SystemFit Open()
    {
        int fewest = Math.Max(1, data.Constraints.FewestStates);
        int[] sizes = data.Constraints.NamesStates
            ? [.. new[] { Outputs, 2 * Outputs, Outputs + 1, Outputs + 2, data.Constraints.FewestStates }.Where(m => m >= fewest)]
            : [Outputs, 2 * Outputs];
        foreach (int states in sizes.Distinct().Order().TakeWhile((m, i) => i == 0 || (!IsSettled && m <= Orders[^1][0])))
            Add(Shortest(states, null));

        // Further states would only imitate a controller.
        bool chainsOnly = data.Constraints.NamesStates
            || (Tried.Smallest(Tried) is var best && best.Error < Worth * data.Variance && best.Fit.NeedsFeedback());
        foreach (int[] orders in Orders.TakeWhile(_ => !chainsOnly && !IsSettled))
        {
            double before = BestUnphysical;
            foreach (var fit in linear.Of([.. orders.Where(m => Affords(m * (1 + Outputs + data.Inputs.Length)))]))
                Add(fit);
            if (orders[0] > 2 * Outputs && !(BestUnphysical < (1 - (Worth / 3)) * before))
                break;
        }

        AddCurves(FirstCurves());
        return Thinned(Tried.Choose());
    }

    public SystemFit OfDictionary(int states, Term[] dictionary)
    {
        if (Options.Sparsity.IsAuto)
            return Shortest(states, dictionary);

        // Long or uneven chains are badly conditioned, so a plain linear system then takes the form of its modes.
        bool mayBeModal = !data.Constraints.NamesStates && !dictionary.Any(SystemTerm.IsNonlinear)
            && states > Outputs && states != 2 * Outputs;
        var fit = mayBeModal && states > (2 * Outputs) + 1 ? null : Dense(states, dictionary);
        if (mayBeModal && (fit is null || fit.Diverges()))
            fit = linear.Of(states).FirstOrDefault() ?? fit;
        return Thinned(fit ?? throw new BlowUpException());
    }

    public SystemFit WithCurves(int states, int count)
    {
        var fit = data.Constraints.NamesStates || linear.Of(states).FirstOrDefault() is not { } own
            ? chains.Dense(chains.Empty(states, chains.IsFarFromZero, []))
            : own;
        for (int k = 0; k < count; k++)
            fit = curves.Add(fit, rng);

        // One that only short runs can follow has no rivals to be judged against.
        if (fit.Over != data.Long)
            return Thinned(fit);
        AddNames(Add(fit, always: true));
        return Thinned(Tried.Choose());
    }

    private bool Affords(int coefficients) => coefficients * ValuesForCoefficient <= data.Known;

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
        SystemFit With(bool centred) => chains.Dense(chains.Empty(states, centred, dictionary));
        var fit = With(chains.IsFarFromZero);
        return !chains.IsFarFromZero && !data.Constraints.NamesStates && data.Outputs.Any(scaling => scaling.Centre != 0)
            && With(centred: true) is var shifted && shifted.Over == fit.Over && shifted.Error < (1 - Worth) * fit.Error
            ? shifted
            : fit;
    }

    // Held-out errors cost several fits, so a system that is outclassed even on its training data goes without.
    private Candidate Add(SystemFit fit, bool always = false)
    {
        bool counts = fit.Over == data.Long
            && (always || Tried.Count == 0
                || (Affords(fit.Size) && (fit.Model.Curves.Length == 0 || fit.Error < Outclassed * Tried.Least())));
        Tried.Add(counts ? Tried.Judged(fit) : new(fit, double.PositiveInfinity));
        trainer.Step(fit.Error / 2);
        return Tried[^1];
    }

    private bool TakesCurve(SystemFit fit) =>
        !IsSettled && fit.Over == data.Long && Affords(fit.Size + CurveSearch.Knots + (2 * fit.Model.States));

    // Where a nonlinearity dominates, the best linear order is too low, so the order is chosen together with the first curve.
    private List<Candidate> FirstCurves()
    {
        double limit = Outclassed * BestUnphysical, least = double.PositiveInfinity;
        int lowest = Tried.Where(own => !own.Fit.IsPhysical && own.Error < limit)
            .Min(own => (int?)Math.Min(own.Fit.Model.States, MostStatesWithCurves)) ?? int.MaxValue;
        List<Candidate> grown = [];
        if (Tried.Ranked.FirstOrDefault(own => own.Fit.IsPhysical) is { } chain && chain.Error < limit && TakesCurve(chain.Fit))
            grown.Add(Add(curves.Add(chain.Fit, rng)));

        int idle = 0;
        foreach (int order in Orders.SelectMany(own => own).Where(m => m >= lowest && m <= MostStatesWithCurves))
        {
            if (idle == 2 || IsSettled || linear.Of(order).FirstOrDefault() is not { } fit || !TakesCurve(fit))
                break;
            grown.Add(Add(curves.Add(fit, rng, grown.LastOrDefault(own => !own.Fit.IsPhysical)?.Fit)));
            (idle, least) = grown[^1].Error < (1 - Worth) * least ? (0, grown[^1].Error) : (idle + 1, least);
        }

        return grown;
    }

    // Further curves join the smallest of the good systems while they pay. One curve tells little, so the best gets a second too.
    private void AddCurves(List<Candidate> grown)
    {
        for (int count = 2; count <= MostCurves && grown.Count > 0; count++)
        {
            double before = Tried.Least();
            var next = grown.OrderBy(own => own.Error).Prepend(Tried.Smallest(grown)).Distinct().Take(count == 2 ? Beam : 1)
                .Where(own => own.Error < Outclassed * before && TakesCurve(own.Fit));
            grown = [.. next.Select(own => Add(curves.Add(own.Fit, rng)))];
            grown.RemoveAll(own => own.Error > (1 - Worth) * before);
        }

        if (Tried.FindAll(own => own.Fit.Model.Curves.Length > 0) is { Count: > 0 } curved && Tried.Smallest(curved) is var best
            && best.Error < Outclassed * Tried.Least())
        {
            AddNames(best);
        }
    }

    private void AddNames(Candidate candidate)
    {
        var best = candidate;
        for (int k = 0; k < candidate.Fit.Model.Curves.Length && !data.MustStop; k++)
        {
            SystemFit[] named = [.. CurveNames.For(best.Fit, k, data)];
            if (named.Length == 0)
                continue;
            Workers.For(named.Length, data.Threads, i => named[i] = named[i].Improve(MultipleShooting.UsualSteps / 4));
            named = [.. terms.Ranked(named).Take(Beam)];
            Workers.For(named.Length, data.Threads, i => named[i] = named[i].Improve(3 * MultipleShooting.UsualSteps / 4));
            if (Add(terms.Ranked(named).First(), always: true) is var one && Tried.KeepsUp(one, candidate))
                best = one;
        }

        // What no name fits may have more detail than the knots allow.
        if (best.Fit.Model.Curves.Contains(CurveKind.Spline) && !Tried.IsExact(best.Fit) && Affords(10 * best.Fit.Size))
            Add(CurveSearch.Regridded(best.Fit, 2 * CurveSearch.Knots).Improve(CurveSearch.UsualSteps));
    }

    private SystemFit Thinned(SystemFit fit) =>
        Options.Sparsity.Threshold > 0 ? terms.Threshold(fit, Options.Sparsity.Threshold)
        : Options.Sparsity.IsAuto && (!fit.IsPhysical || fit.Model.Curves.Length > 0)
            ? terms.Improve(fit, data.Constraints.Optional(fit.Model, fit.Free.Where(entry => !fit.Model.IsOfSpline(entry))))
        : fit;
}
