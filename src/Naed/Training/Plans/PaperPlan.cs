namespace Naed;

/// <summary>
/// The paper's model: one block, read out at its final state. One start is a lottery, so there are many. They use only the
/// linear terms and the first harmonic, and the winner goes on with the whole dictionary.
/// </summary>
internal sealed class PaperPlan(BlockForm form, TrainingOptions options) : NaedPlan(options)
{
    private readonly double firstHarmonic = (form.Terms ?? []).SelectMany(Harmonics).DefaultIfEmpty().Min();

    protected override PreprocessingFit Preprocessing { get; } = new();

    // With more states there are more poor optima, and it shows later which start has found one.
    public override Recipe Recipe(TrainingSet data) => Overridden(form.States > 2
        ? new() { Steps = 5000, Starts = 16, FirstRound = 0.4, BatchSize = 128, LearningRates = [0.02] }
        : new() { Steps = 5000, Starts = 32, BatchSize = 64, LearningRates = [0.03] });

    protected override long DenseWork(TrainingSet data) => Recipe(data).TotalSteps + Refinement(data).Steps;

    protected override Fit TrainDense(TrainingSet data, Trainer trainer, Rng rng)
    {
        INetwork Coarse(Rng own)
        {
            var bank = Draw(data, own);
            float[] beta = bank.Blocks[0].Beta;
            foreach (int i in Enumerable.Range(0, beta.Length).Where(i => !IsCoarse(i % form.TermNames.Count)))
                beta[i] = 0;
            return Create(bank, data, own, isNew: true, tuning => WithZerosHeld(tuning, bank));
        }

        var coarse = trainer.Train(Coarse, data, Recipe(data), rng);
        return trainer.Cancelled
            ? coarse
            : coarse.Then(trainer.Train(own => Create(coarse.Bank, data, own, isNew: false), data, Refinement(data), rng));
    }

    // The paper's initialisation: terms that may grow faster than linearly start small, so that the solution does not blow up.
    // A full-sized random field traps the state in local wells, so half of the starts get a weaker one; with more states, all do.
    protected override Bank Draw(TrainingSet data, Rng rng)
    {
        bool lipschitz = form.Terms?.All(term => term.Degree <= 1) ?? false;
        double size = lipschitz ? 1 : 0.1, field = size * (form.States <= 2 && rng.Below(2) == 0 ? 1 : 0.2);
        float[] Uniform(int count, double low, double high) => [.. Enumerable.Range(0, count).Select(_ => (float)rng.Uniform(low, high))];
        var block = new Block(
            Number: 1,
            Rate: 1,
            Beta: Uniform(form.States * form.TermNames.Count, -field, field),
            B: Uniform(form.States * data.Inputs, -size, size),
            A: Uniform(data.ClassCount * form.Features, -1, 1));
        return new Bank(form, [block], Uniform(data.ClassCount, lipschitz ? 0 : -1, 1));
    }

    protected override BankTuning Tuning(Bank start, TrainingSet data) => new() { StepSizes = start.Zip(start, (_, _) => 1) };

    private Recipe Refinement(TrainingSet data) => Recipe(data).Continued(steps: 1, rate: 0.5);

    private static IEnumerable<double> Harmonics(Term term) => term.Factors.Where(f => f.Kind != FactorKind.Power).Select(f => f.Parameter);

    private bool IsCoarse(int term) =>
        form.Terms is not { } terms || (terms[term].Degree <= 1 && Harmonics(terms[term]).All(rate => rate == firstHarmonic));
}
