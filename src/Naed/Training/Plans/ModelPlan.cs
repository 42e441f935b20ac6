using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>A kind of model's defaults: how its data is prepared, where it starts and how it trains.</summary>
internal abstract class ModelPlan(TrainingOptions options)
{
    /// <summary>
    /// Raise it when a change outside the plans moves results; for one kind of model, give its plan such a constant.
    /// </summary>
    public const int Revision = 1;

    private readonly Lazy<TorchSharp.torch.Device> device = new(() => Devices.Find(options.Device));

    /// <summary>
    /// With a plan's constants, what decides a result beside the data and the options. Trial records are keyed by it.
    /// </summary>
    public virtual IEnumerable<object> Defaults => [Preprocessing];

    protected TrainingOptions Options => options;

    protected TorchSharp.torch.Device Device => device.Value;

    protected abstract PreprocessingFit Preprocessing { get; }

    /// <summary>Of the model that was trained.</summary>
    protected virtual string Spec => options.Model.ToString();

    /// <summary>The plan of the model that the options name, if it can do the task.</summary>
    public static ModelPlan For(TrainingOptions options, TaskKind task = TaskKind.Classification)
    {
        options.Validate();
        if (options.WarmUp > 0 && task != TaskKind.Simulation)
        {
            throw new InputException(
                $"A warm-up is for a number at each sample, and the data has {task.Describe()}. Leave it out.");
        }

        if (task != TaskKind.Simulation && (options.Model.Kind == ModelKind.Curves || options.DescribesSystem))
        {
            throw new InputException(
                "Curves, further terms, bounds and delays are for a number at each sample, and the data has " +
                $"{task.Describe()}. " +
                "Leave them out.");
        }

        if (task.IsEachSample())
            return SamplePlan.Choose(options, task);
        options = options.ModelIsOpen ? options with { Model = ModelSpec.Bank } : options;
        if (task == TaskKind.Regression)
            options = options with { Design = options.Design.ForNumbers(), WideDesign = options.WideDesign.ForNumbers() };

        return (options.Model.Kind, options.Model.Sizes) switch
        {
            (ModelKind.Bank, [int blocks]) => new BankPlan(options.Design.TrainedOnly(blocks), options),
            (ModelKind.Bank, _) => new BankPlan(options.Design, options),
            (ModelKind.Wide, [int blocks]) => new WidePlan(options.WideDesign with { Blocks = blocks }, options),
            (ModelKind.Wide, _) => new WidePlan(options.WideDesign, options),
            (ModelKind.Ensemble, _) => new EnsemblePlan(options),
            (ModelKind.Poly, [int states, int degree]) => new PaperPlan(new(states, Terms.Polynomial(states, degree)), options),
            (ModelKind.Fourier, [int states, int harmonics]) => new PaperPlan(
                new(states, Terms.Fourier(states, harmonics)),
                options),
            (ModelKind.Custom, _) => new PaperPlan(BankModules.FormOf(options.Model.Dictionary!), options),
            (ModelKind.MiniRocket, _) => new MiniRocketPlan(options),
            _ => new BaselinePlan(options),
        };
    }

    /// <summary>The series that a model of this data trains on, and what for.</summary>
    public static (SeriesSet Data, IObjective Objective) ObjectiveFor(SeriesSet data, TrainingOptions options)
    {
        For(options, data.For(data.Task).Task);
        if (data.Task == TaskKind.Classification)
            return (data, ClassObjective.For(data));
        if (data.Task == TaskKind.Segmentation)
        {
            data = data.With(data.Where(series => series.Facts.Spans?.Count > 0).DefaultIfEmpty(data[0]));
            return (data, SampleClassObjective.For(data));
        }

        data = options.KeepWildValues
            ? data.With(data.Where(one => one.Facts.Target is not null))
            : NumericTargets.WithoutWild(data);
        return (data, NumberObjective.For(data, options.WarmUp));
    }

    /// <summary>One whole fit, from data with targets to a model.</summary>
    public static FittedModel Fit(
        SeriesSet given, TrainingOptions options, IProgress<TrainingProgress>? progress, CancellationToken cancellation)
    {
        options.Validate();
        if (options.Anomaly)
            return DetectorPlan.Fit(given, null, options, progress, cancellation);
        var (data, objective) = ObjectiveFor(given, options);
        var plan = For(options, objective.Task);

        // A device that is missing is told before any work is done.
        _ = plan.Device;
        var (set, meter) = (plan.Prepare(data, objective), new ProgressMeter(progress));
        var (model, summary) = plan.Train(set, new Trainer(options, meter, cancellation), new Rng(options.Seed));
        meter.Finish(summary.Loss);
        if (cancellation.IsCancellationRequested)
            summary = summary with { Outcome = TrainingOutcome.Cancelled };
        else if (summary.LearningRate > 0 && objective.Task == TaskKind.Classification)
            summary = summary with { Accuracy = set.Merit(model, options.Threads, limit: 256) };
        return new(plan.Spec, objective, set.Preprocessing, model, summary, ReadingRecipe.For(data))
        {
            TrainedOn =
            Fingerprint.Of(given)
        };
    }

    public TrainingSet Prepare(SeriesSet data, IObjective objective)
    {
        data = options.KeepWildValues ? data : WildValues.Remove(data);
        var wanted = Preprocessing with
        {
            Derivatives = options.Derivatives ?? Preprocessing.Derivatives,
            SubSteps = options.SubSteps,
            Memory = objective.Task.IsEachSample() ? TimeScales.MemoryFor(data) : null,
        };
        return new TrainingSet(data, objective, wanted.Fit(data), wanted);
    }

    /// <summary>Tells the trainer how many steps to expect, and takes them.</summary>
    protected abstract (IScorer Model, TrainingSummary Summary) Train(TrainingSet data, Trainer trainer, Rng rng);

    /// <summary>The model's own recipe with what the user has set.</summary>
    protected Recipe Overridden(Recipe recipe) => recipe with
    {
        Steps = options.Steps ?? recipe.Steps,
        Starts = options.Starts ?? recipe.Starts,
        BatchSize = options.BatchSize ?? recipe.BatchSize,
        LearningRates = options.LearningRate is { } rate ? [rate] : recipe.LearningRates,
        Augmentation = options.Augment ? recipe.Augmentation : null,
    };
}
