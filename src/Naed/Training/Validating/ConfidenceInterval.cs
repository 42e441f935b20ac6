using MathNet.Numerics.Distributions;

namespace Naed.Training;

/// <summary>The targets of one independent unit, and the sum of their losses.</summary>
internal readonly record struct Tally(double Size, double Loss)
{
    public static Tally Of(IEnumerable<float> losses) =>
        losses.Aggregate(default(Tally), (sum, loss) => new(sum.Size + 1, sum.Loss + loss));
}

/// <summary>
/// 95% intervals of a mean over units that may differ in size, and whose targets may be right or wrong together.
/// </summary>
/// <remarks>
/// The spread between the units gives the width. But a few units that agree prove little: a kind that makes up the share
/// z^2 / (n + z^2) of all may be missing from n of them, which is Wilson's bound for none in n. The interval allows for that too.
/// </remarks>
internal static class ConfidenceInterval
{
    private const double Upper = 0.975;

    private static readonly double Z = Normal.InvCDF(0, 1, Upper);

    /// <param name="accuracy">Over all targets.</param>
    /// <param name="units">With the number of errors in each.</param>
    /// <param name="rows">The distinct targets, which no spread may count as more.</param>
    public static (double Low, double High) OfAccuracy(double accuracy, Tally[] units, double rows)
    {
        if (units.Length == 1 || units.All(unit => unit.Size == 1))
            return Wilson(accuracy, units.Length, Z);

        // Korn and Graubard's effective size: the n for which p (1 - p) / n is the variance over the units.
        double n = double.MinNumber(rows, accuracy * (1 - accuracy) / Variance(units)), missed = Missed(units);
        var (low, high) = Wilson(accuracy, n > 0 ? n : rows, T(units));
        return (Math.Min(low, accuracy * (1 - missed)), Math.Max(high, accuracy + ((1 - accuracy) * missed)));
    }

    /// <summary>Of a small share of samples that come in runs: Wilson's, for the effective size that the units show.</summary>
    public static (double Low, double High) OfShare(double share, Tally[] units)
    {
        // Without any, only the units themselves are known to be independent.
        double n = share > 0 ? Math.Min(units.Sum(unit => unit.Size), share * (1 - share) / Variance(units)) : units.Length;
        return Wilson(share, n > 0 ? n : units.Length, T(units));
    }

    /// <summary>Student's interval for the logarithm of the mean squared error.</summary>
    public static (double Low, double High) OfRmse(double rmse, Tally[] units)
    {
        double mean = units.Sum(unit => unit.Loss) / units.Sum(unit => unit.Size);
        if (!double.IsNormal(mean) || !double.IsFinite(rmse))
            return (rmse, rmse);

        // One unit shows no spread, so its error is taken for one draw of a Gaussian.
        if (units.Length == 1)
            return (rmse / Math.Sqrt(ChiSquared.InvCDF(1, Upper)), rmse / Math.Sqrt(ChiSquared.InvCDF(1, 1 - Upper)));

        // Squared errors are skewed: a sample that lacks the largest has both too low a mean and too little spread.
        double spread = Math.Exp(T(units) * Math.Sqrt(Variance(units)) / mean), unseen = 1 / (1 - Missed(units));
        return (rmse / Math.Sqrt(Math.Max(spread, unseen)), rmse * Math.Sqrt(spread * unseen));
    }

    // Of a ratio of sums over clusters.
    private static double Variance(Tally[] units)
    {
        double size = units.Sum(unit => unit.Size), mean = units.Sum(unit => unit.Loss) / size;
        return units.Sum(unit => Math.Pow((unit.Loss - (mean * unit.Size)) / size, 2)) * units.Length / (units.Length - 1);
    }

    private static double T(Tally[] units) => StudentT.InvCDF(0, 1, units.Length - 1, Upper);

    // Unequal units count as fewer (Kish).
    private static double Missed(Tally[] units) =>
        Z * Z / ((Math.Pow(units.Sum(unit => unit.Size), 2) / units.Sum(unit => unit.Size * unit.Size)) + (Z * Z));

    // The accuracies p for which |observed - p| <= z sqrt(p (1 - p) / n).
    private static (double Low, double High) Wilson(double observed, double n, double z)
    {
        double shrink = z * z / n, centre = observed + (shrink / 2);
        double reach = Math.Sqrt((shrink * observed * (1 - observed)) + (shrink * shrink / 4));
        return (
            Math.Clamp((centre - reach) / (1 + shrink), 0, observed),
            Math.Clamp((centre + reach) / (1 + shrink), observed, 1));
    }
}
