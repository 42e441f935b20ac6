using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>
/// RNN, LSTM, CFN and NCDE with a read-out at each sample. Held-out stretches choose the rate and the moment to stop.
/// </summary>
internal sealed class SampleBaselinePlan(TrainingOptions options) : SamplePlan(options)
{
    private const int LongestPiece = 384;

    public override IEnumerable<object> Defaults => [Preprocessing, BaselinePlan.Usual(Options, batchSize: 0)];

    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = 1 };

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        var recipe = Overridden(BaselinePlan.Usual(Options, batchSize: 32) with { Steps = 2000 });
        trainer.Expect(recipe.TotalSteps);
        int memories = data.Objective.Task == TaskKind.Simulation ? 8 : 2;
        int length = Math.Min(LongestPiece, Samples(data, memories * PreprocessingFit.Duration));
        var (train, held) = Folds.OrNull(data.Series, Folds.HoldOutShare, rng, turns: 3)?.Sides().First()
            ?? (data.Series, data.Series);
        var architecture = new Architecture(Options.Model, data.Inputs, data.ScoreCount) { EachSample = true };
        var (model, summary) = trainer.Train(
            own => new BaselineNetwork(architecture, data.Objective, Device, own),
            Pieces(data.With(train), length),
            recipe,
            rng,
            Pieces(data.With(held), length));
        return (model, summary);
    }
}
