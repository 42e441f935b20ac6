using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>Each loss, through the adjoint or the solver's own derivatives, against central differences.</summary>
public class LossGradientTests
{
    private static readonly OdeOptions Ode = new() { Threads = 1 };

    [Fact]
    public void Of_a_number_for_each_series()
    {
        var (data, options) = (Recordings.Levels(), new TrainingOptions { Model = "poly:2,2" });
        var plan = (NaedPlan)ModelPlan.For(options, data.Task);
        var set = plan.Prepare(data, NumberObjective.For(data, 0));
        Check(plan.Start(set, new Rng(1)), set);
    }

    [Fact]
    public void Of_a_label_at_each_sample()
    {
        var pieces = SamplePlan.Pieces(Prepared(Recordings.Regimes(), "bank", subSteps: 4), 40);
        var rng = new Rng(0);
        var (bank, sizes) = new BankPlan(new() { Blocks = 3, Slowest = 1, Fastest = 0.2 }, new()).DrawBlocks(pieces, rng);
        bank = bank with { Form = new(2, FadingModel.Field, bank.Form.Outputs.Averages, [0.3f, 1]) };
        var network = new FadingNetwork(bank, pieces.Objective, new() { StepSizes = sizes, Ode = Ode }, readsBlocks: true, rng);
        foreach (int i in Enumerable.Range(0, network.Values.Length).Where(i => network.Values[i] == 0))
            network.Values[i] = (float)rng.Uniform(-0.3, 0.3);
        Check(network, pieces);
    }

    [Theory]
    [InlineData("rnn:1,3")]
    [InlineData("lstm:1,2")]
    [InlineData("cfn:1,3")]
    [InlineData("ncde:2,3,1")]
    public void A_baseline_of_each_sample_predicts_with_the_loss_that_it_trains(string spec)
    {
        var pieces = SamplePlan.Pieces(Prepared(Recordings.Regimes(), spec), 20);
        pieces = pieces.With(pieces.Series.Subset([20, 40, 45, 90]));
        var architecture = new Architecture(spec, pieces.Inputs, pieces.ScoreCount) { EachSample = true };
        using var network = new BaselineNetwork(architecture, pieces.Objective, CPU, new Rng(0));
        using var scope = NewDisposeScope();
        double trained = network.Differentiate(BatchOf(pieces, 4), new float[network.Values.Length]);
        Close.Relative(1e-5, [trained], [pieces.Loss(network.Freeze([]), 1)]);
    }

    private static TrainingSet Prepared(SeriesSet data, string spec, int subSteps = 1) => ModelPlan
        .For(new() { Model = spec, SubSteps = subSteps }, data.Task)
        .Prepare(data, data.Task == TaskKind.Simulation ? NumberObjective.For(data, 0) : SampleClassObjective.For(data));

    private static Batch BatchOf(TrainingSet set, int size) =>
        new BatchSampler(set, new() { Steps = 1, BatchSize = size, LearningRates = [1] }, CPU, new Rng(0)).Next();

    private static void Check<T>(INetwork<T> network, TrainingSet set)
        where T : IScorer
    {
        using var owned = network;
        using var scope = NewDisposeScope();
        var batch = BatchOf(set, 8);
        float[] gradient = new float[network.Values.Length], spare = new float[gradient.Length];
        network.Differentiate(batch, gradient);
        double Slope(int i)
        {
            float value = network.Values[i], by = 2e-3f * Math.Max(1, Math.Abs(value));
            double At(float moved)
            {
                network.Values[i] = moved;
                return network.Differentiate(batch, spare);
            }

            double slope = (At(value + by) - At(value - by)) / (2 * by);
            network.Values[i] = value;
            return slope;
        }

        // The equations' coefficients come first, and are held to their own size.
        double[] expected = [.. Enumerable.Range(0, gradient.Length).Select(Slope)], actual = [.. gradient];
        Close.Relative(0.01, expected, actual);
        Close.Relative(0.02, expected[..12], actual[..12]);
    }
}
