namespace Naed.Dynamics;

/// <summary>Records the values of terms at one point. Factors and partial products that terms share are computed once.</summary>
internal sealed class TermValues(Lanes[] point)
{
    // Near-minimax polynomials in u^2 for sin(2 pi u) / u and cos(2 pi u) on |u| <= 1/2, so no quadrant has to be selected.
    private static readonly double[] Sine = [6.28318282, -41.3414213, 81.5961822, -76.5800838, 41.2053207, -12.2711439];
    private static readonly double[] Cosine = [1, -19.7392058, 64.9391622, -85.4507685, 60.1718967, -25.9814225, 6.54583599];

    private readonly StepProgram program = point[0].StepProgram;
    private readonly Dictionary<int, List<(double Rate, Lanes Cos, Lanes Sin)>> waves = [];

    public Lanes this[Term term] => term.Factors.Aggregate(program.Constant(1), (product, factor) => product * Of(factor));

    /// <summary>start + sum over j of weight(j) * terms[j].</summary>
    public Lanes Combine(IReadOnlyList<Term> terms, Func<int, Lanes> weight, Lanes start) =>
        Nested(terms.Select((term, j) => (term, j)), depth: 0, weight, start);

    /// <summary>The gradient of sum over j of weight(j) * terms[j].</summary>
    public Lanes[] Gradient(ILookup<int, Partial> partials, Func<int, Lanes> weight)
    {
        var zero = program.Constant(0);
        Lanes Along(int coordinate) => partials[coordinate].GroupBy(p => p.Scale, p => (p.Term, p.Owner))
            .Aggregate(zero, (total, same) => Lanes.MultiplyAdd(same.Key, Nested(same, depth: 0, weight, zero), total));
        return [.. Enumerable.Range(0, point.Length).Select(Along)];
    }

    /// <summary>The partial derivatives of the terms, by coordinate.</summary>
    public static ILookup<int, Partial> Differentiate(IReadOnlyList<Term> terms) => terms
        .SelectMany((term, j) => term.Derivatives().Select(d => (d.Coordinate, Partial: new Partial(j, d.Scale, d.Term))))
        .ToLookup(d => d.Coordinate, d => d.Partial);

    // A factor that terms share is taken out, f (a + b g + ...), so that no product of factors is ever formed.
    private Lanes Nested(IEnumerable<(Term Term, int Index)> terms, int depth, Func<int, Lanes> weight, Lanes sum)
    {
        var groups = terms.GroupBy(entry => depth < entry.Term.Factors.Count ? entry.Term.Factors[depth] : (Factor?)null);
        foreach (var group in groups.OrderBy(group => group.Count()))
        {
            sum = group.Key is { } factor
                ? Lanes.MultiplyAdd(Nested(group, depth + 1, weight, program.Constant(0)), Of(factor), sum)
                : group.Aggregate(sum, (total, entry) => total + weight(entry.Index));
        }

        return sum;
    }

    private Lanes Of(Factor factor)
    {
        var h = point[factor.Coordinate];
        Lanes Offset() => h - program.Constant(factor.Parameter);
        Lanes Squash() => program.Constant(1) / (program.Constant(1) + Offset().Abs());
        return factor.Kind switch
        {
            FactorKind.Power => Enumerable.Range(2, (int)factor.Parameter - 1).Aggregate(h, (power, k) => power * (1.0 / k * h)),
            FactorKind.Cos => Wave(factor.Coordinate, factor.Parameter).Cos,
            FactorKind.Sin => Wave(factor.Coordinate, factor.Parameter).Sin,
            FactorKind.Softsign => Offset() / (program.Constant(1) + Offset().Abs()),
            _ => Squash() * Squash(),
        };
    }

    /// <summary>
    /// cos and sin of rate * pi * h: by angle addition from two waves at hand if there are such, else directly.
    /// </summary>
    private (Lanes Cos, Lanes Sin) Wave(int coordinate, double rate)
    {
        if (!waves.TryGetValue(coordinate, out var known))
            waves[coordinate] = known = [];
        int IndexOf(double wanted) => known.FindIndex(wave => Math.Abs(wave.Rate - wanted) < 1e-12 * rate);
        if (IndexOf(rate) is >= 0 and int found)
            return (known[found].Cos, known[found].Sin);

        if (known.Count > 0 && IndexOf(rate - known[0].Rate) is >= 0 and int rest)
        {
            var (a, b) = (known[0], known[rest]);
            known.Add((rate, Lanes.MultiplyAdd(-a.Sin, b.Sin, a.Cos * b.Cos), Lanes.MultiplyAdd(a.Sin, b.Cos, a.Cos * b.Sin)));
        }
        else
        {
            var turns = rate / 2 * point[coordinate];
            var u = turns - turns.Round();
            known.Add((rate, (u * u).Polynomial(Cosine), u * (u * u).Polynomial(Sine)));
        }

        return (known[^1].Cos, known[^1].Sin);
    }

    /// <summary>A partial derivative of term <paramref name="Owner"/>: Scale * Term.</summary>
    internal readonly record struct Partial(int Owner, double Scale, Term Term);
}
