namespace Naed.Tests;

[Collection(nameof(Alone))]
public class FixedPointTests
{
    [Theory]
    [InlineData(-0.1f, 1, -1, FixedPointKind.StableFocus)]
    [InlineData(0.1f, 1, -1, FixedPointKind.UnstableFocus)]
    [InlineData(-2, 1, 1, FixedPointKind.StableNode)]
    [InlineData(2, 1, 1, FixedPointKind.UnstableNode)]
    [InlineData(0.1f, 1, 1, FixedPointKind.Saddle)]
    [InlineData(0, 1, -1, FixedPointKind.Marginal)]
    public void A_linear_field_has_its_textbook_type_wherever_it_rests(
        float diagonal,
        float upper,
        float lower,
        FixedPointKind kind)
    {
        var model = Toy.ByHand(
            Terms.Polynomial(2, 1),
            [-50 * diagonal, diagonal, upper, -50 * lower, lower, diagonal],
            [1, 0],
            new float[4]);
        var point = Assert.Single(model.Equations.FixedPoints());
        Assert.Equal(kind, point.Kind);
        Close.Within(
            1e-5,
            [50, 0, lower < 0 ? 1 / Math.PI : 0, -2 * (diagonal + Math.Max(lower, 0))],
            [.. point.State, point.Frequency, point.Damping]);
    }

    [Fact]
    public void All_rests_of_a_pendulum_are_found_for_built_in_terms_and_a_users_own()
    {
        // h1' = h2 and h2' = -sin(pi h1 / 2) - h2 rest at every even h1, alternately stable and a saddle.
        var model = Toy.ByHand([Term.Linear(1), new(new Factor(0, FactorKind.Sin, 0.5))], [1, 0, -1, -1], [1, 0], new float[4]);
        var own = TermDictionary.Custom(2, ["v", "s"], h =>
            TorchSharp.torch.stack([h.select(-1, 1), (h.select(-1, 0) * Math.PI / 2).sin()], -1));
        foreach (var bank in new[] { model.Equations.Bank, model.Equations.Bank with { Form = BankModules.FormOf(own) } })
        {
            var points = Toy.EquationsOf(bank, model.Fitted.Preprocessing, model.Labels)
                .FixedPoints(reach: 3)
                .OrderBy(point => point.State[0])
                .ToList();
            Close.Within(1e-4, [-2, 0, 0, 0, 2, 0], points.SelectMany(point => point.State));
            Assert.Equal(
                [FixedPointKind.Saddle, FixedPointKind.StableFocus, FixedPointKind.Saddle],
                points.Select(point => point.Kind));
        }
    }

    [Fact]
    public void Latex_keeps_tiny_terms_and_escapes_labels()
    {
        var model = Toy.ByHand(Terms.Polynomial(1, 2), [5e-10f, 0, -1], [1], [1, 0]);
        string latex = Toy.EquationsOf(model.Equations.Bank, model.Fitted.Preprocessing, ["50%_\\input{x}", "b"]).ToLatex();
        Assert.Contains(@"\frac{dh_{1}}{dt} &= 1 \times 10^{-9} - 2\,h_{1}^{2}{}/2 + 2\,x_{1}", latex);
        Assert.Contains(@"\text{50\%\_\textbackslash{}input\{x\}}] &= h_{1}(T)", latex);
    }

    [Fact]
    public void Halving_the_step_exposes_an_equation_that_is_too_fast_for_it()
    {
        var data = new SeriesSet([Series.FromValues([0, 0, 0, 30], times: [0, 0.025, 0.05, 0.075])]);
        SolverCheck At(float rate) => Toy.ByHand(Terms.Polynomial(1, 1), [0, -rate], [5], [1, 0]).CheckSolver(data);
        Assert.InRange(At(1).LargestChange, 0, 1e-5);
        Assert.Contains("leans on its discretisation", At(54).ToString());
    }
}
