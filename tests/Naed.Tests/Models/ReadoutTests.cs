using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>Holds a training step's plain-memory parts to tensor operations.</summary>
public class ReadoutTests
{
    [Theory]
    [InlineData("fourier:2,1")]
    [InlineData("bank:5")]
    public void Loss_and_gradient_are_those_of_autograd(string spec)
    {
        using var scope = NewDisposeScope();
        var bank = Toy.Model(spec).Fitted.Bank;
        var data = new TrainingSet(Toy.Awkward(), (IObjective)Toy.Model(spec).Fitted.Objective,
            Toy.Model(spec).Fitted.Preprocessing);
        var recipe = new Recipe { Steps = 1, BatchSize = 19, LearningRates = [1], LabelSmoothing = 0.2 };
        var batch = new BatchSampler(data, recipe, CPU, new Rng(0)).Next();
        bool normalised = bank.Blocks.Count > 1;
        using var network = new BankNetwork(
            bank, data.Objective, new() { StepSizes = CoefficientMap.Of(bank, _ => 1), Normalised = normalised }, new Rng(0));
        float[] gradient = new float[network.Values.Length];
        double loss = network.Differentiate(batch, gradient);

        using var ode = bank.CreateOde(new());
        Tensor a = tensor(bank.Arrays[2].Values).view(bank.ScoreCount, -1).requires_grad_(),
            b = tensor(bank.Bias).requires_grad_();
        var features = ode.Solve(batch.Signals);
        if (normalised)
            features = nn.functional.batch_norm(features, null, null, training: true);
        var classes = tensor(batch.Targets).view(19, -1).argmax(1);
        var expected = nn.functional.cross_entropy(nn.functional.linear(features, a, b), classes, label_smoothing: 0.2);
        Close.Relative(1e-4, expected.Numbers(), [loss]);
        Close.Relative(
            1e-3,
            autograd.grad([expected], [ode.Beta, ode.B, a, b]).SelectMany(Close.Numbers),
            gradient.Select(g => (double)g));
    }
}
