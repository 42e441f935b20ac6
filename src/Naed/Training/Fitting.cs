namespace Naed;

/// <summary>From labelled data and options to a classifier.</summary>
internal static class Fitting
{
    public static Classifier Fit(SeriesSet data, TrainingOptions options, IProgress<TrainingProgress>? progress, CancellationToken cancellation)
    {
        options.Validate();
        var plan = PlanFor(options);
        var meter = new ProgressMeter(progress);
        var trainer = new Trainer(options.Threads, meter, cancellation);
        var whole = Prepare(data, data.Labels, plan, options);
        IFittedModel model;
        TrainingSummary summary;
        if (options.Pruning is { } pruning)
        {
            (model, summary) = new SizeSearch(plan, options, pruning, trainer).Run(data, whole);
        }
        else
        {
            var recipe = RecipeFor(whole, plan, options);
            meter.Expect(recipe.TotalSteps);
            (model, summary) = trainer.Train(rng => plan.Start(whole, rng), whole, recipe, new Rng(options.Seed));
        }

        if (model is Bank { Blocks.Count: > 1 } bank)
            model = Contributions.MostImportantFirst(bank, whole.Features(bank, options.Threads), [.. whole.SampleClasses]);
        meter.Finish(summary.Loss);
        return new Classifier(options.Model.ToString(), data.Labels, whole.Preprocessing, model, summary);
    }

    public static TrainingSet Prepare(SeriesSet data, IReadOnlyList<string> labels, IPlan plan, TrainingOptions options)
    {
        var wanted = plan.Preprocessing with { Derivatives = options.Derivatives ?? plan.Preprocessing.Derivatives, SubSteps = options.SubSteps };
        return new TrainingSet(data, labels, wanted.Fit(data));
    }

    public static Recipe RecipeFor(TrainingSet data, IPlan plan, TrainingOptions options)
    {
        var recipe = plan.Recipe(data);
        return recipe with
        {
            Steps = options.Steps ?? recipe.Steps,
            Starts = options.Starts ?? recipe.Starts,
            BatchSize = options.BatchSize ?? recipe.BatchSize,
            LearningRate = options.LearningRate ?? recipe.LearningRate,
            Augmentation = options.Augment ? recipe.Augmentation : null,
        };
    }

    private static NaedPlan PlanFor(TrainingOptions options) => (options.Model.Kind, options.Model.Sizes) switch
    {
        (ModelKind.Bank, [int blocks]) => new BankPlan(options.Design with { Blocks = blocks }, options),
        (ModelKind.Bank, _) => new BankPlan(options.Design, options),
        (ModelKind.Poly, [int states, int degree]) => new PaperPlan(new(states, Terms.Polynomial(states, degree)), options),
        (ModelKind.Fourier, [int states, int harmonics]) => new PaperPlan(new(states, Terms.Fourier(states, harmonics)), options),
        _ => new PaperPlan(new(options.Model.Dictionary!), options),
    };
}
