using System.Runtime.CompilerServices;

namespace Naed.Data;

/// <summary>Causal preprocessing, one sample at a time. It allocates nothing for a sample.</summary>
internal sealed class CausalInputs(Preprocessing preprocessing)
{
    private readonly Scaling[] ofChannels = [.. preprocessing.ChannelScalings], ofInputs = [.. preprocessing.InputScalings];
    private readonly double[] unscaled = new double[preprocessing.InputScalings.Count];

    // Padded, so that asinh takes whole vectors.
    private readonly double[] scaled = new double[(preprocessing.InputScalings.Count + 7) / 8 * 8];

    /// <summary>The inputs at the last sample.</summary>
    public ReadOnlySpan<double> Values => scaled.AsSpan(0, unscaled.Length);

    /// <summary>Takes a sample, with NaN for a gap, that lies a span of model time after the last; 0 for a first one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(double span, ReadOnlySpan<double> values)
    {
        for (int c = 0; c < values.Length; c++)
        {
            double value = !double.IsNaN(values[c]) ? ofChannels[c].Apply(values[c]) : span > 0 ? unscaled[c] : 0;
            for (int i = c; i < unscaled.Length; i += values.Length)
            {
                double slope = span > 0 ? (value - unscaled[i]) / span : 0;
                (unscaled[i], scaled[i], value) = (value, ofInputs[i].Apply(value), slope);
            }
        }

        if (preprocessing.Asinh)
            ChannelMath.Asinh(scaled);
    }
}
