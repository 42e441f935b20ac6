using System.Runtime.CompilerServices;

namespace Naed.Training;

/// <summary>
/// Adam with clipping and decoupled decay. TorchSharp's has one rate for each tensor, but each block of a bank needs its own,
/// and a held coefficient none.
/// </summary>
internal sealed class Adam(float[] values, float[] stepSizes, float[] decay)
{
    private const double Beta1 = 0.9;
    private const double Beta2 = 0.999;
    private const double Epsilon = 1e-8;

    private readonly double[] mean = new double[values.Length], square = new double[values.Length];
    private int steps;

    /// <summary>Changes the values, unless the gradient is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStep(ReadOnlySpan<float> gradient, double rate, double clipNorm)
    {
        // Times its step size, the gradient is in each coefficient's own unit.
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
            sum += (double)gradient[i] * stepSizes[i] * gradient[i] * stepSizes[i];
        if (!double.IsFinite(sum))
            return false;

        steps++;
        double clip = Math.Min(1, clipNorm / Math.Sqrt(sum)), correction = Math.Sqrt(1 - Math.Pow(Beta2, steps));
        double stride = rate * correction / (1 - Math.Pow(Beta1, steps));
        for (int i = 0; i < values.Length; i++)
        {
            if (stepSizes[i] == 0)
                continue;
            double g = clip * gradient[i] * stepSizes[i];
            mean[i] = (Beta1 * mean[i]) + ((1 - Beta1) * g);
            square[i] = (Beta2 * square[i]) + ((1 - Beta2) * g * g);
            double move = stride * stepSizes[i] * mean[i] / (Math.Sqrt(square[i]) + (Epsilon * correction));
            values[i] = (float)((values[i] * (1 - (rate * decay[i]))) - move);
        }

        return true;
    }

    /// <summary>Drops the momentum, which would otherwise repeat an undone step.</summary>
    public void Stop() => Array.Clear(mean);
}
