using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Naed.Data;

namespace Naed.Analysis;

/// <summary>What a cue is about, measured on a series as it was recorded, and not as the model sees it.</summary>
internal sealed class RawMeasures(Preprocessing preprocessing)
{
    // The share of a series at each end that fades, so that a strong tone or a drift does not leak into other bands.
    private const double Taper = 0.125;

    private readonly ConcurrentDictionary<(Series, int), float[]> spectra = new();

    /// <summary>A channel's mean; or the logarithm of its power in the band, or of the power of all channels.</summary>
    public double Of(Series series, Cue cue)
    {
        if (cue.Channel == series.Channels)
        {
            return 2 * Math.Log(
                Math.Max(ChannelMath.Amplitude(preprocessing.ScaledChannels(series)), Preprocessing.AmplitudeFloor));
        }

        if (cue.Frequency == 0)
            return Filled(series, cue.Channel).Average();
        float[] power = spectra.GetOrAdd((series, cue.Channel), key => Periodogram(key.Item1, key.Item2));

        // Bin j covers j - 1/2 to j + 1/2.
        double binsInUnit = 2 * (power.Length - 1) * (series.Times[^1] - series.Times[0]) / Math.Max(1, series.Length - 1);
        double low = cue.Band.Low * binsInUnit, high = cue.Band.High * binsInUnit, sum = 0;
        for (int j = (int)Math.Min(low + 0.5, power.Length); j < power.Length && j - 0.5 < high; j++)
            sum += power[j] * (Math.Min(high, j + 0.5) - Math.Max(low, j - 0.5));
        return Math.Log(sum + 1e-24);
    }

    /// <summary>A smaller difference of <see cref="Of"/> is not worth a word, however sure it is.</summary>
    public double Least(Cue cue) => cue.Frequency == 0 && cue.Channel < preprocessing.Channels.Count
        ? 0.01 * preprocessing.ChannelScalings[cue.Channel].Scale
        : Math.Log(1.25);

    private double[] Filled(Series series, int c) => ChannelMath.Filled(series, c, preprocessing.ChannelScalings[c].Centre);

    // Of the scaled channel, interpolated onto even times.
    private float[] Periodogram(Series series, int c)
    {
        double[] values = Filled(series, c);
        var times = series.Times;
        int n = values.Length, size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(n, 2));
        double mean = values.Average(), scale = preprocessing.ChannelScalings[c].Scale * Math.Sqrt(n);
        var padded = new Complex[size];
        for (int t = 0, next = 1; t < n && n > 1; t++)
        {
            double time = double.Lerp(times[0], times[^1], t / (n - 1.0)), edge = (Math.Min(t, n - 1 - t) + 0.5) / (Taper * n);
            while (next < n - 1 && times[next] < time)
                next++;
            double value =
                double.Lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
            padded[t] = (value - mean) / scale * (edge < 1 ? (1 - double.CosPi(edge)) / 2 : 1);
        }

        Fourier.Forward(padded);
        return [.. padded.Take((size / 2) + 1).Select(z => (float)((z.Real * z.Real) + (z.Imaginary * z.Imaginary)))];
    }
}
