using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>Comparisons that a NaN fails.</summary>
internal static class Close
{
    public static double[] Numbers(this Tensor tensor) => [.. tensor.detach().to(ScalarType.Float64).contiguous().data<double>()];

    /// <summary>The largest absolute difference; infinite if anything is not finite.</summary>
    public static double Distance(IEnumerable<double> expected, IEnumerable<double> actual)
    {
        Assert.Equal(expected.Count(), actual.Count());
        return expected.Zip(actual, (a, b) => double.IsFinite(a - b) ? Math.Abs(a - b) : double.PositiveInfinity).Max();
    }

    public static void Within(double tolerance, IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.InRange(Distance(expected, actual), 0, tolerance);

    /// <summary>Within a fraction of the largest expected entry, which must not be zero.</summary>
    public static void Relative(double tolerance, IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.InRange(Distance(expected, actual) / expected.Max(Math.Abs), 0, tolerance);
}
