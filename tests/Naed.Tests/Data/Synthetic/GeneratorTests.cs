using System.Numerics;

namespace Naed.Tests;

public class GeneratorTests
{
    [Fact]
    public void The_oscillator_matches_its_closed_form()
    {
        // For x = sin(w t), u is the imaginary part of a sum over the poles p of exp(p T) / (the product of p - the other poles).
        static double Response(double w)
        {
            Complex[] poles = [new(0, w), new(-0.1, Math.Sqrt(0.99)), new(-0.1, -Math.Sqrt(0.99))];
            return poles.Sum(p =>
                (Complex.Exp(10 * p) / poles.Where(q => q != p).Aggregate(Complex.One, (all, q) => all * (p - q))).Imaginary);
        }

        Sines[] signals = Signals(1, 1);
        Close.Within(
            1e-5,
            signals.Select(x => (x.A1 * Response(x.W1)) + (x.A2 * Response(x.W2))),
            signals.Select(x => ForcedSystems.Oscillator.FinalState(x.At)[0]));
    }

    [Fact]
    public void Halving_the_step_hardly_moves_the_nonlinear_systems()
    {
        foreach (var (system, signals) in new (ForcedSystem, IEnumerable<Func<double, double>>)[]
        {
            (ForcedSystems.VanDerPol, Signals(1, 1).Select(x => (Func<double, double>)x.At)),
            (ForcedSystems.Lorenz, Signals(1, 4).Select(x => (Func<double, double>)x.At)),
            (ForcedSystems.LogLotkaVolterra, Signals(0.5, 1).Select(x => (Func<double, double>)(t => x.At(t) * x.At(t)))),
        })
        {
            Close.Relative(
                1e-3,
                signals.SelectMany((system with { Steps = 2 * system.Steps }).FinalState),
                signals.SelectMany(system.FinalState));
        }
    }

    [Fact]
    public void Diffusion_matches_its_series_solution_with_the_gate_open_or_shut()
    {
        // The modes are cos(k z) with k = (n + 1/2) pi. The Gaussian gives each the weight 2 cos(k / 2) exp(-k^2 0.1^2 / 2).
        double open = Enumerable.Range(0, 20).Select(n => (n + 0.5) * Math.PI)
            .Sum(k => 2 * Math.Cos(k / 2) * Math.Exp(-k * k * (0.005 + GatedDiffusion.Kappa)) * Math.Sin(k) / k);
        Close.Within(3e-4, [open, 1], [GatedDiffusion.Survival([0]), GatedDiffusion.Survival([])]);
    }

    [Theory]
    [InlineData("oscillator", "positive", 0.5)]
    [InlineData("noisy-oscillator", "positive", 0.5)]
    [InlineData("van-der-pol", "positive", 0.5)]
    [InlineData("lorenz", "positive", 0.36)]
    [InlineData("lotka-volterra", "prey", 0.6)]
    [InlineData("lotka-volterra-derivative", "prey", 0.6)]
    [InlineData("gated-diffusion", "escaped", 0.5)]
    public void Classes_split_as_an_independent_simulation_found(string system, string label, double share) =>
        Close.Within(
            0.035,
            [share],
            [SyntheticData.Generate(system, new() { Train = 2000, Test = 1 }).Train.Average(s => s.Label == label ? 1.0 : 0)]);

    [Fact]
    public void The_variants_differ_from_their_systems_by_noise_and_by_a_derivative()
    {
        static double[] First(string system) =>
            SyntheticData
                .Generate(
                    system,
                    new()
                    {
                        Train = 1,
                        Test = 1,
                        Samples = 2001,
                    })
                .Train[0]
                .Values.ToArray();
        Assert.InRange(
            ChannelMath.Moments([.. First("noisy-oscillator").Zip(First("oscillator"), (a, b) => a - b)]).Deviation,
            0.0095,
            0.0105);
        double[] x = First("lotka-volterra");
        Close.Relative(
            1e-4,
            x.Zip(x[2..], (before, after) => (after - before) / 0.01),
            First("lotka-volterra-derivative")[1..^1]);
    }

    [Fact]
    public void Generate_writes_files_that_the_seed_decides()
    {
        using var folder = new TempFolder();
        string With(string seed) =>
            File.ReadAllText(
                Tool.Run("generate", "lorenz", "--out", folder["new"], "--seed", seed, "--train-size", "9", "--test-size", "4")
                    .Output.Split(Environment.NewLine)[0]);
        Assert.Equal(With("1"), With("1"));
        Assert.NotEqual(With("1"), With("2"));
        var test = SeriesSet.Read(folder["new/lorenz_TEST.ts"]);
        Assert.Equal((4, 101, 10.0), (test.Count, test[0].Length, test[0].Times[^1]));
        Tool.Run("generate", "lorentz", "--out", folder.Root).Refused("Choose from");
    }

    private static Sines[] Signals(double deviation, double amplitude)
    {
        var rng = new Rng(0);
        return [.. Enumerable.Range(0, 100).Select(_ => Sines.Draw(rng, deviation, amplitude))];
    }
}
