using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Naed.Data;

/// <summary>Operations on the samples of one channel.</summary>
internal static class ChannelMath
{
    /// <summary>
    /// The channel without gaps: inner ones interpolated in time, outer ones holding the nearest value, and
    /// <paramref name="whenEmpty"/> throughout if it has no value at all.
    /// </summary>
    public static double[] Filled(Series series, int channel, double whenEmpty)
    {
        var times = series.Times;
        var source = series.Values;
        double[] values = new double[series.Length];
        int last = -1;
        for (int t = 0; t < values.Length; t++)
        {
            double value = values[t] = source[(t * series.Channels) + channel];
            if (double.IsNaN(value))
                continue;
            for (int gap = last + 1; gap < t; gap++)
            {
                values[gap] =
                    last < 0 ? value : double.Lerp(values[last], value, (times[gap] - times[last]) / (times[t] - times[last]));
            }

            last = t;
        }

        values.AsSpan(last + 1).Fill(last < 0 ? whenEmpty : values[last]);
        return values;
    }

    /// <summary>The channel with each gap at the last value before it, or at <paramref name="atFirst"/>.</summary>
    public static double[] Held(Series series, int channel, double atFirst)
    {
        var source = series.Values;
        double[] values = new double[series.Length];
        for (int t = 0, i = channel; t < values.Length; t++, i += series.Channels)
            values[t] = atFirst = double.IsNaN(source[i]) ? atFirst : source[i];
        return values;
    }

    /// <summary>The backward difference quotient. The first sample takes that of the second, unless that is not causal.</summary>
    public static double[] Derivative(double[] values, ReadOnlySpan<double> times, Preprocessing clock)
    {
        double[] slopes = new double[values.Length];
        for (int t = 1; t < values.Length; t++)
            slopes[t] = (values[t] - values[t - 1]) / clock.Span(times[t - 1], times[t]);
        if (values.Length > 1 && !clock.Causal)
            slopes[0] = slopes[1];
        return slopes;
    }

    /// <summary>
    /// asinh(z) = ln(|z| + sqrt(z^2 + 1)) with the sign of z, in place; the runtime has it only for single numbers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Asinh(Span<double> values)
    {
        int done = 0;
        for (; done + Vector512<double>.Count <= values.Length; done += Vector512<double>.Count)
        {
            var z = Vector512.Create<double>(values[done..]);
            if (!Vector512.LessThanAll(Vector512.Abs(z), Vector512.Create(1e150)))
                break;
            var size = Vector512.Log(Vector512.Abs(z) + Vector512.Sqrt((z * z) + Vector512<double>.One));
            Vector512.CopySign(size, z).CopyTo(values[done..]);
        }

        foreach (ref double value in values[done..])
            value = Math.Asinh(value);
    }

    /// <summary>The root mean square of the channels' standard deviations.</summary>
    public static double Amplitude(IReadOnlyList<double[]> channels) =>
        Math.Sqrt(channels.Average(values => Math.Pow(Moments(values).Deviation, 2)));

    /// <summary>The mean and the standard deviation, without overflow for any finite values.</summary>
    public static (double Mean, double Deviation) Moments(ReadOnlySpan<double> values)
    {
        double size = 0, mean = 0, variance = 0;
        foreach (double value in values)
            size = Math.Max(size, Math.Abs(value));
        if (size == 0)
            return (0, 0);
        foreach (double value in values)
            mean += value / size;
        mean /= values.Length;
        foreach (double value in values)
            variance += ((value / size) - mean) * ((value / size) - mean);
        return (mean * size, Math.Sqrt(variance / values.Length) * size);
    }
}
