using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Systems whose states are the outputs and their rates, over a dictionary of terms.</summary>
internal sealed class ChainSearch(ShootingData data, LinearSearch linear, TermSearch terms)
{
    // A variable whose centre is this many deviations from zero has nearly collinear powers.
    private const double FarFromZero = 5;

    private readonly EvenRuns even = EvenRuns.Of(data, 0, linear.Delays);

    /// <summary>Whether the equation may be shorter or better conditioned about the data's centre.</summary>
    public bool IsFarFromZero =>
        data.Outputs.Concat(data.Inputs.Select(c => data.Preprocessing.ChannelScalings.ElementAtOrDefault(c) ?? new(0, 1)))
        .Any(scaling => Math.Abs(scaling.Centre) > FarFromZero * scaling.Scale);

    private int Outputs => data.Outputs.Count;

    /// <summary>Chains with nothing free but what the user asks for, and the dead times.</summary>
    /// <param name="states">In all.</param>
    /// <param name="centred">Whether the origin is the data's centre, and not its zero.</param>
    /// <param name="dictionary">Null for that of physics.</param>
    public SystemFit Empty(int states, bool centred, IEnumerable<Term>? dictionary)
    {
        var empty = CanonicalForm.Empty(data, states, centred);
        var (units, runs) = (empty.Model.Units, WeakForm.Variables(even, empty.Model));
        linear.Delays.CopyTo(empty.Model.Delays, 0);
        SystemTerm[] given = [.. data.Constraints.Terms(units, [.. runs.SelectMany(run => run)])];
        var usual = dictionary?.Where(SystemTerm.IsNonlinear).Select(term => SystemTerm.Of(term, units))
            ?? PhysicalTerms.For(empty.Model, data.Inputs, runs);
        empty = empty.WithTerms([.. usual.Concat(given).DistinctBy(term => term.Name)]);
        var wanted = InLastRows(empty.Model)
            .Where(entry =>
                Array.Exists(given, term => term.Name == empty.Model.Terms[entry.Column - empty.Model.FirstTerm].Name));
        return data.Constraints.Apply(empty.With([.. wanted, .. linear.Delayed.Select(c => new Entry(empty.Model.Sums, c))]));
    }

    /// <summary>What a search may add or drop: any term in a last equation, and an input anywhere.</summary>
    public Entry[] Optional(SystemFit empty) =>
        data.Constraints.Optional(empty.Model, CanonicalForm.FreeInChains(empty.Model, data).Concat(InLastRows(empty.Model)));

    /// <summary>The few terms that pay for themselves.</summary>
    public SystemFit Sparse(SystemFit empty, bool dropsGivenTerms)
    {
        Entry[] optional = dropsGivenTerms ? Optional(empty) : [.. Optional(empty).Except(empty.Free)];

        // An input that reaches an output at once would stand in for a part of its dead time.
        Entry[] direct =
            [.. Enumerable.Range(empty.Model.States, Outputs)
                .SelectMany(row => linear.Delayed, (row, c) => new Entry(row, empty.Model.FirstInput + c))];
        optional = [.. optional.Except(direct).Union(empty.Free.Where(entry => entry.Row == empty.Model.Sums))];
        var starts =
            ShortFits([.. HasWeakForm(empty) ? TermSearch.Starts(empty, optional, even) : [], FromLinear(empty).Without(direct)]);
        var fit = terms.Improve(terms.Ranked(starts).First(), optional);

        // Its long runs would reward terms that imitate the controller.
        if (fit.NeedsFeedback())
        {
            fit = terms.Improve(data.Shortest.Improve(fit), optional);
            return data.Lengthen(fit);
        }

        var longer = data.Lengthen(fit);
        return longer.Over == fit.Over ? fit : data.Lengthen(terms.Improve(longer, optional));
    }

    /// <summary>Every term in the last equations; and in the links too, if that pays.</summary>
    public SystemFit Dense(SystemFit empty)
    {
        var all =
            data.Constraints.Apply(empty.With(CanonicalForm.FreeInChains(empty.Model, data).Concat(InLastRows(empty.Model))));
        var fromLinear = FromLinear(all);
        var grown =
            data.Lengthen(
                ShortFits([.. HasWeakForm(empty) ? TermSearch.Starts(all, [], even) : [], fromLinear]).MinBy(own => own.Error)!);
        SystemFit Better(SystemFit fit, SystemFit start) =>
            fit.Over == data.Long && data.Long.Improve(start, 2 * MultipleShooting.UsualSteps) is var direct
                && direct.Error < fit.Error ? direct : fit;
        grown = Better(grown, fromLinear);
        var inLinks =
            all.Model.Entries.Where(entry => entry.Row + Outputs < all.Model.States && entry.Column >= all.Model.FirstTerm)
                .ToList();
        if (inLinks.Count == 0 || grown.Errors.Correlation < Shortlist.Worth)
            return grown;
        var full =
            Better(data.Constraints.Apply(grown.With(inLinks)).Improve(), data.Constraints.Apply(fromLinear.With(inLinks)));
        return full.Error + terms.Negligible < (1 - Shortlist.Worth) * grown.Error && !full.Diverges() ? full : grown;
    }

    /// <summary>The best linear system of as many states, in these chains. Its other terms start at zero.</summary>
    public SystemFit FromLinear(SystemFit empty)
    {
        var (m, centred) = (empty.Model.States, empty.Model.Units.Centred);
        var chains = linear.Of(m).Select(fit => CanonicalForm.Chains(fit, data, centred)).FirstOrDefault();
        if (chains is not null)
            return data.Constraints.Apply((chains with { IsPhysical = true }).WithTerms(empty.Model.Terms).With(empty.Free));

        // Each chain gets the polynomial (s + 1)^order.
        var model = empty.Model.Copy();
        foreach (int last in CanonicalForm.LastRows(model))
        {
            for (int order = 0; order <= last / Outputs; order++)
            {
                model.Rows[last][1 + (last % Outputs) + (order * Outputs)] =
                    -MathNet.Numerics.SpecialFunctions.Binomial((last / Outputs) + 1, order);
            }
        }

        return data.Constraints.Apply((empty with { Model = model }).With(CanonicalForm.FreeInChains(model, data)));
    }

    private static IEnumerable<Entry> InLastRows(StateSpace model) =>
        CanonicalForm.LastRows(model).SelectMany(row => model.Terms.Select((_, j) => new Entry(row, model.FirstTerm + j)));

    private bool HasWeakForm(SystemFit empty) => empty.Model.States == Outputs || empty.Model.States == 2 * Outputs;

    private SystemFit[] ShortFits(SystemFit[] starts)
    {
        // Slow swings can hide fast motion from the unit of time, so still shorter runs get a try too.
        SystemFit[] On(MultipleShooting over, SystemFit[] fits)
        {
            Workers.For(fits.Length, data.Threads, i => fits[i] = over.Improve(fits[i]));
            return fits;
        }

        starts = Array.ConvertAll(starts, start => data.Constraints.Apply(start) with { Starts = null });
        var shortest = On(data.Shortest, [.. starts]);
        var best = shortest.MinBy(fit => fit.Error)!;
        var fits = On(data.Short, [.. starts, best]);
        return ShootingData.LosesTrack(best, fits.MinBy(fit => fit.Error)!) ? shortest : fits;
    }
}
