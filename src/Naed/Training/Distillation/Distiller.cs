using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Distillation: gives a trained bank more outputs, and a second read-out of them that imitates wide blocks. It errs on other
/// series than the one that was learnt from the labels, and needs no regularisation, so their weighted sum is better than either.
/// </summary>
internal static class Distiller
{
    private const double Penalty = 3e-4;

    /// <summary>The same equations with the summed read-out.</summary>
    /// <param name="bank">Trained on the bag.</param>
    /// <param name="wide">The teacher.</param>
    /// <param name="bag">The series that both read-outs are fitted to, and those that weigh them.</param>
    /// <param name="data">All of the training data.</param>
    /// <param name="design">Which outputs are added, and how many blends are made.</param>
    /// <param name="rng">Draws the blends.</param>
    /// <param name="threads">The most threads to use.</param>
    public static Bank Distil(
        Bank bank,
        Bank wide,
        (TrainingSet Train, int[] Held) bag,
        TrainingSet data,
        BankDesign design,
        Rng rng,
        int threads)
    {
        var before = bank.Form.Outputs;
        var widened = bank with { Form = new(before.States, bank.Form.Terms!, [.. before.Averages, .. design.TaughtAverages]) };
        var after = widened.Form.Outputs;
        var transfer = TransferSet.From(wide, bag.Train, design.Blends, rng, threads);
        float[][] features = transfer.Features(widened, threads);
        if (!features.All(row => System.Numerics.Tensors.TensorPrimitives.IsFiniteAll<float>(row)))
            return bank;

        int[] averages = [.. Enumerable.Range(0, widened.FeatureCount).Where(f => !after.IsFinalState(f % after.Count))];
        var (weights, bias) = LeastSquares.Solve(features, transfer.Scores, averages, Penalty);
        var weighing = new Weighing(data, threads);
        weighing.Add(bag.Held, weighing.Scores(widened.WithReadout(weights, bias), bag.Held), weighing.Scores(bank, bag.Held));
        var (ofTaught, ofOwn) = weighing.Best(design.TaughtShare, 1 - design.TaughtShare);
        for (int i = 0; i < weights.Length; i++)
        {
            int k = i / widened.FeatureCount,
                g = i % widened.FeatureCount / after.Count,
                output = i % after.Count;
            weights[i] =
                (ofTaught * weights[i]) + (output < before.Count ? ofOwn * bank.Blocks[g].A[(k * before.Count) + output] : 0);
        }

        return widened.WithReadout(weights, [.. bias.Zip(bank.Bias, (taught, own) => (ofTaught * taught) + (ofOwn * own))]);
    }
}
