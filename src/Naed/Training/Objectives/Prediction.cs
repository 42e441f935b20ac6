using Naed.Basics;

namespace Naed;

/// <summary>The answer for one series.</summary>
/// <param name="Label">The most probable class, or null if the solution blew up for this series.</param>
/// <param name="Probabilities">One for each of the classifier's labels; all equal if the solution blew up.</param>
public sealed record Prediction(string? Label, IReadOnlyList<double> Probabilities)
{
    /// <summary>Why not to trust it: the series' values or intervals are far outside those of the training data.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Every member by name.</summary>
    public override string ToString() => Wording.Record(this);
}
