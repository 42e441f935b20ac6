using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>Describes a linear block as the filter that it is.</summary>
internal static class FilterWords
{
    private const int Frequencies = 160;

    /// <summary>Its pass band, where the power is over half of the peak's, and its channels; null if it is not linear.</summary>
    public static string? Of(Equations equations, Part part)
    {
        if (!Equations.IsAffine(part))
            return null;
        var (preprocessing, unit, field) = (equations.Preprocessing, equations.TimeUnit, new VectorField(equations, part));
        double lowest = 0.25 / PreprocessingFit.Duration * preprocessing.TimeScale,
            highest = Math.Max(0.5 / unit.Interval, 2 * lowest);
        double At(int i) => lowest * Math.Pow(highest / lowest, i / (Frequencies - 1.0));
        var jacobian = field.Jacobian(CreateVector.Dense<double>(field.States)).ToComplex();

        // A wide block is read through its projections and shapelets, which count alike.
        var seen = part.Filter is { } filter
            ? Matrix<double>
                .Build.DenseOfRowArrays(filter.Projections.Concat(filter.Shapelets).Select(c => (double)c).Chunk(Filter.States))
                .NormalizeRows(2)
                .ToComplex()
            : Matrix<Complex>.Build.DenseIdentity(field.States);

        // h = (s I - M)^-1 B x, where a channel's derivative is s times the channel.
        double[] Powers(int i)
        {
            var (s, channels) = (new Complex(0, 2 * Math.PI * At(i)), preprocessing.Channels.Count);
            Complex Drive(int state, int c) =>
                Enumerable
                    .Range(0, preprocessing.Derivatives + 1)
                    .Aggregate(Complex.Zero, (sum, order) =>
                        sum
                        + (
                            field.B[state, (order * channels) + c]
                            * Complex.Pow(s / preprocessing.TimeScale, order)
                            / preprocessing.InputScalings[(order * channels) + c].Scale));
            var response = ((s * Matrix<Complex>.Build.DenseIdentity(field.States)) - jacobian).Solve(
                Matrix<Complex>.Build.Dense(field.States, channels, Drive));
            return [.. (seen * response).ColumnNorms(2).PointwisePower(2)];
        }

        double[] power = [.. Enumerable.Range(0, Frequencies).Select(i => Powers(i).Sum())];
        if (!(power.Max() is > 0 and < double.PositiveInfinity) || power.Any(double.IsNaN))
            return null;
        int peak = Array.IndexOf(power, power.Max());
        int low = Array.FindLastIndex(power, peak, own => own < power[peak] / 2),
            high = Array.FindIndex(power, peak, own => own < power[peak] / 2);
        string width = unit.Seconds is null
            ? $"{TimeUnit.Round((At(high) - At(low)) / At(peak) * 100)}%"
            : unit.Frequency(At(high) - At(low));
        string band = (low, high) switch
        {
            ( < 0, < 0) => "a filter that passes every frequency",
            ( < 0, _) => $"a low-pass filter up to {unit.Frequency(At(high))}",
            (_, < 0) => $"a high-pass filter from {unit.Frequency(At(low))}",
            _ => $"a band-pass filter at {unit.Frequency(At(peak))}, {width} wide",
        };
        return preprocessing.Channels.Count == 1
            ? band
            : $"{band}, on {Findings.Largest(Findings.Shares(preprocessing.Channels, Powers(peak)))}";
    }
}
