namespace Naed;

/// <summary>The paper's model: one block, read out at its final state. One start is a lottery, so there are many.</summary>
internal sealed class PaperPlan(BlockForm form, TrainingOptions options) : NaedPlan(options)
{
    public override PreprocessingFit Preprocessing { get; } = new();

    public override Recipe Recipe(TrainingSet data) => new() { Steps = 4000, Starts = 16, BatchSize = 128, LearningRate = 0.03 };

    // The paper's initialisation. Terms that may grow faster than linearly start small, so that the solution does not blow up.
    protected override Bank Draw(TrainingSet data, Rng rng)
    {
        bool lipschitz = form.Terms?.All(term => term.Degree <= 1) ?? false;
        double size = lipschitz ? 1 : 0.1;
        float[] Uniform(int count, double low, double high) => [.. Enumerable.Range(0, count).Select(_ => (float)rng.Uniform(low, high))];
        var block = new Block(
            Number: 1,
            Rate: 1,
            Beta: Uniform(form.States * form.TermNames.Count, -size, size),
            B: Uniform(form.States * data.Inputs, -size, size),
            A: Uniform(data.ClassCount * form.Features, -1, 1));
        return new Bank(form, [block], Uniform(data.ClassCount, lipschitz ? 0 : -1, 1));
    }

    protected override BankTuning Tuning(Bank start, TrainingSet data) => new() { StepSizes = start.Zip(start, (_, _) => 1) };
}
