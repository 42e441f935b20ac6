using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>RNN, LSTM, CFN and NCDE. A fifth of the training data chooses the learning rate and the moment to stop.</summary>
internal sealed class BaselinePlan(TrainingOptions options) : ModelPlan(options)
{
    private static readonly double[] LearningRates = [0.001, 0.003, 0.01, 0.03];

    public override IEnumerable<object> Defaults => [Preprocessing, Usual(Options, batchSize: 0)];

    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = 1 };

    public static Recipe Usual(TrainingOptions options, int batchSize) => new()
    {
        Steps = 4000,
        BatchSize = batchSize,
        LearningRates = LearningRates,
        Starts = options.LearningRate is null ? LearningRates.Length : 1,
        FirstRound = 0.1,
    };

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        trainer.Expect(Recipe(data).TotalSteps);
        var (train, validation) = data.HoldOut(5, rng);
        var architecture = new Architecture(Options.Model, data.Inputs, data.ScoreCount);
        var (model, summary) = trainer.Train(
            own => new BaselineNetwork(architecture, data.Objective, Device, own), train, Recipe(data), rng, validation);
        return (model, summary);
    }

    private Recipe Recipe(TrainingSet data) => Overridden(Usual(Options, Math.Clamp(data.Count / 10, 16, 128)));
}
