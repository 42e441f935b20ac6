using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The default model: damped oscillators of all time scales, read out by how long they stay above fixed levels; and beside them
/// the outputs of wide blocks that a <see cref="Distiller"/> chooses.
/// </summary>
internal sealed class BankPlan(BankDesign design, TrainingOptions options) : NaedPlan(options)
{
    private const double StartDamping = 0.3;
    private const int MostSteps = 6000;

    // With room for fewer wide outputs than this, oscillators that are retrained after each cut do better.
    private const int FewestOutputs = 20;

    private readonly BlockForm form = new(2, design.Field, design.Averages);

    private readonly Dictionary<TrainingSet, RidgeFit> teachers = [];

    public override bool KeepsBlocksStable => true;

    public override IEnumerable<object> Defaults => [design];

    protected override PreprocessingFit Preprocessing => design.Preprocessing;

    public override Recipe Recipe(TrainingSet data)
    {
        double regularisation = Regularisation(data);
        return Overridden(
            new()
            {
                Steps = (int)Math.Min(MostSteps, design.Steps * Math.Pow(regularisation, -1.25)),
                FewestFurtherSteps = Options.Steps is null ? 200 : 1,
                BatchSize = design.For(data.Count).BatchSize,
                SortedBatches = regularisation < 1 ? 4 : 1,
                LearningRates = [design.LearningRate],
                LabelSmoothing = regularisation * design.LabelSmoothing,
                Augmentation = design.Augmentation.Scaled(regularisation) with
                {
                    Jitter = design.Augmentation.Jitter * Math.Min(regularisation, 0.5) * data.Noise,
                },
            });
    }

    public override int OutputsAddedAfterTraining => design.TaughtShare > 0 ? design.TaughtAverages.Count : 0;

    // Where series are plenty, a tenth of them tell how far to trust the teacher.
    public override Trained<Bank> TrainWhole(TrainingSet data, Trainer trainer, Rng rng)
    {
        if (design.TaughtShare == 0)
            return base.TrainWhole(data, trainer, rng);
        var (train, held) = Regularisation(data) < 1 ? data.Bags(10, rng).First() : (data, []);
        (train, held) = held.Length <= data.Count / 5 ? (train, held) : (data, []);
        trainer.Expect(Work(train) - Work(data));
        var trained = base.TrainWhole(train, trainer, rng);
        if (trainer.Cancelled || trained.Summary.Outcome == TrainingOutcome.OutOfTime)
            return trained;
        var taught =
            Distiller.Distil(trained.Model, held, data, design.For(data.Count), rng, Options.Threads, trainer.Cancellation);
        if (taught is not var (student, teacher))
            return trained;
        teachers[data] = teacher;
        return trained with { Model = student };
    }

    /// <summary>Random blocks and their step sizes, for a read-out of another kind.</summary>
    public (Bank Bank, CoefficientMap StepSizes) DrawBlocks(TrainingSet data, Rng rng)
    {
        var bank = Draw(data, rng);
        return (bank, Tuning(bank, data).StepSizes);
    }

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng) =>
        design.Outputs > 0 && Options.Pruning?.MaxParameters < FewestOutputs * (Filter.States + data.ScoreCount + data.Inputs)
            ? new BankPlan(design.TrainedOnly(BankDesign.MostBlocks), Options).Train(data, trainer, rng)
            : base.Train(data, trainer, rng);

    protected override IPruning Pruning(Trainer trainer)
    {
        Trained<Bank> Whole(TrainingSet data, Rng rng)
        {
            trainer.Expect(Work(data));
            return TrainWhole(data, trainer, rng);
        }

        return design.Outputs > 0 ? new OutputPruning(Whole, Options, trainer, keepsTrainedBlock: true) : base.Pruning(trainer);
    }

    protected override Trained<Bank> Finish(Trained<Bank> trained, TrainingSet data) =>
        teachers.TryGetValue(data, out var teacher) ? Calibration.Apply(trained, teacher, data, Options.Threads) : trained;

    protected override Bank Draw(TrainingSet data, Rng rng)
    {
        int channels = data.Preprocessing.Channels.Count, orders = data.Preprocessing.Derivatives + 1;

        // A hold may name any block that the default model can have.
        var named = Options.Held.Select(hold => hold.Block ?? 0)
            .Where(number => design.Outputs > 0 && number <= BankDesign.MostBlocks);
        int blocks = named.Append(design.For(data.Count).Blocks).Max();
        double fastest = design.Fastest / data.Preprocessing.SolverStep;
        Block Oscillator(int index)
        {
            double w = design.Slowest * Math.Pow(fastest / design.Slowest, blocks == 1 ? 0.5 : index / (blocks - 1.0));

            // The linear part is w [[-0.3, 1], [-1, -0.3]]. The constant moves the resting point among the levels.
            double Beta(int state, int column) => column < 2
                ? (column == state ? -StartDamping : column - state)
                : rng.Uniform(-1, 1) * (design.Field[column].Factors.Count == 0 ? design.Amplitude / 2 : 0.1);
            double B(int input) => rng.Uniform(-1, 1) * (input / channels == index % orders ? 1 : design.CrossTalk);
            return new Block(
                index + 1,
                (float)w,
                Matrix(2, design.Field.Count, (i, j) => w * Beta(i, j)),
                Matrix(2, data.Inputs, (_, j) => w * B(j)),
                new float[data.ScoreCount * form.Outputs.Count]);
        }

        return AtAmplitude(new Bank(form, [.. Enumerable.Range(0, blocks).Select(Oscillator)], new float[data.ScoreCount]), data);
    }

    // Each block trains in its own units: beta in its rate, and B in the size that it has.
    protected override BankTuning Tuning(Bank start, TrainingSet data)
    {
        double finalStates = 1 - Regularisation(data);
        BlockMap Sizes(Block block)
        {
            double forcing = Math.Max(0.6 * Math.Sqrt(block.B.Sum(b => (double)b * b)), 1e-3 * block.Rate);
            double InBeta(int term) => block.Rate * (design.Field[term].Factors.Count == 0 ? design.Amplitude / 2 : 0.3);
            return new(
                Matrix(2, design.Field.Count, (_, j) => InBeta(j)),
                Matrix(2, data.Inputs, (_, _) => forcing),
                Matrix(data.ScoreCount, start.Form.Outputs.Count, (_, j) => start.Form.Outputs.IsFinalState(j) ? finalStates : 1)
            );
        }

        return new()
        {
            StepSizes = new([.. start.Blocks.Select(Sizes)], Matrix(1, data.ScoreCount, (_, _) => 1)),
            Normalised = true,
            FeatureNoise = Regularisation(data) * design.FeatureNoise,
            ReadoutDecay = 0.01,
            Damping = new(Slowest: 0.01f, Fastest: (float)(1.6 / data.Preprocessing.SolverStep)),
        };
    }

    private static float[] Matrix(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows * columns).Select(i => (float)entry(i / columns, i % columns))];

    // How strongly augmentation, noise and smoothing apply: fully where series are few.
    private double Regularisation(TrainingSet data) => Math.Min(1, (double)design.Plenty / data.Count);

    // A block's response is linear in B, so one solve of the linear part tells how to scale it.
    private Bank AtAmplitude(Bank bank, TrainingSet data)
    {
        var squares = new BlockForm(
            2,
            [.. design.Field.Take(2)],
            [new(new Factor(0, FactorKind.Power, 2)), new(new Factor(1, FactorKind.Power, 2))]);
        var linear = bank.Blocks.Select(block =>
            block with
            {
                Beta = Matrix(2, 2, (i, j) => block.Beta[(i * design.Field.Count) + j]),
            });
        double[] mean = FeatureMoments.Of(data.Features(new Bank(squares, [.. linear], bank.Bias), threads: 1, limit: 128)).Mean;
        double Gain(int g) => design.Amplitude / Math.Sqrt(1e-6 + (2 * (mean[(4 * g) + 2] + mean[(4 * g) + 3])));
        return bank with
        {
            Blocks = [.. bank.Blocks.Select((block, g) => block with { B = [.. block.B.Select(b => (float)(b * Gain(g)))] })],
        };
    }
}
