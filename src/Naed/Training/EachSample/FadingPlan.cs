using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The bank for a label at each sample. A recording has few events, so blocks easily learn them by heart. They are trained in
/// three groups, each without a third of the data, and what was held out weighs them against a read-out of the present inputs.
/// </summary>
internal sealed class FadingPlan(TrainingOptions options) : SamplePlan(options)
{
    private const int UsualBlocks = 48, Groups = 3, RowsToWeigh = 4000;

    // In model time, in which the briefest class typically lasts 10.
    private const double PieceLength = 10, Slowest = 3;

    private static readonly float[] Fades = [0.3f, 1.2f];

    public override IEnumerable<object> Defaults => [Preprocessing, Recipe, Options.Design];

    protected override PreprocessingFit Preprocessing { get; } = new() { Derivatives = 1, Asinh = true, FewestSteps = 1 };

    private Recipe Recipe => Overridden(new()
    {
        Steps = 100,
        BatchSize = 32,
        LearningRates = [0.05],
        LabelSmoothing = 0.02,
        Augmentation = new(Stretch: 0.05, Warp: 0.05, Crop: 0, Gain: 0.15, Jitter: 0),
    });

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        int blocks = Options.Model.Sizes is [int given] ? given : UsualBlocks, length = Samples(data, PieceLength);
        int turns = Math.Clamp(data.Series.Max(series => series.Length) / (4 * Groups * length), 1, 8);
        var folds = Folds.OrNull(data.Series, Groups, rng, turns)?.Sides().ToList() ?? [];
        (SeriesSet Train, SeriesSet? Held)[] bags = folds.Count > 1 && blocks >= folds.Count ? [.. folds] : [(data.Series, null)];
        trainer.Expect(2 * bags.Length * Recipe.TotalSteps);

        List<(Trained<FadingModel> Blocks, Bank Direct)> members = [];
        var weighing = new Weighing(data, Options.Threads);
        foreach (var (b, (train, held)) in bags.TakeWhile((_, b) => b == 0 || !trainer.Cancelled).Index())
        {
            var pieces = Pieces(data.With(train), length);
            var trained = trainer.Train(
                own => Start(pieces, (blocks + b) / bags.Length, readsBlocks: true, own), pieces, Recipe, rng);
            var direct = trainer.Train(own => Start(pieces, 1, readsBlocks: false, own), pieces, Recipe, rng).Model;
            members.Add((trained, direct.Bank));
            if (held is not null)
                AddHeldOut(weighing, data.With(held), trained.Model, direct);
        }

        var (ofBlocks, ofDirect) = weighing.Best(0.7f, 0.3f);
        var sum = Sum(
            [.. members.Select(member => member.Blocks.Model.Bank)], ofBlocks, [.. members.Select(m => m.Direct)], ofDirect);
        return (
            new FadingModel(sum), members.Select(member => member.Blocks).Aggregate((first, next) => first.Then(next)).Summary);
    }

    private static Bank Sum(Bank[] banks, float ofBanks, Bank[] directs, float ofDirects)
    {
        float[] Mixed(Func<Bank, float[]> part) =>
            [
                .. part(banks[0])
                    .Select(
                        (_, i) =>
                            (ofBanks * banks.Average(own => part(own)[i])) + (ofDirects * directs.Average(own => part(own)[i]))),
            ];
        Block Scaled(Block block, int g) =>
            block with
            {
                Number = g + 1,
                A = Array.ConvertAll(block.A, a => a * ofBanks / banks.Length),
            };
        return new(banks[0].Form, [.. banks.SelectMany(bank => bank.Blocks).Select(Scaled)], Mixed(bank => bank.Bias))
        {
            Direct = Mixed(bank => bank.Direct!),
        };
    }

    // Neighbouring samples tell the same, so a row counts for its time: one observation for each shorter fade.
    private void AddHeldOut(Weighing weighing, TrainingSet held, FadingModel blocks, FadingModel direct)
    {
        int count = held.ScoreCount, stride = (int)Math.Max(1, held.Series.Sum(series => (long)series.Length) / RowsToWeigh);
        float worth = (float)Math.Min(1, stride * held.Preprocessing.GridStep / Fades[0]);
        for (int s = 0; s < held.Count; s++)
        {
            double[] first = blocks.Scores([held[s]], Options.Threads)[0], second = direct.Scores([held[s]], Options.Threads)[0];
            float[] target = held.TargetOf(s);
            var labelled = Enumerable.Range(0, held[s].Length).Where(t => !float.IsNaN(target[t * count]));
            foreach (var row in labelled.Where((_, i) => i % stride == 0).Select(t => (t * count)..((t + 1) * count)))
                weighing.Add(first[row], second[row], Array.ConvertAll(target[row], part => worth * part));
        }
    }

    private FadingNetwork Start(TrainingSet pieces, int blocks, bool readsBlocks, Rng rng)
    {
        var (bank, sizes) = new BankPlan(new() { Blocks = blocks, Slowest = Slowest }, Options).DrawBlocks(pieces, rng);
        var tuning = new BankTuning
        {
            StepSizes = sizes,
            FeatureNoise = 0.3,
            ReadoutDecay = 0.01,
            Damping = new(Slowest: 0.5f, Fastest: (float)(1.6 / pieces.Preprocessing.SolverStep)),
            Ode = new() { Solver = Options.Solver, Threads = Options.Threads },
            Device = Device,
        };
        bank = bank with { Form = new(2, FadingModel.Field, bank.Form.Outputs.Averages, Fades) };
        return new(bank, pieces.Objective, tuning, readsBlocks, rng);
    }
}
