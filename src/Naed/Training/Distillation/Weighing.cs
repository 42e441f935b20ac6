using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Weighs the scores of two models, on series that neither was fitted to.</summary>
internal sealed class Weighing(TrainingSet data, int threads)
{
    // How strongly the weights are drawn to the usual ones, in nats for each squared unit
    private const double Pull = 40;

    private readonly List<(double[] First, double[] Second, float[] Target)> heldOut = [];

    public IEnumerable<double[]> Scores(Bank bank, int[] series) =>
        series.Chunk(Batching.SeriesForOneThread).SelectMany(part => bank.Scores(Array.ConvertAll(part, i => data[i]), threads));

    public void Add(int[] series, IEnumerable<double[]> first, IEnumerable<double[]> second) =>
        heldOut.AddRange(
            first.Zip(second, series.Select(data.TargetOf)).Where(own => own.First.Concat(own.Second).All(double.IsFinite)));

    public void Add(double[] first, double[] second, float[] target) => heldOut.Add((first, second, target));

    /// <summary>The weights with the least total loss. A few series move them little from the usual ones.</summary>
    public (float First, float Second) Best(float usualFirst, float usualSecond)
    {
        double Total(float first, float second) => heldOut.Sum(series =>
            data.Objective.Loss([.. series.First.Zip(series.Second, (a, b) => (first * a) + (second * b))], series.Target));

        // A squared error is in nats when it is divided by its variance.
        double unit = data.Objective.ScoresAreLogits
            ? 1
            : (2 * Total(usualFirst, usualSecond) / Math.Max(1, heldOut.Count)) + 1e-12;
        double Loss((float First, float Second) w) =>
            (Pull * (Math.Pow(w.First - usualFirst, 2) + Math.Pow(w.Second - usualSecond, 2)))
            + (Total(w.First, w.Second) / unit);
        float[] choices = [0.02f, 0.1f, 0.25f, 0.4f, 0.55f, 0.7f, 0.85f, 1, 1.25f];
        return choices.SelectMany(_ => choices, (a, b) => (a, b)).Prepend((usualFirst, usualSecond)).MinBy(Loss);
    }
}
