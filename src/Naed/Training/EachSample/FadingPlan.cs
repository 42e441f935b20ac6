using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The bank for a label at each sample. A recording has few events, so blocks easily learn them by heart. They are trained in
/// three groups, each without a third of the data. What was held out weighs them against a read-out of the present inputs, and
/// both against wide blocks.
/// </summary>
internal sealed class FadingPlan(TrainingOptions options) : SamplePlan(options)
{
    private const int UsualBlocks = 48, Groups = 3, RowsInFold = 1365;

    // In model time, in which the briefest class typically lasts 10.
    private const double PieceLength = 10, Slowest = 3;

    private const float UsualWide = 0.5f, UsualTrained = 0.55f;

    private static readonly float[] Fades = [0.3f, 1.2f];

    public override IEnumerable<object> Defaults => [Preprocessing, Recipe, Design];

    protected override PreprocessingFit Preprocessing { get; } = new() { Derivatives = 1, Asinh = true, FewestSteps = 1 };

    private BankDesign Design => Options.Design with
    {
        Teacher = Options.WideDesign with
        {
            Longest = Fades[^1],
            Fades = [Fades[^1] / 2, Fades[^1]],
            Softness = Options.Design.Teacher.Softness,
        },
    };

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
        List<HeldSample> rows = [];
        foreach (var (b, (train, held)) in bags.TakeWhile((_, b) => b == 0 || !trainer.Cancelled).Index())
        {
            var pieces = Pieces(data.With(train), length);
            var trained = trainer.Train(
                own => Start(pieces, (blocks + b) / bags.Length, readsBlocks: true, own), pieces, Recipe, rng);
            var direct = trainer.Train(own => Start(pieces, 1, readsBlocks: false, own), pieces, Recipe, rng).Model;
            members.Add((trained, direct.Bank));
            if (held is not null)
                rows.AddRange(HeldOut(b, data.With(held), trained.Model, direct));
        }

        Weighing ofTrained = new(data, Options.Threads), ofKinds = new(data, Options.Threads);
        float[] Aim(HeldSample row, float times) => Array.ConvertAll(row.Label, part => Math.Min(1, times * row.Worth) * part);
        rows.ForEach(row => ofTrained.Add(row.Blocks, row.Direct, Aim(row, 1)));
        var (ofBlocks, ofDirect) = ofTrained.Best(0.7f, 0.3f);
        var summary = members.Select(member => member.Blocks).Aggregate((first, next) => first.Then(next)).Summary;
        Bank Trained(float factor) => Sum(
            [.. members.Select(own => own.Blocks.Model.Bank)], factor * ofBlocks, [.. members.Select(own => own.Direct)],
                factor * ofDirect);
        bool addsWide = Options.Model.Sizes.Count == 0 && rows.DistinctBy(row => row.Fold).Count() > 1;
        if (!addsWide || trainer.Cancelled || trainer.OutOfTime)
            return (new FadingModel(Trained(1)), summary);

        var (wide, heldOut) = FadingOutputs.Fit(Design, Pieces(data, length), rows, rng, Options.Threads);
        foreach (var (row, scores) in heldOut.Select(own => (rows[own.Key], own.Value)))
        {
            double[] trained = [.. row.Blocks.Zip(row.Direct, (a, b) => (ofBlocks * a) + (ofDirect * b))];
            ofKinds.Add(scores, trained, Aim(row, (float)rows.Count / heldOut.Count));
        }

        var (ofWide, ofRest) = ofKinds.Best(UsualWide, UsualTrained);

        return (new FadingModel(Trained(ofRest).Plus(wide.Times(ofWide))), summary);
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

    // Samples at even steps of their summed weight, so that a rare class has its share. Neighbouring samples tell the same, so a
    // row counts for its time: one observation for each shorter fade.
    private IEnumerable<HeldSample> HeldOut(int fold, TrainingSet held, FadingModel blocks, FadingModel direct)
    {
        int count = held.ScoreCount;
        float[] WeightsOf(int series) =>
            [.. held.TargetOf(series).Chunk(count).Select(row => float.IsNaN(row[0]) ? 0 : row.Sum())];
        float[][] weights = [.. Enumerable.Range(0, held.Count).Select(WeightsOf)];
        double spacing =
            Math.Max(weights.Sum(own => own.Sum(weight => (double)weight)) / RowsInFold, weights.Max(own => own.Max()));
        double due = spacing / 2;
        float worth = (float)(spacing * held.Preprocessing.GridStep / Fades[0]);
        for (int s = 0; s < held.Count; s++)
        {
            var (signal, target, time) = (held[s], held.TargetOf(s), 0.0);
            double[] first = blocks.Scores([signal], Options.Threads)[0], second = direct.Scores([signal], Options.Threads)[0];
            foreach (var (t, weight) in weights[s].Index())
            {
                (time, due) = (time + signal.Steps[t], due - weight);
                if (weight == 0 || due > 0)
                    continue;
                var row = (t * count)..((t + 1) * count);
                due += spacing;
                yield return new(
                    fold, s, signal, time, Array.ConvertAll(target[row], part => part / weight), worth, first[row], second[row]);
            }
        }
    }

    private FadingNetwork Start(TrainingSet pieces, int blocks, bool readsBlocks, Rng rng)
    {
        var (bank, sizes) = new BankPlan(new() { Blocks = blocks, Outputs = 0, Slowest = Slowest }, Options)
            .DrawBlocks(pieces, rng);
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
