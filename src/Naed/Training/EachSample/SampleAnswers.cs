using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>What a model of each sample says of one series, whose channels are in the model's order.</summary>
internal static class SampleAnswers
{
    public static Prediction[] Labels(FittedModel model, Series series)
    {
        var (objective, count) = ((SampleClassObjective)model.Objective, model.Objective.ScoreNames.Count);
        double[] scores = model.Scorer.Scores([model.Preprocessing.Apply(series)], threads: 1)[0];
        return Array.ConvertAll(SolverGrid.Nodes(series.Times, model.Preprocessing), node =>
            objective.Decode(scores[(node * count)..((node + 1) * count)]));
    }

    /// <summary>
    /// [samples, outputs] of a free run. Measured outputs count only for the initial state: those within the warm-up,
    /// or else the first.
    /// </summary>
    public static double[] Outputs(FittedModel model, Series series, int? warmUp, bool leaks = true)
    {
        var (objective, count) = ((NumberObjective)model.Objective, model.Objective.ScoreNames.Count);
        if (warmUp < 0)
            throw new InputException($"The warm-up is {warmUp}, but must be 0 or a number of samples.");
        var signal = model.Preprocessing.Apply(series);
        int[] nodes = SolverGrid.Nodes(series.Times, model.Preprocessing);
        int period = (int)(ShootingData.Period / model.Preprocessing.GridStep);
        double[] measured = [.. Measured(model, series).Select((value, i) => objective.Scalings[i % count].Apply(value))];
        var scorer = !leaks && model.Learned is OutputModel own ? own with { Leak = 0 } : model.Scorer;
        double[] Run(int usable)
        {
            float[] targets = [.. Enumerable.Repeat(float.NaN, signal.Length * count)];
            for (int i = 0; i < usable * count; i++)
                targets[(nodes[i / count] * count) + (i % count)] = (float)measured[i];
            double[] scores = scorer is OutputModel system && targets.Any(float.IsFinite)
                ? system.Simulate(signal, new InitialState(system.Running, period, system.Spread)
                    .Find(new(signal, targets, 0, nodes[usable - 1] + 1)))
                : scorer.Scores([signal], threads: 1)[0];
            return [.. nodes.SelectMany(node => scores.Skip(node * count).Take(count))];
        }

        int usable = Math.Min(warmUp ?? objective.WarmUp, series.Length);
        double[] outputs = Run(usable);

        // One noisy sample is a worse start than a rest that it agrees with. A late or wild one tells nothing of the start.
        int first = Array.FindIndex(measured, value => Math.Abs(value) < ShootingInterval.Divergence) is >= 0 and int at
            ? at / count
            : -1;
        double noise = Math.Sqrt(2 * model.Summary.Loss);
        bool contradictsRest = usable == 0 && model.Learned is OutputModel && first >= 0
            && nodes[first] <= period / ShootingData.Period
            && Enumerable.Range(first * count, count).Any(i => Math.Abs(outputs[i] - measured[i]) > 3 * noise);
        return objective.Decode(contradictsRest ? Run(first + 1) : outputs);
    }

    /// <summary>[samples, outputs], each from the measured outputs until so many samples before it.</summary>
    public static double[] Forecasts(FittedModel model, Series series, int horizon) =>
        new FilterPass(model, series).Ahead(horizon).Outputs is var outputs
            ? [.. Enumerable.Range(0, series.Length).SelectMany(_ => outputs, (t, own) => own[t])]
            : [];

    /// <summary>
    /// [samples, the model's outputs]: by name, or as they stand if there are as many. NaN where there is none.
    /// </summary>
    public static double[] Measured(FittedModel model, Series series)
    {
        var names = model.Objective.ScoreNames;
        string[] own = (series.Facts.Target as SampleNumbers)?.Outputs ?? [];
        int[] source =
        [
            .. names.Select(name => Array.FindIndex(own, other => other.Equals(name, StringComparison.OrdinalIgnoreCase))),
        ];
        source = source.Contains(-1) && own.Length == names.Count ? [.. Enumerable.Range(0, own.Length)] : source;
        return
        [
            .. Enumerable.Range(0, series.Length).SelectMany(_ => source, (t, k) => k < 0 ? double.NaN : series.OutputAt(t, k)),
        ];
    }
}
