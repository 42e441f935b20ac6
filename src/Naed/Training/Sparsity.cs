using System.Globalization;

namespace Naed;

/// <summary>The threshold of sparse NAED: a number, or <see cref="Auto"/>. The default is none.</summary>
public readonly record struct Sparsity
{
    /// <summary>Chosen from 0.01, 0.03, 0.05, 0.1, 0.5 and 1 by 5-fold cross-validation on the training data.</summary>
    public static Sparsity Auto { get; } = new() { IsAuto = true };

    internal double Threshold { get; private init; }

    internal bool IsAuto { get; private init; }

    /// <summary>After each step, entries of beta smaller than this become zero.</summary>
    public static implicit operator Sparsity(double threshold) => new() { Threshold = threshold };

    /// <summary>The number, or <c>auto</c>.</summary>
    public override string ToString() => IsAuto ? "auto" : Threshold.ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads a number, or <c>auto</c>.</summary>
    public static Sparsity Parse(string text) =>
        Basics.Given.NotNull(text).Equals("auto", StringComparison.OrdinalIgnoreCase) ? Auto
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double threshold) ? threshold
        : throw new InputException($"The sparsity threshold is '{text}', but must be 'auto' or a number, such as 0.05.");
}
