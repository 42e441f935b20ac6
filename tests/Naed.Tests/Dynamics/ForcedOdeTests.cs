using static TorchSharp.torch;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class ForcedOdeTests
{
    [Fact]
    public void It_trains_between_other_layers_under_an_ordinary_optimiser()
    {
        using var scope = NewDisposeScope();
        using var generator = new Generator(3);
        var ode = new ForcedOde(TermDictionary.Fourier(2, 1), 2, new() { Blocks = 2 }, generator);
        var front = nn.Linear(3, 2);
        using var network = nn.Sequential(front, nn.Tanh(), ode, nn.Linear(ode.Outputs, 2));
        foreach (var parameter in network.parameters())
            nn.init.uniform_(parameter, -0.3, 0.3, generator);
        var signals = randn([128, 15, 3], generator: generator);
        var classes = signals.select(2, 2).mean([1]).gt(0).to(ScalarType.Int64);
        using var optimiser = optim.Adam(network.parameters(), 0.05);
        for (int step = 0; step < 150; step++)
        {
            using var inner = NewDisposeScope();
            optimiser.zero_grad();
            nn.functional.cross_entropy(network.call(signals), classes).backward();
            optimiser.step();
        }

        Assert.InRange(network.call(signals).argmax(1).eq(classes).Numbers().Average(), 0.9, 1);

        // Only the third channel matters, and the layer in front can learn that only through the ODE.
        double[] weights = front.weight.abs().sum(dim: 0).Numbers();
        Assert.True(weights[2] > 2 * (weights[0] + weights[1]));
    }

    [Fact]
    public void Wrong_shapes_and_types_are_named()
    {
        using var scope = NewDisposeScope();
        using var ode = new ForcedOde(TermDictionary.Fourier(2, 1), 2);
        static void Refused(string expected, Func<object> action) =>
            Assert.Contains(expected, Assert.Throws<InputException>(action).Message);
        Refused("[4, 5, 3]", () => ode.call(ones(4, 5, 3)));
        Refused("[4, 5]", () => ode.call(ones(4, 5)));
        Refused("Float64", () => ode.call(ones([4, 5, 2], ScalarType.Float64)));
        Refused("[6]", () => new SignalBatch(ones(4, 5, 2), arange(6)));
        Refused("must not decrease", () => new SignalBatch(ones(4, 5, 2), -arange(5)));
        Refused("between 1 and", () => new SignalBatch(ones(2, 5, 2), arange(5), tensor(new[] { 5, 6 })));
        Refused("last axis", () => new ForcedOde(TermDictionary.Custom(2, ["a"], h => h), 1).call(ones(1, 3, 1)));
        Refused("built-in", () =>
            new ForcedOde(TermDictionary.Custom(1, ["a"], h => h), 1, new() { Solver = Solver.Fused }).call(ones(1, 3, 1)));
    }

    [Fact]
    public void A_dictionary_with_parameters_needs_backpropagation()
    {
        using var scope = NewDisposeScope();
        using var learned = new LearnedTerms();
        Assert.Throws<InputException>(() => new ForcedOde(learned, 1).call(ones(2, 4, 1)));
        new ForcedOde(learned, 1, new() { Solver = Solver.Backpropagation }).call(ones(2, 4, 1)).sum().backward();
        Assert.All(learned.parameters(), parameter => Assert.True(parameter.grad.abs().sum().Numbers()[0] > 0));
    }

    private sealed class LearnedTerms : TermDictionary
    {
        private readonly nn.Module<Tensor, Tensor> layer = nn.Linear(2, 1);

        public LearnedTerms()
            : base(2, ["unit"]) => RegisterComponents();

        public override Tensor forward(Tensor input) => layer.call(input).tanh();
    }
}
