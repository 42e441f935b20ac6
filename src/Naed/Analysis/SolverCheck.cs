using Naed.Basics;
using Naed.Dynamics;
using Naed.Training;

namespace Naed;

/// <summary>How far predictions move when the solver's step is halved. If they hardly do, the equations did the work.</summary>
/// <param name="Series">The number of series tried.</param>
/// <param name="ChangedLabels">How many got another label.</param>
/// <param name="MeanChange">The largest change of a series' probabilities, as the mean over the series.</param>
/// <param name="LargestChange">The largest change of any probability.</param>
public sealed record SolverCheck(int Series, int ChangedLabels, double MeanChange, double LargestChange)
{
    /// <summary>The figures, and what follows from them.</summary>
    public override string ToString() =>
        $"Halving the solver's step changes {ChangedLabels} of {Wording.Count(Series, "label")}; probabilities move by " +
        $"{Digits.Significant(MeanChange, 2)} on average and {Digits.Significant(LargestChange, 2)} at most. " +
        (MeanChange <= 0.01
            ? "The equations do the work, not the discretisation."
            : "The model leans on its discretisation: train it with more sub-steps before you read the equations as continuous.");

    internal static SolverCheck Of(FittedModel model, SeriesSet data, int threads)
    {
        // A baseline is refused here.
        _ = model.Bank;
        data = model.Aligned(data);
        var halved = model.With(model.Preprocessing with { SubSteps = 2 * model.Preprocessing.SubSteps });
        var pairs = model.Scores(data, threads).Zip(halved.Scores(data, threads)).ToList();
        int changed = pairs.Count(pair => Softmax.Apply(pair.First) != Softmax.Apply(pair.Second));
        double[] changes = [.. pairs.Select(pair => pair.First.Zip(pair.Second, (p, q) => Math.Abs(p - q)).Max())];
        return new(data.Count, changed, changes.Average(), changes.Max());
    }
}
