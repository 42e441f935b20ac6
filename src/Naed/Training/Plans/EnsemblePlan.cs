using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Four times the wide model's blocks, and where they earn their time, oscillators that learn from the targets by the adjoint.
/// Series that those have not seen weigh the two kinds. Both are linear in their outputs, so the sum is one equation.
/// </summary>
internal sealed class EnsemblePlan(TrainingOptions options) : ImitatedPlan(options)
{
    private const int WideBlocks = 384, ReadsInWindow = 16, TrainedBlocks = 32, FoldCount = 10;
    private const float UsualWide = 0.7f, UsualTrained = 0.3f;

    // Beyond this many series the read-out's cost grows as the square of the blocks, so it has the usual number.
    private const int MostForAllBlocks = 2000;

    private readonly BankPlan banks = new(options.Design.TrainedOnly(TrainedBlocks) with { TaughtShare = 0 }, options);

    public override IEnumerable<object> Defaults => [.. banks.Defaults, Options.WideDesign];

    protected override PreprocessingFit Preprocessing => Options.Design.Preprocessing;

    public override Trained<Bank> TrainWhole(TrainingSet data, Trainer trainer, Rng rng)
    {
        var design = data.Count > MostForAllBlocks
            ? Options.WideDesign
            : Options.WideDesign with { Blocks = WideBlocks, ReadsInWindow = ReadsInWindow };

        // With few series of each class, trained blocks add nothing to the wide ones.
        if (data.Objective.ScoresAreLogits && data.Count <= Options.Design.Plenty)
            return new WidePlan(design, Options).TrainWhole(data, trainer, rng);

        var (train, held) = data.Bags(FoldCount, rng).First();
        trainer.Expect(banks.Work(train));
        var (wide, fit) = WidePlan.Solve(design, data, rng, Options.Threads, trainer.Cancellation);
        var (bank, summary) = banks.TrainWhole(train, trainer, rng);
        var weighing = new Weighing(data, Options.Threads);
        int[] known = [.. held.Where(fit.HeldOut.ContainsKey)];
        weighing.Add(known, known.Select(i => fit.HeldOut[i]), weighing.Scores(bank, known));
        var (ofWide, ofTrained) = weighing.Best(UsualWide, UsualTrained);
        var sum = Contributions.MostImportantFirst(bank, data, Options.Threads).Times(ofTrained).Plus(wide.Times(ofWide));
        return Calibration.Apply(new(sum, summary), fit, data, Options.Threads);
    }
}
