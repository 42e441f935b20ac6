using static TorchSharp.torch;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class TrainerTests
{
    [Fact]
    public void Adam_takes_the_steps_of_torchs_own()
    {
        using var scope = NewDisposeScope();
        var target = tensor(new float[] { 3, -1, 0.5f });
        float[] ours = [1, 1, 1];
        var theirs = new TorchSharp.Modules.Parameter(ones(3));
        var adam = new Adam(ours, [1, 1, 1], [0.1f, 0.1f, 0.1f]);
        using var reference = optim.AdamW([theirs], lr: 0.05, weight_decay: 0.1);
        for (int step = 0; step < 30; step++)
        {
            Assert.True(adam.TryStep((2 * (tensor(ours) - target)).Floats(), rate: 0.05, clipNorm: 4));
            reference.zero_grad();
            (theirs - target).square().sum().backward();
            nn.utils.clip_grad_norm_([theirs], 4);
            reference.step();
        }

        Close.Within(1e-5, theirs.Numbers(), ours.Select(value => (double)value));
    }

    [Fact]
    public void Each_round_keeps_a_quarter_of_the_starts() =>
        Assert.Equal(
            [16, 4, 1],
            new Recipe
            {
                Starts = 16,
                Steps = 1000,
                BatchSize = 2,
                LearningRates = [1],
            }
                .Rounds()
                .Select(round => round.Starts));

    [Fact]
    public void Sparsity_leaves_no_small_entry_in_beta()
    {
        var classifier = Classifier.Train(Toy.Waves(), Toy.Quick("fourier:2,1") with { Sparsity = 0.3 });
        float[] beta = classifier.Fitted.Bank.Blocks[0].Beta;
        Assert.All(beta, value => Assert.True(value == 0 || Math.Abs(value) >= 0.3f));
        Assert.InRange(beta.Count(value => value == 0), 1, 17);
        Assert.Equal(26 - beta.Count(value => value == 0), classifier.Parameters);
    }

    [Fact]
    public void Progress_rises_to_one_with_a_time_left()
    {
        List<TrainingProgress> reports = [];
        Classifier.Train(Toy.Waves(), Toy.Quick("poly:2,1"), new Listener(reports.Add));
        Assert.InRange(reports.Count, 50, 200);
        Assert.All(reports.Zip(reports.Skip(1)), pair => Assert.True(pair.First.Fraction < pair.Second.Fraction));
        Assert.All(reports, report => Assert.True(double.IsFinite(report.Loss) && report.Remaining >= TimeSpan.Zero));
        Assert.Equal((1, TimeSpan.Zero), (reports[^1].Fraction, reports[^1].Remaining));
    }

    [Theory]
    [InlineData("fourier:2,1", 0.1)]
    [InlineData("fourier:2,1", 0.6)]
    [InlineData("bank:4", 0.3)]
    public void Cancelling_keeps_a_model_that_has_learned(string spec, double fraction)
    {
        using var source = new CancellationTokenSource();
        double reached = 0;
        var listener = new Listener(progress =>
        {
            if (progress.Fraction < 1 && (reached = progress.Fraction) >= fraction)
                source.Cancel();
        });
        var classifier = Classifier.Train(
            Toy.Waves(),
            Toy.Quick(spec) with
            {
                Steps = 1000,
                Threads = 1,
            },
            listener,
            source.Token);
        Assert.Equal(TrainingOutcome.Cancelled, classifier.Training.Outcome);
        Assert.InRange(reached, fraction, fraction + 0.02);
        Assert.InRange(classifier.Evaluate(Toy.Waves(seed: 1)).Accuracy, 0.9, 1);
    }

    [Fact]
    public void Cancelling_ends_a_distillation()
    {
        var model = Toy.Model("bank").Fitted;
        var data = new TrainingSet(Toy.Awkward(), (IObjective)model.Objective, model.Preprocessing);
        bool Finishes(bool cancelled) => Distiller
            .Distil(model.Bank with { Wide = null }, [], data, new BankDesign(), new(0), threads: 1, new(cancelled)).HasValue;
        Assert.Equal((true, false), (Finishes(false), Finishes(true)));
    }

    [Fact]
    public void Steps_that_blow_up_are_undone_and_the_model_stays_finite()
    {
        // Whether a step blows up is chance, so seeds are tried until one does.
        var classifier = Enumerable.Range(0, 20)
            .Select(seed =>
                Classifier.Train(
                    Toy.Waves(), Toy.Quick("poly:2,3") with { LearningRate = 1, Starts = 8, Steps = 300, Seed = seed }))
            .First(fit => fit.Training.UndoneSteps > 0);
        Assert.All(classifier.Coefficients(), value => Assert.True(float.IsFinite(value)));
        Assert.InRange(classifier.Evaluate(Toy.Waves()).Accuracy, 0.9, 1);
    }

    [Fact]
    public void When_every_start_blows_up_there_is_no_model()
    {
        var singular = TermDictionary.Custom(1, ["1/h1"], h => h.reciprocal());
        Assert.Throws<BlowUpException>(() =>
            Classifier.Train(Toy.Waves(8, 5), Toy.Quick("poly:1,1") with { Model = ModelSpec.FromDictionary(singular) }));
    }

    [Fact]
    public void A_device_that_is_not_there_is_refused()
    {
        Assert.Contains(
            "not available",
            Assert.Throws<InputException>(() => Classifier.Train(Toy.Waves(), new() { Device = "cuda:99" })).Message);
        Assert.Contains(
            "cpu, cuda or cuda:N",
            Assert.Throws<InputException>(() => Classifier.Train(Toy.Waves(), new() { Device = "gpu" })).Message);
    }

    [Theory]
    [InlineData(Solver.Tensor)]
    [InlineData(Solver.Backpropagation)]
    public void Every_solver_trains_the_same_model(Solver solver)
    {
        var options = Toy.Quick("fourier:2,1") with { Steps = 5, Starts = 1, SubSteps = 2 };
        double[] With(Solver chosen) =>
            [.. Classifier.Train(Toy.Waves(), options with { Solver = chosen }).Coefficients().Select(value => (double)value)];
        Close.Within(2e-3, With(Solver.Fused), With(solver));
    }
}
