namespace Naed.Dynamics;

/// <summary>The term lists of the built-in dictionaries.</summary>
internal static class Terms
{
    /// <summary>The most coefficients, states times terms, that one block may have.</summary>
    public const int MaxCoefficients = 20_000;

    /// <summary>Beyond this, h^k / k! leaves the range of float32 for ordinary states.</summary>
    public const int MaxDegree = 20;

    public const double DefaultPeriod = 10;

    /// <summary>Every h^a / a! of total degree at most <paramref name="degree"/>, lowest degree first.</summary>
    public static Term[] Polynomial(int states, int degree)
    {
        CheckPolynomial(states, degree);
        return [.. Enumerable.Range(0, degree + 1).SelectMany(total => Monomials(0, total)).Select(factors => new Term(factors))];

        IEnumerable<IEnumerable<Factor>> Monomials(int first, int total) => total == 0
            ? [[]]
            : from coordinate in Enumerable.Range(first, states - first)
              from power in Enumerable.Range(1, total).Reverse()
              from rest in Monomials(coordinate + 1, total - power)
              select rest.Prepend(new Factor(coordinate, FactorKind.Power, power));
    }

    /// <summary>Every product of one factor for each coordinate from 1, cos(2 pi j h / L), sin(2 pi j h / L).</summary>
    public static Term[] Fourier(int states, int harmonics, double period = DefaultPeriod)
    {
        CheckFourier(states, harmonics);
        if (!double.IsFinite(period) || period <= 0)
            throw new InputException($"The period of a Fourier dictionary must be a positive number, not {period}.");
        IEnumerable<Factor[]> products = [[]];
        foreach (int coordinate in Enumerable.Range(0, states))
        {
            var factors =
                from j in Enumerable.Range(1, harmonics)
                from kind in new[] { FactorKind.Cos, FactorKind.Sin }
                select new Factor(coordinate, kind, 2 * j / period);
            products = [.. products, .. from factor in factors from product in products select (Factor[])[.. product, factor]];
        }

        return [.. products.OrderBy(p => p.Length).Select(p => new Term(p))];
    }

    /// <summary>
    /// A smooth step of each coordinate at each level. Its time average tells how long the state stays above that level.
    /// </summary>
    public static Term[] Steps(int states, params double[] levels) =>
        [
            .. from coordinate in Enumerable.Range(0, states)
            from level in levels
            select new Term(new Factor(coordinate, FactorKind.Softsign, level)),
        ];

    public static void CheckPolynomial(int states, int degree)
    {
        if (degree > MaxDegree)
        {
            throw new InputException(
                $"A polynomial dictionary may have degree {MaxDegree} at most, not {degree}. Lower the degree.");
        }

        // C(m + k, k)
        double count = Enumerable.Range(1, Math.Max(degree, 0)).Aggregate(1.0, (c, k) => c * (states + (double)k) / k);
        CheckSize("polynomial", states, degree, count);
    }

    public static void CheckFourier(int states, int harmonics) =>
        CheckSize("Fourier", states, harmonics, Math.Pow((2.0 * harmonics) + 1, states));

    private static void CheckSize(string kind, int states, int order, double terms)
    {
        if (states < 1 || order < 1)
            throw new InputException($"A {kind} dictionary needs at least 1 state and order 1, not ({states}, {order}).");
        if (states * terms > MaxCoefficients)
        {
            throw new InputException(FormattableString.Invariant(
                $"The {kind} dictionary ({states}, {order}) has {states * terms:G3} coefficients; the limit is {MaxCoefficients}. ") +
                "Use fewer states or a lower order, or a bank of small blocks.");
        }
    }
}
