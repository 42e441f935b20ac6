namespace Naed;

/// <summary>A plan for a NAED model, which can also go on from coefficients that it is given.</summary>
internal abstract class NaedPlan(TrainingOptions options) : IPlan
{
    public abstract PreprocessingFit Preprocessing { get; }

    public abstract Recipe Recipe(TrainingSet data);

    public Network Start(TrainingSet data, Rng rng) => Create(Draw(data, rng), data, keepZeros: false, rng);

    /// <summary>Goes on from a trained model. Its zeros stay zero.</summary>
    public Network Resume(Bank trained, TrainingSet data, Rng rng)
    {
        var start = Tuning(trained, data).Normalised ? FeatureMoments.Of(data.Features(trained, options.Threads)).Unfold(trained) : trained;
        return Create(start, data, keepZeros: true, rng);
    }

    /// <summary>A random model, with its read-out in the form that it trains in.</summary>
    protected abstract Bank Draw(TrainingSet data, Rng rng);

    protected abstract BankTuning Tuning(Bank start, TrainingSet data);

    private BankNetwork Create(Bank start, TrainingSet data, bool keepZeros, Rng rng)
    {
        var tuning = Tuning(start, data);
        var sizes = keepZeros ? tuning.StepSizes.Zip(start, (size, value) => value == 0 ? 0 : size) with { Bias = tuning.StepSizes.Bias } : tuning.StepSizes;
        var holds = new Holds(options.Held, data.Preprocessing, start, strict: !keepZeros);
        return new BankNetwork(
            holds.Set(start, held => held),
            tuning with
            {
                StepSizes = holds.Set(sizes, _ => 0),
                Sparsity = options.Sparsity,
                Ode = new() { Solver = options.Solver, Threads = options.Threads },
            },
            rng);
    }
}
