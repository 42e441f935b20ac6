using static TorchSharp.torch;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class AdjointTests
{
    private static readonly (Solver, ScalarType) Exact = (Solver.Backpropagation, ScalarType.Float64),
        Adjoint = (Solver.Tensor, ScalarType.Float64);

    private static Problem BankWithAverages => new(
        TermDictionary.Fourier(2, 1) + TermDictionary.Polynomial(2, 1),
        new() { Blocks = 3, SubSteps = 12, Averages = TermDictionary.Fourier(2, 2) + TermDictionary.Polynomial(2, 2) });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_matches_ordinary_autograd_for_a_bank_with_averages(bool trajectory) =>
        (BankWithAverages with { Trajectory = trajectory }).AssertAgree(1e-7, Exact, Adjoint);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_matches_finite_differences(bool trajectory)
    {
        var problem = BankWithAverages with { Trajectory = trajectory };
        double[] At(double shift) => (problem with { Shift = shift }).Solve(Solver.Tensor, ScalarType.Float64)[^1];
        Close.Relative(1e-6, [(At(1e-5)[0] - At(-1e-5)[0]) / 2e-5], [At(0)[1]]);
    }

    [Fact]
    public void Autograd_supplies_the_derivatives_of_a_users_terms()
    {
        var own = TermDictionary.Custom(2, ["tanh(h1)", "exp(-h2^2)"], h =>
            stack([h.select(-1, 0).tanh(), (-h.select(-1, 1).square()).exp()], -1));
        new Problem(
            TermDictionary.Polynomial(2, 1) + own,
            new()
            {
                SubSteps = 12,
                Blocks = 2,
                Averages = own,
            }).AssertAgree(1e-7, Exact, Adjoint);
    }

    [Fact]
    public void States_and_averages_match_a_closed_form()
    {
        // h' = -h + 1 gives h = 1 - exp(-t), whose mean over [0, 2] is 1 - (1 - exp(-2)) / 2.
        using var scope = NewDisposeScope();
        using var ode = new ForcedOde(TermDictionary.Polynomial(1, 1), 1, new() { Averages = TermDictionary.Polynomial(1, 1) });
        using var unrecorded = no_grad();
        ode.Beta.copy_(tensor(new float[] { 0, -1 }));
        ode.B.fill_(1);
        Close.Within(2e-6, [1 - Math.Exp(-2), 1, 1 - ((1 - Math.Exp(-2)) / 2)], ode.call(ones(1, 21, 1)).Numbers());
        Close.Within(
            2e-6,
            Enumerable.Range(0, 21).Select(t => 1 - Math.Exp(-0.1 * Math.Min(t, 9))),
            ode.Trajectory(new SignalBatch(ones(1, 21, 1), arange(21) * 0.1, tensor(new[] { 10 }))).Numbers());
    }

    [Theory]
    [InlineData(Solver.Fused)]
    [InlineData(Solver.Tensor)]
    public void A_retained_graph_gives_the_same_gradient_twice(Solver solver)
    {
        using var scope = NewDisposeScope();
        using var generator = new Generator(1);
        using var ode = new ForcedOde(TermDictionary.Fourier(2, 1), 1, new() { Solver = solver }, generator);
        var loss = ode.call(randn([3, 9, 1], generator: generator)).square().sum();
        double[] Gradient() => autograd.grad([loss], [ode.Beta], retain_graph: true)[0].Numbers();
        Close.Relative(0, Gradient(), Gradient());
    }

    [Fact]
    public void A_failure_in_the_backward_pass_is_reported_and_does_not_abort_the_process()
    {
        using var scope = NewDisposeScope();
        bool broken = false;
        var own = TermDictionary.Custom(1, ["sin(h1)"], h =>
            broken ? throw new InvalidOperationException("out of order") : h.sin());
        using var ode = new ForcedOde(own, 1);
        var loss = ode.call(ones(2, 4, 1)).sum();
        broken = true;
        loss.backward();
        Assert.All(ode.Beta.grad.Numbers(), value => Assert.True(double.IsNaN(value)));
        Assert.Contains("out of order", Assert.Throws<InvalidOperationException>(() => ode.call(ones(2, 4, 1))).Message);
    }
}
