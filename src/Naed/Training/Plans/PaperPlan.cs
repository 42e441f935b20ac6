namespace Naed;

/// <summary>The paper's model: one block, read out at its final state. One start is a lottery, so there are many.</summary>
internal sealed class PaperPlan(BlockForm form, TrainingOptions options) : NaedPlan(options)
{
    protected override PreprocessingFit Preprocessing { get; } = new();

    public override Recipe Recipe(TrainingSet data) => Overridden(new() { Steps = 4000, Starts = 16, BatchSize = 128, LearningRates = [0.03] });

    private static double E(string k, double d) => Environment.GetEnvironmentVariable(k) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : d;
    protected override Fit TrainDense(TrainingSet data, Trainer trainer, Rng rng)
    {
        int mode = (int)E("grow", 1);
        bool Core(Term t) => t.Degree <= 1 && t.Factors.All(f => f.Kind == FactorKind.Power || f.Parameter < 0.21)
            && (mode == 2 ? t.Factors.Count <= 1 : mode == 3 ? t.Factors.Count <= 2 : mode == 4 ? t.Factors.All(f => f.Coordinate < 2) : true);
        var recipe = Recipe(data) with { FirstRound = E("first", 0.05) };
        INetwork First(Rng own)
        {
            var bank = Draw(data, own);
            for (int i = 0; i < bank.Blocks[0].Beta.Length; i++)
                bank.Blocks[0].Beta[i] *= mode == 0 || Core(form.Terms![i % form.Terms.Count]) ? (float)E("beta", 1) : 0;
            return Create(bank, data, own, true, t => WithZerosHeld(t, bank));
        }
        var fit = trainer.Train(First, data, recipe, rng);
        return E("more", 1) == 0 ? fit : fit.Then(trainer.Train(own => Create(fit.Bank, data, own, false), data, recipe.Continued(E("more", 1), E("rate", 0.5)), rng));
    }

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
