using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The paper's model: one block, read out at its final state. One start is a lottery, so there are many. They use only the
/// lowest terms and, where series are plenty, coarse steps. The winner goes on with the whole dictionary at every sample.
/// </summary>
/// <remarks>A user's terms are ordinary TorchSharp code, which is not safe beside other threads: see Scalars.</remarks>
internal sealed class PaperPlan(BlockForm form, TrainingOptions options)
    : NaedPlan(form.Custom is null ? options : options with { Threads = 1 })
{
    // Coarse steps are this many times the solver's, at most, and there are at least so many in a typical series.
    private const int LongestStride = 4, FewestCoarseSteps = 40;

    // With fewer series, the optimum of coarse steps is not near that of fine ones.
    private const int Plenty = 2000;

    private static readonly double[] GentlerRates = [0.2, 0.04];

    private readonly double firstHarmonic = (form.Terms ?? []).SelectMany(Harmonics).DefaultIfEmpty().Min();

    public override IEnumerable<object> Defaults => [Preprocessing, Search, Refinement];

    protected override PreprocessingFit Preprocessing { get; } = new();

    // With more states there are more poor optima, and it shows later which start has found one.
    private Recipe Search => Overridden(form.States > 2
        ? new() { Steps = 5000, Starts = 16, FirstRound = 0.4, BatchSize = 128, LearningRates = [0.02] }
        : new() { Steps = 4000, Starts = 32, BatchSize = 64, LearningRates = [0.03] });

    private Recipe Refinement =>
        Search.Continued(steps: 0.7, rate: 0.3) with { BatchSize = Options.BatchSize ?? (2 * Search.BatchSize) };

    public override Recipe Recipe(TrainingSet data) => Search;

    protected override long DenseWork(TrainingSet data) => Search.TotalSteps + Refinement.Steps;

    protected override Trained<Bank> TrainDense(TrainingSet data, Trainer trainer, Rng rng)
    {
        int drawn = 0;
        BankNetwork Coarse(Rng own)
        {
            var bank = Draw(data, own);
            float[] beta = bank.Blocks[0].Beta;

            // With more than two states there is often no way down from the best linear model, so every second start has the
            // quadratic terms too. With two, such starts win the search and end worse.
            int degree = form.States > 2 ? 1 + (drawn++ % 2) : 1;
            foreach (int i in Enumerable.Range(0, beta.Length).Where(i => !IsCoarse(i % form.TermNames.Count, degree)))
                beta[i] = 0;
            return Create(bank, data, own, isNew: true, tuning => WithZerosHeld(tuning, bank));
        }

        int stride = (int)
            Math.Clamp(PreprocessingFit.Duration / FewestCoarseSteps / data.Preprocessing.SolverStep, 1, LongestStride);
        var coarse = trainer.Train(Coarse, data.Coarsened(data.Count > Plenty ? stride : 1), Search, rng);
        return trainer.Cancelled ? coarse : coarse.Then(Refine(coarse.Model, data, trainer, rng));
    }

    // Higher powers can throw the solution so far that the whole stage ends where it began. Lower rates then get a turn.
    private Trained<Bank> Refine(Bank start, TrainingSet data, Trainer trainer, Rng rng)
    {
        Trained<Bank> Run(Recipe recipe) => trainer.Train(own => Create(start, data, own, isNew: false), data, recipe, rng);
        bool hasPowers = form.Terms?.Any(term => term.Degree > 1) ?? false;
        var refined = Run(Refinement);
        foreach (double rate in GentlerRates)
        {
            bool isStuck = hasPowers && refined.Model.Blocks[0].Beta.SequenceEqual(start.Blocks[0].Beta);
            if (!isStuck || trainer.Cancelled || trainer.OutOfTime)
                break;
            trainer.Expect(Refinement.Steps);
            refined = Run(Refinement.Continued(steps: 1, rate));
        }

        return refined;
    }

    // The paper's initialisation: terms that may grow faster than linearly start small, so that the solution does not blow up.
    // A full-sized random field traps the state in local wells, so half of the starts get a weaker one; with more states, all do.
    protected override Bank Draw(TrainingSet data, Rng rng)
    {
        bool lipschitz = form.Terms?.All(term => term.Degree <= 1) ?? false;
        double size = lipschitz ? 1 : 0.1, field = size * (form.States <= 2 && rng.Below(2) == 0 ? 1 : 0.2);
        float[] Uniform(int count, double low, double high) =>
            [.. Enumerable.Range(0, count).Select(_ => (float)rng.Uniform(low, high))];
        var block = new Block(
            Number: 1,
            Rate: 1,
            Beta: Uniform(form.States * form.TermNames.Count, -field, field),
            B: Uniform(form.States * data.Inputs, -size, size),
            A: Uniform(data.ScoreCount * form.Outputs.Count, -1, 1));
        return new Bank(form, [block], Uniform(data.ScoreCount, lipschitz ? 0 : -1, 1));
    }

    // A linear model may have grown a large state, at which a step in a higher power would blow the solution up.
    protected override BankTuning Tuning(Bank start, TrainingSet data)
    {
        var sizes = CoefficientMap.Of(start, _ => 1);
        if (form.Terms is { } terms && terms.Any(term => term.Degree > 1))
        {
            var states = data.Features(start, threads: 1, limit: 256).SelectMany(h => h).Where(float.IsFinite);
            double reach = Math.Max(1, Math.Sqrt(states.Select(h => (double)h * h).DefaultIfEmpty().Average()));
            foreach (int i in Enumerable.Range(0, sizes.Blocks[0].Beta.Length))
                sizes.Blocks[0].Beta[i] = (float)Math.Pow(reach, 1 - Math.Max(1, terms[i % terms.Count].Degree));
        }

        return new() { StepSizes = sizes };
    }

    private static IEnumerable<double> Harmonics(Term term) =>
        term.Factors.Where(f => f.Kind != FactorKind.Power).Select(f => f.Parameter);

    private bool IsCoarse(int term, int degree) =>
        form.Terms is not { } terms
        || (terms[term].Degree <= degree && Harmonics(terms[term]).All(rate => rate == firstHarmonic));
}
