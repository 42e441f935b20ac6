using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Chooses which entries of a system are not zero. Each must take away more of the squared error than its price.
/// </summary>
/// <param name="data">What is fitted.</param>
/// <param name="sparse">Whether the user asked for the shortest equation that will do.</param>
internal sealed class TermSearch(ShootingData data, bool sparse)
{
    private const int MostRounds = 25, Proposals = 4, TrialSteps = 12;

    // Where errors are correlated the model is an approximation, and a term earns its place with this share of the error.
    private const double Worth = 0.1;

    /// <summary>
    /// A squared error that does not matter: that of 0.5% of an output for a sparse model, and else the solver's own.
    /// </summary>
    public double Negligible => (sparse ? 0.005 * 0.005 : 1e-6) * data.Variance;

    /// <summary>Sparse regressions in weak form, from few terms to many. Without a price, the one with every entry.</summary>
    /// <param name="empty">Chains of one or two states over a dictionary; what is free there stays so.</param>
    /// <param name="optional">The entries that may join.</param>
    /// <param name="even">The data.</param>
    public static IEnumerable<SystemFit> Starts(SystemFit empty, Entry[] optional, EvenRuns even)
    {
        var equations = CanonicalForm.LastRows(empty.Model).Zip(WeakForm.Of(even, empty.Model)).ToList();
        SystemFit Start(double share)
        {
            var (model, free) = (empty.Model.Copy(), new List<Entry>());
            foreach (var (row, squares) in equations)
            {
                int[] Columns(Entry[] entries) => [.. entries.Where(entry => entry.Row == row).Select(entry => entry.Column)];
                int[] always = Columns(empty.Free), all = [.. always.Union(Columns(optional))];
                double least =
                    Math.Max(
                        1e-9 * squares.Total, squares.Total - squares.Solve(all).Select((x, j) => x * squares.B[all[j]]).Sum());
                double[] prices = [.. squares.B.Select((_, column) => share * least * PhysicalTerms.Price(model, column))];
                int[] chosen = [.. always, .. squares.Search(always, all[always.Length..], prices, [])[0].Subset];
                foreach (var (column, value) in chosen.Zip(squares.Solve(chosen, 1e-3 * least)))
                {
                    model.Rows[row][column] = value;
                    free.Add(new(row, column));
                }
            }

            return (empty with { Model = model }).With(free);
        }

        return (optional.Length == 0 ? [0] : new[] { 3, 0.5, 0.1 }).Select(Start).DistinctBy(fit => string.Join(' ', fit.Free));
    }

    /// <summary>Until no free entry of beta is below the threshold, in scaled coordinates.</summary>
    public SystemFit Threshold(SystemFit fit, double threshold)
    {
        bool IsSmall(Entry entry) => entry.Row < fit.Model.States && Math.Abs(fit.Model[entry]) < threshold
            && (entry.Column < fit.Model.FirstInput || entry.Column >= fit.Model.FirstTerm);
        while (data.Constraints.Optional(fit.Model, fit.Free.Where(IsSmall)) is { Length: > 0 } small)
            fit = fit.Without(small).Improve();
        return fit;
    }

    /// <summary>Of fits to the same runs, the best for its size first.</summary>
    public IEnumerable<SystemFit> Ranked(IReadOnlyCollection<SystemFit> fits)
    {
        double price = Price(fits.MinBy(fit => fit.Error)!);
        return fits.OrderBy(fit => fit.Error + (price * fit.Free.Sum(entry => PriceOf(fit, entry))));
    }

    /// <summary>
    /// Adds, drops and swaps entries while that pays. The Gauss-Newton model over all of them proposes, and a fit decides.
    /// </summary>
    public SystemFit Improve(SystemFit fit, Entry[] optional)
    {
        HashSet<string> seen = [string.Join(' ', fit.Free)];
        for (int round = 0; round < MostRounds && !data.MustStop; round++)
        {
            SystemFit[] tried = [.. Propose(fit, optional).Where(own => seen.Add(string.Join(' ', own.Free))).Take(Proposals)];
            Workers.For(tried.Length, data.Threads, i => tried[i] = tried[i].Improve(TrialSteps));
            var best = Ranked([fit, .. tried]).First();
            if (ReferenceEquals(best, fit))
                break;
            fit = best;
        }

        return fit.Improve();
    }

    private static double PriceOf(SystemFit fit, Entry entry) =>
        entry.Row < fit.Model.Sums ? PhysicalTerms.Price(fit.Model, entry.Column) : 1;

    // Twice Schwarz's penalty, since each term is the best of many; and more as the values for each coefficient run out.
    private double Price(SystemFit fit)
    {
        var errors = fit.Errors;
        double ofNoise = 2 * Math.Log(errors.Count + 1)
            / Math.Max(errors.Count - (SystemSearch.ValuesForCoefficient * fit.Size), 0.1 * errors.Count);
        return (errors.Mean * Math.Max(ofNoise, Math.Min(Worth, ofNoise * errors.Redundancy))) +
            (Math.Pow(Math.Max(errors.Correlation, 0.1), 2) * Negligible) + 1e-14;
    }

    private IEnumerable<SystemFit> Propose(SystemFit fit, Entry[] optional)
    {
        var (all, count) = (fit.With(optional).Free, fit.Errors.Count);
        var normal = fit.Over.Linearise(fit with { Free = all });
        var (curvature, slope, follow) = normal.Reduce(1e-12, count);
        if (!curvature.All(double.IsFinite))
            return [];

        // |e + J (theta - now)|^2, with theta as the unknown.
        double[] now = Array.ConvertAll(all, entry => fit.Model[entry]);
        double[] b =
            [.. curvature.Chunk(Math.Max(1, all.Length)).Select((row, i) => row.Select((g, j) => g * now[j]).Sum() - slope[i])];
        var squares = new SubsetRegression(curvature, b, 0);
        double[] prices = Array.ConvertAll(all, entry => count * Price(fit) * PriceOf(fit, entry));
        int[] Places(IEnumerable<Entry> entries) => [.. entries.Select(entry => Array.IndexOf(all, entry)).Order()];
        int[] free = Places(fit.Free);
        var changes = optional.GroupBy(entry => entry.Row).Select(row =>
        {
            int[] own = Places(row), present = [.. own.Intersect(free)];
            var subsets = squares.Search([.. free.Except(own)], own, prices, present);
            double cost =
                subsets.Where(one => one.Subset.SequenceEqual(present)).Select(one => one.Cost).FirstOrDefault(subsets[0].Cost);

            // The quadratic model errs, so what seems a little worse gets a try too.
            return subsets.Where(one => !one.Subset.SequenceEqual(present) && one.Cost < cost + (0.7 * prices.Min()))
                .Take(2 * Proposals)
                .Select(one => (Own: own, one.Subset, Gain: cost - one.Cost)).ToList();
        }).ToList();

        SystemFit With(IEnumerable<(int[] Own, int[] Subset, double Gain)> some)
        {
            int[] chosen =
                [.. some.Aggregate(free.AsEnumerable(), (before, one) => before.Except(one.Own).Concat(one.Subset)).Order()];
            var (model, move) = (fit.Model.Copy(), now.ToArray());
            Array.ForEach(all, entry => model[entry] = 0);
            foreach (var (j, value) in chosen.Zip(squares.Solve(chosen)))
                (model[all[j]], move[j]) = (all[j].Row == model.Sums ? Math.Max(0, value) : value, now[j] - value);
            return fit with
            {
                Model = model,
                Free = Array.ConvertAll(chosen, j => all[j]),
                Starts = [.. fit.Starts!.Select((start, s) => normal.Moved(start, follow[s], move))],
            };
        }

        var together = changes.SelectMany(row => row.Take(1)).Where(one => one.Gain > 0).ToList();
        return changes.SelectMany(row => row).OrderByDescending(one => one.Gain).Select(one => With([one]))
            .Prepend(With(together));
    }
}
