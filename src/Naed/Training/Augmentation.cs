using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Naed.Basics;

namespace Naed.Training;

/// <summary>Random changes to a training signal. The model lives in continuous time, so warping only changes the steps.</summary>
/// <param name="Stretch">The whole signal runs exp(U[-s, s]) times slower.</param>
/// <param name="Warp">The same for each of five evenly spaced moments, with the pace linear between them.</param>
/// <param name="Crop">Up to this fraction is cut from each end.</param>
/// <param name="Gain">The inputs are multiplied by exp(U[-g, g]).</param>
/// <param name="Jitter">White noise of deviation U[0, j] is added to the scaled inputs.</param>
internal sealed record Augmentation(double Stretch, double Warp, double Crop, double Gain, double Jitter)
{
    private const int Pieces = 4;

    /// <summary>
    /// The deviation of the white noise in the signals, from the median second difference, which ignores spikes and edges. Noise
    /// is as large at every lag, so the least of lags 1 to 4 is taken: a pattern that repeats within a few samples is not noise.
    /// </summary>
    public static double NoiseIn(TrainingSet data)
    {
        int channels = data.Preprocessing.Channels.Count, inputs = data.Inputs;
        float MedianBend(int lag)
        {
            List<float> bends = [];
            foreach (float[] x in data.Sample(limit: 16).SelectMany(batch => batch).Select(signal => signal.Values))
            {
                for (int at = 0, by = lag * inputs; at + (2 * by) < x.Length; at += inputs)
                {
                    for (int i = at; i < at + channels; i++)
                        bends.Add(Math.Abs(x[i] - (2 * x[i + by]) + x[i + (2 * by)]));
                }
            }

            return bends.Order().ElementAtOrDefault(bends.Count / 2);
        }

        return Enumerable.Range(1, 4).Min(MedianBend) / (0.6745 * Math.Sqrt(6));
    }

    public Augmentation Scaled(double strength) =>
        new(strength * Stretch, strength * Warp, strength * Crop, strength * Gain, strength * Jitter);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<float> steps, Span<float> values, Rng rng)
    {
        // Where dt = 0 the state stands still, so these samples do not count.
        int length = steps.Length;
        steps[..(1 + (int)(rng.Uniform() * Crop * length))].Clear();
        steps[(length - (int)(rng.Uniform() * Crop * length))..].Clear();

        double stretch = rng.Uniform(-Stretch, Stretch);
        Span<float> pace = stackalloc float[Pieces + 2];
        foreach (ref float knot in pace)
            knot = (float)Math.Exp(stretch + rng.Uniform(-Warp, Warp));
        float perSample = (float)Pieces / length;
        for (int t = 0; t < length; t++)
        {
            int piece = (int)(t * perSample);
            steps[t] *= float.Lerp(pace[piece], pace[piece + 1], (t * perSample) - piece);
        }

        TensorPrimitives.Multiply(values, (float)Math.Exp(rng.Uniform(-Gain, Gain)), values);
        Noise.Add(values, (float)rng.Uniform(0, Jitter), rng);
    }
}
