namespace Naed.Dynamics;

/// <summary>A built-in dictionary term: a product of factors, at most one for each coordinate. Its name defines it.</summary>
internal sealed class Term : IEquatable<Term>
{
    public Term(params IEnumerable<Factor> factors)
    {
        Factors = [.. factors.OrderBy(f => f.Coordinate)];
        Name = Format(coordinate => $"h{coordinate + 1}");
    }

    public IReadOnlyList<Factor> Factors { get; }

    /// <summary>Such as <c>1</c>, <c>h1^2/2*h2</c> or <c>cos(0.2pi h1)*sin(0.2pi h2)</c>.</summary>
    public string Name { get; }

    /// <summary>The total power: 0 for a bounded term.</summary>
    public int Degree => Factors.Where(f => f.Kind == FactorKind.Power).Sum(f => (int)f.Parameter);

    public static Term Linear(int coordinate) => new(new Factor(coordinate, FactorKind.Power, 1));

    /// <summary>The term of that name over <paramref name="states"/> coordinates, or null if there is none.</summary>
    public static Term? Parse(string name, int states)
    {
        Factor?[] factors = name == "1" ? [] : [.. name.Split('*').Select(Factor.Parse)];
        if (factors.Any(f => f is null || f.Value.Coordinate >= states)
            || factors.DistinctBy(f => f?.Coordinate).Count() < factors.Length)
        {
            return null;
        }

        var term = new Term(factors.OfType<Factor>());
        return term.Name == name ? term : null;
    }

    public string Format(Func<int, string> state) =>
        Factors.Count == 0 ? "1" : string.Join('*', Factors.Select(f => f.Format(state(f.Coordinate))));

    public double Evaluate(ReadOnlySpan<double> h)
    {
        double product = 1;
        foreach (var factor in Factors)
            product *= factor.Evaluate(h[factor.Coordinate]);
        return product;
    }

    /// <summary>The partial derivatives that are not zero, each as scale * term.</summary>
    public IEnumerable<(int Coordinate, double Scale, Term Term)> Derivatives()
    {
        foreach (var factor in Factors)
        {
            var (scale, derived) = factor.Derivative;
            var others = Factors.Where(f => f != factor);
            yield return (factor.Coordinate, scale, new Term(derived is { } kept ? others.Append(kept) : others));
        }
    }

    public bool Equals(Term? other) => Name == other?.Name;

    public override bool Equals(object? obj) => Equals(obj as Term);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Name;
}
