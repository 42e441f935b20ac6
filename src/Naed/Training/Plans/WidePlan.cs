using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Wide blocks take no gradient steps: they are drawn, and their read-out is solved for.</summary>
internal sealed class WidePlan(WideDesign design, TrainingOptions options) : ImitatedPlan(options)
{
    public override IEnumerable<object> Defaults => [design];

    protected override PreprocessingFit Preprocessing => design.Preprocessing;

    /// <summary>The model, with its most important block first.</summary>
    public static (Bank Bank, RidgeFit Fit) Solve(
        WideDesign design,
        TrainingSet data,
        Rng rng,
        int threads,
        CancellationToken cancellation)
    {
        var filters = design.Draw(data, rng, threads);
        void Features(int series, Span<float> row)
        {
            cancellation.ThrowIfCancellationRequested();
            filters.Features(data[series], row);
        }

        var ridge = new Ridge(Features, filters.FeatureCount, data.Targets, data.Objective, threads)
        {
            Floor = design.Floor,
            Cautious = true,
            Clusters = data.Clusters,
        };
        var fit = ridge.Solve(rng);
        var bank = new Bank(Filter.Form, [], fit.Bias) { Wide = filters }.WithReadout(fit.Weights, fit.Bias);
        var ranked = bank
            .Filters.Index()
            .OrderByDescending(own => fit.Merits.Skip(filters.Offsets[own.Index]).Take(own.Item.Levels.Length).Sum());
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
