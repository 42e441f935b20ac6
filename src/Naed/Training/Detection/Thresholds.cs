using MathNet.Numerics.Statistics;
using Naed.Basics;

namespace Naed.Training;

/// <summary>The score that a share of held-out normal samples exceed, and how far that can be trusted.</summary>
internal static class Thresholds
{
    // Above a threshold, normal running has a few samples in a row. It takes several such runs to support a share.
    private const int SamplesInRun = 4, FewestRuns = 5;

    // Below this a score is rounding.
    private const double Least = 1e-3;

    /// <summary>
    /// Alarms come in runs, so a quantile with few samples above it is the peak of one run, which new data often exceeds. It is
    /// raised by this factor, of 2 at most.
    /// </summary>
    public static double Margin(double samples, double share) => 1 + Math.Min(1, Math.Pow(SamplesInRun / (samples * share), 2));

    /// <summary>For the scores of new data, and never below what the model's earlier data needed.</summary>
    public static double Of(CrossFit fit, bool centred, Func<int, bool> counts)
    {
        var (model, scores) = (fit.Model, centred ? fit.Centred : fit.Causal);
        float[] held = [.. fit.Data.Measured.Where(counts).Select(sample => scores[sample])];
        double old = model.Samples > 0 ? model.ThresholdFor(centred) / Margin(model.Samples, model.FalseAlarms) : Least;
        double quantile = held.Length > 0 ? ArrayStatistics.QuantileInplace(held, 1 - model.FalseAlarms) : 0;

        // In single precision, like the scores, so that an export compares them alike.
        return (float)(Math.Max(old, quantile) * Margin(model.Samples + fit.Data.Measured.Length, model.FalseAlarms));
    }

    /// <summary>The false alarms of each fold, under the threshold that the other folds give.</summary>
    public static Validation Validate(CrossFit fit, List<string> warnings)
    {
        var (data, share) = (fit.Data, fit.Model.FalseAlarms);
        double[] thresholds =
            [.. Enumerable.Range(0, NormalData.FoldCount)
                .Select(fold => Of(fit, centred: false, sample => data.Folds[sample] != fold))];
        bool[] alarms = Array.ConvertAll(data.Measured, sample => fit.Causal[sample] > thresholds[data.Folds[sample]]);
        Tally[] units =
        [
            .. alarms.Chunk((alarms.Length + CrossFit.Stretches - 1) / CrossFit.Stretches)
                .Select(part => new Tally(part.Length, part.AsSpan().Count(true))),
        ];
        double found = units.Sum(unit => unit.Loss) / alarms.Length;
        long samples = fit.Model.Samples + alarms.Length;
        float quantile = ArrayStatistics.QuantileInplace(Array.ConvertAll(data.Measured, sample => fit.Causal[sample]),
            1 - share);
        int runs = AlarmCounts.Spans(Array.ConvertAll(data.Measured, sample => fit.Causal[sample] >= quantile)).Count();
        if (samples * share < FewestRuns * SamplesInRun || (runs < FewestRuns && fit.Model.Samples == 0 && quantile > Least))
        {
            warnings.Add(
                $"The normal data is too short to support a share of {Digits.Significant(share)} false alarms: in its " +
                $"{Wording.Count(samples, "sample")} that share is too few separate alarms. The true share may be far from it. " +
                "Record more, or raise TrainingOptions.FalseAlarms.");
        }

        if (found > 3 * share && units.Sum(unit => unit.Loss) > FewestRuns * SamplesInRun)
        {
            warnings.Add(
                $"The normal data drifts or its stretches differ: a threshold from three quarters of it gives " +
                $"{Digits.Significant(found, 2)} " +
                "false alarms on the fourth. New data may give as many. Record normal running of every kind, more than once.");
        }

        var (low, high) = ConfidenceInterval.OfShare(found, units);
        var card = new AlarmEvaluation(AlarmCounts.Of(alarms.Select(_ => (bool?)true).ToArray(), alarms), [], double.NaN,
            warnings);
        string split = $"{NormalData.FoldCount} folds, by {(data.HoldsOutWhole ? "recording" : "stretch")}: " +
            $"{Wording.Count(alarms.Length, "normal sample")}, each scored without its fold";
        return new(card, low, high, "stretch", units.Length, split);
    }
}
