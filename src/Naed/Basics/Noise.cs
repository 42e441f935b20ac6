using System.Numerics.Tensors;

namespace Naed.Basics;

/// <summary>
/// Gaussian noise for regularising, read from a random place in one table: drawing it would cost more than the step.
/// </summary>
internal static class Noise
{
    private const int Run = 1 << 14;

    private static readonly float[] Table = Draw(new Rng(0));

    public static void Add(Span<float> values, float deviation, Rng rng)
    {
        for (int first = 0; deviation > 0 && first < values.Length; first += Run)
        {
            var part = values.Slice(first, Math.Min(Run, values.Length - first));
            TensorPrimitives.MultiplyAdd(Table.AsSpan(rng.Below(Table.Length - part.Length), part.Length), deviation, part, part);
        }
    }

    private static float[] Draw(Rng rng) => [.. Enumerable.Range(0, 4 * Run).Select(_ => (float)rng.Normal())];
}
