using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Wide blocks, and banks that learn from the labels by the adjoint, each without one fold of the data. Scores on series that a
/// member has not seen weigh the two kinds. Both are linear in their outputs, so the sum is one equation with one read-out.
/// </summary>
internal sealed class EnsemblePlan(TrainingOptions options) : ImitatedPlan(options)
{
    private const int WideBlocks = 384, FoldCount = 3;
    private const float UsualWide = 0.7f, UsualTrained = 0.4f;

    // Beyond this many series one bank is trained, without a tenth of them, beside the usual number of wide blocks.
    private const int EnoughForOneBank = 2000;

    private readonly BankPlan banks = new(options.Design with { TaughtShare = 0, Blocks = 32, Steps = 400 }, options);

    public override IEnumerable<object> Defaults => [.. banks.Defaults, Options.WideDesign];

    protected override PreprocessingFit Preprocessing => Options.Design.Preprocessing;

    public override Trained<Bank> TrainWhole(TrainingSet data, Trainer trainer, Rng rng)
    {
        var bags = (data.Count > EnoughForOneBank ? data.Bags(10, rng).Take(1) : data.Bags(FoldCount, rng)).ToList();
        trainer.Expect(bags.Sum(bag => banks.Work(bag.Train)));
        var design = data.Count > EnoughForOneBank ? Options.WideDesign : Options.WideDesign with { Blocks = WideBlocks };
        var (wide, fit) = WidePlan.Solve(design, data, rng, Options.Threads, trainer.Cancellation);
        List<Trained<Bank>> members = [];
        var weighing = new Weighing(data, Options.Threads);
        foreach (var (train, held) in bags.TakeWhile((_, i) => i == 0 || !trainer.Cancelled))
        {
            members.Add(banks.TrainWhole(train, trainer, rng));
            int[] known = [.. held.Where(fit.HeldOut.ContainsKey)];
            weighing.Add(known, known.Select(i => fit.HeldOut[i]), weighing.Scores(members[^1].Model, known));
        }

        var (ofWide, ofTrained) = weighing.Best(UsualWide, data.Objective.ScoresAreLogits ? UsualTrained : 1 - UsualWide);
        var trained = Contributions.MostImportantFirst(Mean([.. members.Select(member => member.Model)]), data, Options.Threads);
        var summary = members.Aggregate((first, next) => first.Then(next)).Summary;
        return Calibration.Apply(new(Sum(trained.Times(ofTrained), wide.Times(ofWide)), summary), fit, data, Options.Threads);
    }

    private static Bank Mean(Bank[] banks) => new(
        banks[0].Form,
        [.. banks.SelectMany(bank => bank.Times(1f / banks.Length).Blocks).Select((block, g) => block with { Number = g + 1 })],
        [.. banks[0].Bias.Select((_, k) => banks.Average(bank => bank.Bias[k]))]);

    private static Bank Sum(Bank trained, Bank wide) => trained with
    {
        Bias = [.. trained.Bias.Zip(wide.Bias, (a, b) => a + b)],
        Wide = new(
            wide.Wide!.Step,
            [.. wide.Filters.Select(filter => filter with { Number = filter.Number + trained.Blocks.Count })],
            sameEquations: wide.Wide),
    };
}
