using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>z = (average - Median) / Spread is about 1 at the top of what held-out normal running gave.</summary>
internal readonly record struct Norm(float Median, float Spread);

/// <summary>A fading average of a probe's readings, and how much its rise counts.</summary>
/// <param name="Memory">In samples of its channel.</param>
/// <param name="Weight">Those that are pooled add up to 1 in each channel.</param>
/// <param name="IsPooled">
/// Whether it adds to its channel's sum from z = 0 on, so that faint signs at many scales add up. If not, it stands alone, and
/// counts only beyond z = 1.
/// </param>
internal sealed record Indicator(int Memory, float Weight, bool IsPooled)
{
    /// <summary>Beyond this z, strength grows as a logarithm, so that one indicator does not drown the others.</summary>
    public const float Knee = 2;

    public Norm Causal { get; init; }

    public Norm Centred { get; init; }

    public float Onset => IsPooled ? 0 : 1;

    /// <summary>0 for NaN, which is an average that has no readings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Strength(float average, bool centred)
    {
        var norm = centred ? Centred : Causal;
        float excess = ((average - norm.Median) / norm.Spread) - Onset;
        return excess > 0 ? Weight * Knee * MathF.Log(1 + (excess / Knee)) : 0;
    }
}
