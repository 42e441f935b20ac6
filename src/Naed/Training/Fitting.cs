namespace Naed;

/// <summary>From labelled data and options to a classifier.</summary>
internal static class Fitting
{
    public static Classifier Fit(
        SeriesSet data, TrainingOptions options, IProgress<TrainingProgress>? progress, CancellationToken cancellation)
    {
        options.Validate();
        Devices.Find(options.Device);

        // A user's terms are ordinary TorchSharp code, which is not safe beside other threads: see Scalars.
        if (options.Model.Dictionary is { BuiltInTerms: null })
            options = options with { Threads = 1 };
        var plan = PlanFor(options);
        var meter = new ProgressMeter(progress);
        var trainer = new Trainer(options, meter, cancellation);
        var set = plan.Prepare(data);
        Fit fit;
        if (options.Pruning is { } pruning)
        {
            fit = new SizeSearch((NaedPlan)plan, options, pruning, trainer).Run(set);
        }
        else
        {
            trainer.Expect(plan.Work(set));
            fit = plan.Train(set, trainer, new Rng(options.Seed));
        }

        var model = fit.Model is Bank { Blocks.Count: > 1 } bank
            ? Contributions.MostImportantFirst(bank, set.Features(bank, options.Threads), [.. set.SampleClasses])
            : fit.Model;
        meter.Finish(fit.Summary.Loss);
        var summary = trainer.Cancelled ? fit.Summary with { Outcome = TrainingOutcome.Cancelled } : fit.Summary;
        return new Classifier(options.Model.ToString(), data.Labels, set.Preprocessing, model, summary) { Reading = data.Recipe };
    }

    public static Plan PlanFor(TrainingOptions options) => (options.Model.Kind, options.Model.Sizes) switch
    {
        (ModelKind.Bank, [int blocks]) => new BankPlan(options.Design with { Blocks = blocks }, options),
        (ModelKind.Bank, _) => new BankPlan(options.Design, options),
        (ModelKind.Poly, [int states, int degree]) => new PaperPlan(new(states, Terms.Polynomial(states, degree)), options),
        (ModelKind.Fourier, [int states, int harmonics]) => new PaperPlan(new(states, Terms.Fourier(states, harmonics)), options),
        (ModelKind.Custom, _) => new PaperPlan(new(options.Model.Dictionary!), options),
        (ModelKind.MiniRocket, _) => new MiniRocketPlan(options),
        _ => new BaselinePlan(options),
    };
}
