using MathNet.Numerics.LinearAlgebra;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Scales logits so that probabilities mean what they say. One factor for all classes changes no label.</summary>
internal static class Calibration
{
    private static readonly double[] Factors = [.. Enumerable.Range(-32, 57).Select(i => Math.Pow(2, i / 8.0))];

    /// <summary>The factor with the least loss on held-out scores, and that loss.</summary>
    /// <param name="objective">Gives the loss.</param>
    /// <param name="heldOut">Scores of series that the model was not fitted to.</param>
    /// <param name="factors">Those to try.</param>
    /// <param name="cautious">
    /// As if one more series had a random class, so that a few without an error do not give certainty.
    /// </param>
    public static (double Factor, double Loss) Best(
        IObjective objective,
        IReadOnlyList<(double[] Scores, float[] Target)> heldOut,
        IEnumerable<double> factors,
        bool cautious)
    {
        float doubt = cautious && objective.ScoresAreLogits ? 1f / (heldOut.Count + 1) : 0;
        float[][] aims =
        [
            .. heldOut.Select(own => Array.ConvertAll(own.Target, t => float.Lerp(t, 1f / own.Target.Length, doubt))),
        ];
        double LossWith(double factor) =>
            heldOut.Select((own, i) => objective.Loss(Times(factor, own.Scores), aims[i])).Average();
        return (objective.ScoresAreLogits ? factors : [1])
            .Select(factor => (factor, loss: LossWith(factor)))
            .MinBy(own => own.loss);
    }

    /// <summary>The model with its scores calibrated, and its loss on the training data.</summary>
    /// <remarks>
    /// It has seen every series, and a second fit would double the time. But wide blocks know exactly what each series adds to
    /// its own scores. As far as the model's scores follow theirs, that is taken away; and so is what else points at the right
    /// label.
    /// </remarks>
    public static Trained<Bank> Apply(Trained<Bank> trained, RidgeFit wide, TrainingSet data, int threads)
    {
        var (objective, scores) = (data.Objective, data.Sample().SelectMany(batch => trained.Model.Scores(batch, threads)));
        List<(int Series, double[] Scores)> all = [.. data.SampleIndices.Zip(scores)];
        var known = all.FindAll(own => wide.Seen.ContainsKey(own.Series) && own.Scores.All(double.IsFinite));
        double factor = objective.ScoresAreLogits && known.Count > 0 ? HeldOutFactor(known, wide, data) : 1;
        double loss = all.Average(own => objective.Loss(Times(factor, own.Scores), data.TargetOf(own.Series)));
        var summary = trained.Summary with { Loss = loss, Calibration = objective.ScoresAreLogits ? factor : null };
        return double.IsFinite(loss) ? new(trained.Model.Times((float)factor), summary) : trained;
    }

    private static double HeldOutFactor(List<(int Series, double[] Scores)> known, RidgeFit wide, TrainingSet data)
    {
        // Each of these is [series, class], with rows that sum to 0.
        Vector<double> Stacked(IEnumerable<double[]> rows) =>
            Vector<double>.Build.DenseOfEnumerable(
                rows.SelectMany(row => row.Average() is var mean ? row.Select(x => x - mean) : []));
        var scores = Stacked(known.Select(own => own.Scores));
        var seen = Stacked(known.Select(own => wide.Seen[own.Series]));
        var unseen = Stacked(known.Select(own => wide.Unseen[own.Series]));
        float[][] targets = [.. known.Select(own => data.TargetOf(own.Series))];
        var labels = Stacked(targets.Select(target => Array.ConvertAll(target, t => (double)t)));

        double follows = scores * seen / (seen * seen);
        var rest = scores - (follows * seen);
        var heldOut = (follows * unseen) + rest - (Math.Max(0, rest * labels / (labels * labels)) * labels);
        return follows > 0
            ? Best(data.Objective, [.. heldOut.Chunk(targets[0].Length).Zip(targets)], Factors, cautious: true).Factor
            : 1;
    }

    private static double[] Times(double factor, double[] scores) => Array.ConvertAll(scores, score => factor * score);
}
