namespace Naed;

/// <summary>MiniRocket takes no gradient steps: it draws its transform and solves for the read-out.</summary>
internal sealed class MiniRocketPlan(TrainingOptions options) : Plan(options)
{
    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = RocketTransform.Taps - 1 };

    public override long Work(TrainingSet data) => 0;

    public override Fit Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        int longest = data.Sample().SelectMany(batch => batch).Max(signal => signal.Length);
        var transform = RocketTransform.Draw(longest, data.Inputs, () => data[rng.Below(data.Count)], rng);
        void Features(int series, Span<float> row)
        {
            trainer.Cancellation.ThrowIfCancellationRequested();
            transform.Apply(data[series], row);
        }

        var ridge = new Ridge(Features, transform.Features, data.Classes, data.ClassCount, Options.Threads);
        var (weights, bias, loss) = ridge.Solve(rng);
        return new(new MiniRocket(transform, weights, bias), new TrainingSummary { Loss = loss });
    }
}
