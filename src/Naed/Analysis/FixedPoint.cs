using System.Numerics;
using Naed.Basics;

namespace Naed;

/// <summary>How the unforced equation behaves near a fixed point.</summary>
public enum FixedPointKind
{
    /// <summary>Nearby states approach without turning.</summary>
    StableNode,

    /// <summary>Nearby states spiral in.</summary>
    StableFocus,

    /// <summary>Nearby states leave without turning.</summary>
    UnstableNode,

    /// <summary>Nearby states spiral out.</summary>
    UnstableFocus,

    /// <summary>It attracts in some directions and repels in others.</summary>
    Saddle,

    /// <summary>An eigenvalue has no real part, as at a centre, so the linear terms do not decide.</summary>
    Marginal,
}

/// <summary>A state at which the equation rests when every scaled input is zero.</summary>
/// <param name="State">h1, h2, ...</param>
/// <param name="Eigenvalues">Of the Jacobian there, for each unit of the data's time; the largest real part first.</param>
public sealed record FixedPoint(IReadOnlyList<double> State, IReadOnlyList<Complex> Eigenvalues)
{
    /// <summary>Its type.</summary>
    public FixedPointKind Kind =>
        Eigenvalues.Any(e => Math.Abs(e.Real) <= 1e-7 * Eigenvalues.Max(other => other.Magnitude)) ? FixedPointKind.Marginal
        : Eigenvalues[0].Real < 0 ? (Frequency > 0 ? FixedPointKind.StableFocus : FixedPointKind.StableNode)
        : Eigenvalues[^1].Real > 0 ? (Frequency > 0 ? FixedPointKind.UnstableFocus : FixedPointKind.UnstableNode)
        : FixedPointKind.Saddle;

    /// <summary>Cycles for each unit of the data's time, of the longest-lived oscillation; 0 if there is none.</summary>
    public double Frequency => Math.Abs(Eigenvalues.FirstOrDefault(e => e.Imaginary != 0).Imaginary) / (2 * Math.PI);

    /// <summary>The slowest rate of decay, for each unit of the data's time; negative if something grows.</summary>
    public double Damping => -Eigenvalues[0].Real;

    internal string KindText =>
        string.Concat(Kind.ToString().Select((c, i) => char.IsUpper(c) && i > 0 ? $" {c}" : $"{c}")).ToLowerInvariant();

    internal string StateText => $"({string.Join(", ", State.Select(h => Digits.Significant(h)))})";

    internal string EigenvalueText => string.Join(", ", Eigenvalues.Where(e => e.Imaginary >= 0)
        .Select(e => Digits.Significant(e.Real) + (e.Imaginary > 0 ? $" ± {Digits.Significant(e.Imaginary)}i" : "")));

    /// <summary>Its type, place and eigenvalues.</summary>
    public override string ToString() => $"{KindText} at {StateText} with eigenvalues {EigenvalueText}";
}
