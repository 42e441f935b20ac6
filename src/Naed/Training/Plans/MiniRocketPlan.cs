using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>MiniRocket takes no gradient steps: it draws its transform and solves for the read-out.</summary>
internal sealed class MiniRocketPlan(TrainingOptions options) : ModelPlan(options)
{
    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = RocketTransform.Taps - 1 };

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        int longest = data.Sample().SelectMany(batch => batch).Max(signal => signal.Length);
        var transform = RocketTransform.Draw(longest, data.Inputs, () => data[rng.Below(data.Count)], rng);
        void Features(int series, Span<float> row)
        {
            trainer.Cancellation.ThrowIfCancellationRequested();
            transform.Apply(data[series], row);
        }

        var ridge = new Ridge(Features, transform.Features, data.Targets, data.Objective, Options.Threads);
        var fit = ridge.Solve(rng);
        return (new MiniRocket(transform, fit.Weights, fit.Bias), new TrainingSummary { Loss = fit.Loss });
    }
}
