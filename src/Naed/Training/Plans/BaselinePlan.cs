namespace Naed;

/// <summary>RNN, LSTM, CFN and NCDE. A fifth of the training data chooses the learning rate and the moment to stop.</summary>
internal sealed class BaselinePlan(TrainingOptions options) : Plan(options)
{
    private static readonly double[] LearningRates = [0.001, 0.003, 0.01, 0.03];

    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = 1 };

    public override long Work(TrainingSet data) => Recipe(data).TotalSteps;

    public override Fit Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        var (train, validation) = data.HoldOut(5, rng);
        INetwork Start(Rng own) =>
            new BaselineNetwork(new(Options.Model, data.Inputs, data.ClassCount), Devices.Find(Options.Device), own);
        return trainer.Train(Start, train, Recipe(data), rng, validation);
    }

    private Recipe Recipe(TrainingSet data) => Overridden(new()
    {
        Steps = 4000,
        BatchSize = Math.Clamp(data.Count / 10, 16, 128),
        LearningRates = LearningRates,
        Starts = Options.LearningRate is null ? LearningRates.Length : 1,
        FirstRound = 0.1,
    });
}
