using System.Runtime.CompilerServices;
using Naed.Basics;
using static System.Numerics.Tensors.TensorPrimitives;

namespace Naed.Training;

/// <summary>
/// The loss of a linear read-out and its gradients, on plain memory. As tensor operations this would take longer than solving
/// the equations.
/// </summary>
/// <param name="width">The number of features.</param>
/// <param name="objective">Gives the loss.</param>
/// <param name="normalised">Whether each feature is standardised over the batch.</param>
/// <param name="noise">The deviation of the noise that is then added.</param>
/// <param name="rng">Draws the noise.</param>
internal sealed class Readout(int width, IObjective objective, bool normalised, float noise, Rng rng)
{
    private readonly int scores = objective.ScoreNames.Count;
    private readonly float[] errors = new float[objective.ScoreNames.Count], seen = new float[width];
    private readonly float[] mean = new float[width], spread = new float[width], slope = new float[width];
    private float[] standardised = [];

    /// <summary>The mean loss.</summary>
    /// <param name="features">[series, width]; replaced by their gradients.</param>
    /// <param name="batch">The targets.</param>
    /// <param name="weights">A [scores, width], then b.</param>
    /// <param name="gradient">Shaped like the weights.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Differentiate(Span<float> features, Batch batch, ReadOnlySpan<float> weights, Span<float> gradient)
    {
        int count = batch.Durations.Length;
        if (normalised)
            Standardise(features, count);
        gradient.Clear();
        double loss = 0;
        for (int s = 0; s < count; s++)
        {
            var row = Row(features, s);
            row.CopyTo(seen);
            Noise.Add(seen, noise, rng);
            for (int k = 0; k < scores; k++)
                errors[k] = Dot(weights.Slice(k * width, width), seen) + weights[(scores * width) + k];
            loss += batch.Differentiate(objective, s, errors);

            row.Clear();
            for (int k = 0; k < scores; k++)
            {
                MultiplyAdd(weights.Slice(k * width, width), errors[k], row, row);
                MultiplyAdd(seen, errors[k], Row(gradient, k), Row(gradient, k));
                gradient[(scores * width) + k] += errors[k];
            }
        }

        if (normalised)
            PullBack(features, count);
        return loss / count;
    }

    private Span<float> Row(Span<float> matrix, int row) => matrix.Slice(row * width, width);

    // z = (f - mean) / sqrt(variance + epsilon)
    private void Standardise(Span<float> features, int count)
    {
        Array.Clear(mean);
        Array.Fill(spread, (float)FeatureMoments.Epsilon * count);
        for (int s = 0; s < count; s++)
            MultiplyAdd(Row(features, s), 1f / count, mean, mean);
        for (int s = 0; s < count; s++)
        {
            Subtract(Row(features, s), mean, Row(features, s));
            MultiplyAdd(Row(features, s), Row(features, s), spread, spread);
        }

        Divide(spread, count, spread);
        Sqrt(spread, spread);
        for (int s = 0; s < count; s++)
            Divide(Row(features, s), spread, Row(features, s));
        Array.Resize(ref standardised, features.Length);
        features.CopyTo(standardised);
    }

    // dJ/df = (g - mean(g) - z mean(g z)) / spread, where g = dJ/dz
    private void PullBack(Span<float> gradients, int count)
    {
        Array.Clear(mean);
        Array.Clear(slope);
        for (int s = 0; s < count; s++)
        {
            MultiplyAdd(Row(gradients, s), -1f / count, mean, mean);
            MultiplyAdd(Row(gradients, s), Row(standardised, s), slope, slope);
        }

        Divide(slope, -count, slope);
        for (int s = 0; s < count; s++)
        {
            var row = Row(gradients, s);
            Add(row, mean, row);
            MultiplyAdd(Row(standardised, s), slope, row, row);
            Divide(row, spread, row);
        }
    }
}
