using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Linear systems of any order from a subspace start, fitted to long free runs, with dead times where those help.
/// </summary>
internal sealed class LinearSearch(ShootingData data)
{
    // Dead times are tried in systems up to this order. A higher one can imitate them.
    private const int OrdersForDelays = 3;

    private readonly Dictionary<int, SystemFit?> fits = [];
    private readonly Subspace prompt = new(data, [.. data.Constraints.Delays.Select(delay => delay ?? 0)]);
    private Subspace? delayed;

    /// <summary>Of each input, in model time.</summary>
    public double[] Delays { get; private set; } = [.. data.Constraints.Delays.Select(delay => delay ?? 0)];

    /// <summary>The inputs whose dead times were found, and are fitted further.</summary>
    public int[] Delayed { get; private set; } = [];

    /// <summary>Decides whether later fits have dead times.</summary>
    public void FindDelays()
    {
        double[] guess = DeadTime.Estimate(data);
        int[] inputs = [.. data.Inputs.Where(c => guess[c] > 0 && data.Constraints.Delays[c] is null)];
        if (inputs.Length == 0)
            return;
        int[] orders = [.. Enumerable.Range(data.Outputs.Count, OrdersForDelays)];
        var without = Of(orders).ToList();
        var starts = (from share in new[] { 1, 0.5 }
                      let start = new Subspace(data, [.. guess.Select((delay, c) => inputs.Contains(c) ? share * delay : delay)])
                      from order in orders
                      select (start, order)).ToList();
        var with = new SystemFit?[starts.Count];
        Workers.For(with.Length, data.Threads, i => with[i] = Fit(starts[i].start, starts[i].order, inputs));

        // The least order that does about as well as any tells a dead time from a lag.
        var all = without.Concat(with.OfType<SystemFit>()).ToList();
        double least = all.Select(fit => fit.Error).DefaultIfEmpty().Min();
        if (all.Where(fit => (1 - Shortlist.Worth) * fit.Error <= least).MinBy(fit => (fit.Size, fit.Error)) is not { } best
            || without.Contains(best))
        {
            return;
        }

        (Delays, Delayed) = ([.. best.Model.Delays], inputs);
        delayed = new(data, Delays);
        foreach (int order in orders)
            fits[order] = with.Where(fit => fit?.Model.States == order).MinBy(fit => fit!.Error);
    }

    /// <summary>Those of these orders that could be fitted.</summary>
    public IEnumerable<SystemFit> Of(params int[] orders)
    {
        int[] missing = [.. orders.Except(fits.Keys)];
        var found = new SystemFit?[missing.Length];
        Workers.For(missing.Length, data.Threads, i => found[i] = Fit(delayed ?? prompt, missing[i], Delayed));
        foreach (var (order, fit) in missing.Zip(found))
            fits[order] = fit;
        return [.. orders.Select(order => fits[order]).OfType<SystemFit>()];
    }

    private SystemFit? Fit(Subspace start, int order, int[] delayedInputs)
    {
        var model = start.Start(order);
        var blank = new SystemFit(model, [.. delayedInputs.Select(c => new Entry(model.Sums, c))])
        {
            Over = data.Long,
            Starts = [.. data.Long.Intervals.Select(_ => new double[order])],
        };
        if (CanonicalForm.Of(blank, data) is not { } fit)
            return null;

        // With the modes fixed, the outputs are linear in the rest.
        var forced =
            (fit with
            {
                Free =
                [.. fit.Free.Where(entry => entry.Row < model.Sums && (entry.Column == 0 || entry.Column > order))]
            }).Improve(2);
        return (forced with { Free = fit.Free }).Improve();
    }
}
