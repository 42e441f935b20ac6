using Naed.Basics;

namespace Naed;

/// <summary>
/// What a <see cref="Simulator"/> makes of a recording with the help of its measured outputs, in the data's units.
/// </summary>
public sealed class Estimates
{
    internal Estimates(double[][] outputs, double[][] deviations, double[][] states, double[] scores) =>
        (Outputs, Deviations, States, Scores) = (Fixed(outputs), Fixed(deviations), Fixed(states), scores.AsReadOnly());

    /// <summary>For each of <see cref="Simulator.OutputNames"/>, its value without noise at each sample, in gaps too.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Outputs { get; }

    /// <summary>
    /// The standard deviation of each of those. A measurement has <see cref="Simulator.OutputNoise"/> on top of it.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Deviations { get; }

    /// <summary>For each of <see cref="Equations.States"/>, its value at each sample.</summary>
    public IReadOnlyList<IReadOnlyList<double>> States { get; }

    /// <summary>
    /// An anomaly score for each sample: how far the outputs were from what the samples before them foretold, in standard
    /// deviations. Its mean square is 1 in normal running. It is NaN where nothing was measured.
    /// </summary>
    public IReadOnlyList<double> Scores { get; }

    /// <summary>Its sizes.</summary>
    public override string ToString() =>
        $"{Wording.Count(Outputs.Count, "output")} and {Wording.Count(States.Count, "state")} at " +
        $"{Wording.Count(Scores.Count, "sample")}";

    private static IReadOnlyList<IReadOnlyList<double>> Fixed(double[][] rows) => [.. rows.Select(row => row.AsReadOnly())];
}
