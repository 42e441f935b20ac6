using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Wide blocks take no gradient steps: they are drawn, and their read-out is solved for.</summary>
internal sealed class WidePlan(WideDesign design, TrainingOptions options) : ImitatedPlan(options)
{
    public override IEnumerable<object> Defaults => [design];

    protected override PreprocessingFit Preprocessing => design.Preprocessing;

    /// <summary>Drawn blocks with the read-out that a regression on their features gives.</summary>
    public static (Bank Bank, RidgeFit Fit) Solve(WideDesign design, FilterBank filters, Ridge ridge, Rng rng)
    {
        // Ramps, and distances in each view, are three kinds of feature.
        var kinds = filters.Filters.SelectMany(own =>
            Enumerable.Range(0, own.OutputCount).Select(f => f < own.Levels.Length ? (bool?)null : own.Normalises));
        var fit = (ridge with
        {
            Floor = design.Floor,
            Emphasis = design.Emphasis,
            Kinds = [.. kinds.Index().GroupBy(own => own.Item, own => (long)own.Index).Select(kind => kind.ToArray())],
            Cautious = true,
        }).Solve(rng);
        return (new Bank(Filter.Form, [], fit.Bias) { Wide = filters }.WithReadout(fit.Weights, fit.Bias), fit);
    }

    /// <summary>The model, with its most important block first.</summary>
    public static (Bank Bank, RidgeFit Fit) Solve(
        WideDesign design, TrainingSet data, Rng rng, int threads, CancellationToken cancellation)
    {
        var filters = design.Draw(data, rng, threads);
        void Features(int series, Span<float> row)
        {
            cancellation.ThrowIfCancellationRequested();
            filters.Features(data[series], row);
        }

        var ridge = new Ridge(Features, filters.FeatureCount, data.Targets, data.Objective, threads) { Clusters = data.Clusters };
        var (bank, fit) = Solve(design, filters, ridge, rng);
        var ranked = bank
            .Filters.Index()
            .OrderByDescending(own => fit.Merits.Skip(filters.Offsets[own.Index]).Take(own.Item.OutputCount).Sum());
        return (bank with { Wide = new(filters.Step, [.. ranked.Select(own => own.Item)]) }, fit);
    }

    public override Trained<Bank> TrainWhole(TrainingSet data, Trainer trainer, Rng rng)
    {
        var (bank, fit) = Solve(design, data, rng, Options.Threads, trainer.Cancellation);
        Trained<Bank> trained = new(bank, new() { Loss = fit.Loss });

        // The read-out is calibrated on single series left out, which flatters it where series come in clusters.
        return data.Clusters.Count > 0 ? Calibration.Apply(trained, fit, data, Options.Threads) : trained;
    }
}
