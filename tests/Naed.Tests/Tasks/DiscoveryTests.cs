using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using Naed.Plots;

namespace Naed.Tests;

/// <summary>Systems of known truth, with no model named.</summary>
public class DiscoveryTests
{
    private static readonly TrainingOptions Sparse = new() { Sparsity = Sparsity.Auto, WarmUp = 10 };

    // 4 / (s + 2), 0.75 later, and then a saturation.
    private static readonly Lazy<(Simulator Model, SeriesSet Data)> Delayed = new(() =>
        Driven((h, u) => [(-2 * h[0]) + (4 * u)], 1, h => Math.Clamp(h[0], -1.5, 1.5), delay: 0.75) is var data
            ? (Simulator.Train(data, new() { Model = "curves:1,1", WarmUp = 10 }), data)
            : default);

    [Fact]
    public void Predators_and_prey_come_back_in_their_own_coordinates()
    {
        var equations =
            Simulator.Train(Free(h => [h[0] * (2 - h[1]), h[1] * ((0.5 * h[0]) - 3)], 2, 0.03, [9, 1], [4, 3]), Sparse).Equations;
        Assert.Equal(4, equations.NonzeroBeta);
        Close.Relative(
            0.01,
            [2, -1, 0.5, -3],
            [equations["h1", "h1"], equations["h1", "h1*h2"], equations["h2", "h1*h2"], equations["h2", "h2"]]);
        Assert.Contains("h1 is y1, h2 is y2", $"{equations}");
    }

    [Fact]
    public void A_pendulum_gets_its_sine_from_the_angle_alone()
    {
        var equations =
            Simulator.Train(Free(h => [h[1], (-9 * Math.Sin(h[0])) - (0.2 * h[1])], 1, 0.03, [2.5, 0]), Sparse).Equations;
        Assert.Equal(3, equations.NonzeroBeta);
        Close.Relative(0.01, [-9, -0.2], [equations["h2", "sin(h1)"], equations["h2", "h2"]]);
    }

    [Fact(Explicit = true)]
    public void Chaos_is_judged_on_short_predictions_and_that_is_said()
    {
        var data =
            Free(h =>
                [10 * (h[1] - h[0]), (h[0] * (28 - h[2])) - h[1], (h[0] * h[1]) - (2.7 * h[2])],
                3,
                0.03,
                [1, 2, 20],
                [-5, 3, 30]);

        // With this little noise, terms would be found for the error of one RK4 step for each sample.
        var model = Simulator.Train(data, Sparse with { SubSteps = 3 });
        Assert.True(model.Equations.NonzeroBeta == 7, $"{model.Equations}");
        Close.Relative(0.02, [28], [model.Equations["h2", "h1"]]);
        Assert.NotNull(model.Horizon);
        Assert.Contains(
            model.Evaluate(data).Warnings, warning => warning.Contains("chaos") && warning.Contains("short predictions"));
    }

    [Fact(Explicit = true)]
    public void An_unstable_system_under_feedback_is_not_blamed_on_chaos()
    {
        var rng = new Rng(0);
        double[] u = new double[1000], y = new double[1000];
        for (int t = 1; t < 1000; t++)
        {
            u[t] = (0.7 * u[t - 1]) - (1.2 * y[t - 1]) + (0.3 * rng.Normal());
            y[t] = ((1.025 * y[t - 1]) + (0.025 * (u[t - 1] + u[t]))) / 0.975;
        }

        var series =
            Series.FromChannels(
                [u, [.. y.Select(value => value + (0.002 * rng.Normal()))]], times: [.. y.Select((_, t) => t * 0.05)]);
        var data = new SeriesSet([series], ["u", "y"]).WithOutputs("y");
        var model = Simulator.Train(data, Sparse);
        Close.Relative(0.1, [1, 1], [model.Equations["h1", "h1"], model.Equations["h1", "u"]]);
        Assert.Contains("unstable or integrating", $"{model.Equations}");

        // From the inputs alone it stays near the data, and says how.
        Assert.Contains("draws the states to their mean", $"{model.Equations}");
        using var file = new MemoryStream();
        model.Save(file);
        file.Position = 0;
        Assert.InRange(Simulator.Load(file).Evaluate(data).Model.RSquared, 0, 1);
    }

    [Fact]
    public void Very_short_data_gets_a_small_model_and_a_warning()
    {
        var data = Free(h => [h[0] * (1 - h[0])], 1, 0.3, [0.05]);
        data = data.With([data[0].Piece(0, 20)]);
        var model = Simulator.Train(data);
        Assert.InRange(model.Equations.NonzeroBeta, 1, 3);
        Assert.Contains(model.Evaluate(data).Warnings, warning => warning.Contains("only 20 measured values"));
    }

    [Fact(Explicit = true)]
    public void The_order_of_a_linear_system_is_found_with_its_poles()
    {
        var model =
            Simulator.Train(
                Driven((h, u) => [h[1], u - h[0] - (0.3 * h[1]), h[3], (9 * (u - h[2])) - (0.6 * h[3])], 4, h => h[0] + h[2]),
                new() { WarmUp = 20 });
        Assert.Equal("poly:4,1", model.Spec);
        Close.Relative(0.01, [1, 1, 3, 3], new WorkingPoint(model.Equations).Poles.Select(pole => pole.Magnitude));
        Assert.Equal("poly:4,1", Assert.Single(model.Candidates, own => own.Chosen).Model);
    }

    [Fact]
    public void A_dead_time_and_a_saturation_are_found_named_saved_and_exported()
    {
        var (model, data) = Delayed.Value;
        Assert.Contains("sat(", $"{model.Equations}");
        Close.Within(0.04, [0.75], new WorkingPoint(model.Equations).Delays);
        TaskContractTests.ExportsAgree(model, data.With(data.Select(series => series.With(series.Facts with { Target = null }))));
        Assert.Matches(@"\ndelay,,delay,u,0\.7[^\n]*\n(?s:.*)\nerror,1,h1,h1,", model.ExportAsText(ExportFormat.Csv));
        using var folder = new TempFolder();
        model.Save(folder["m.json"]);
        Assert.Equal($"{model.Equations}", $"{Simulator.Load(folder["m.json"]).Equations}");
        model.ToReport(data).Save(folder["report.html"]);
        Assert.All(
            ["The curve sat(", "static gain", "after a step of 1", "The phase from", "correlation of the residuals"], words =>
            Assert.Contains(words, File.ReadAllText(folder["report.html"])));
    }

    [Fact]
    public void Octave_loads_the_matrices_and_agrees_on_gain_and_pole()
    {
        using var folder = new TempFolder();
        Delayed.Value.Model.Export(ExportFormat.Octave, folder["plant.m"]);
        string script = $"source('{folder["plant.m"]}'); printf('%g %g', dcgain(sys), pole(sys))";
        string printed = Shell.Run([Shell.Need("octave-cli"), "--no-init-file", "--no-history", "--eval", script]).Output;
        Close.Relative(0.03, [2, -2], printed.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture)));
        var point = new WorkingPoint(Delayed.Value.Model.Equations);
        var (a, bc, d) = (point.Linear.A[0, 0], point.Linear.B[0, 0] * point.Linear.C[0, 0], point.Linear.D[0, 0]);
        Close.Within(1e-6, Enumerable.Range(0, 3).Select(t => d + (bc / a * (Math.Exp(a * t / 2) - 1))), point.Step(0, 0, 1, 3));
    }

    [Fact]
    public void Given_terms_bounds_and_delays_are_kept_and_residuals_show_what_is_missed()
    {
        var data = Driven((h, u) => [u - (Math.Abs(h[0]) * h[0]) - (0.5 * h[0])], 1, h => h[0], delay: 0.3);
        TrainingOptions options =
            new() { Model = "poly:1,1", Terms = ["abs(h1)*h1"], Delays = [InputDelay.Parse("u=0.3")], WarmUp = 10 };
        var (free, bounded) =
            (Simulator.Train(data, options),
                Simulator.Train(data, options with { Bounds = [CoefficientBound.Parse("h1:h1=..-1.5")] }));
        Close.Within(0.05, [-1, -0.5], [free.Equations["h1", "abs(h1)*h1"], free.Equations["h1", "h1"]]);
        Close.Within(1e-9, [-1.5], [bounded.Equations["h1", "h1"]]);
        Assert.True(
            ResidualCorrelation.Of(
                Simulator.Train(data, options with { Terms = [], Delays = [new("u", 0.6)] }).Fitted, data)[0][0].IsBeyondChance);
        Assert.InRange(ResidualCorrelation.Of(free.Fitted, data)[0][0].Values.Max(Math.Abs), 0, 0.15);
    }

    [Theory]
    [InlineData("--terms", "sin(h1", "bracket")]
    [InlineData("--terms", "h1*v", "'v' is no state")]
    [InlineData("--terms", "log(h1)", "not finite")]
    [InlineData("--bound", "h1:h1=2..1", "from low to high")]
    [InlineData("--bound", "h1:h1=2", "LOW..HIGH")]
    [InlineData("--delay", "v=1", "no input 'v'")]
    [InlineData("--delay", "u=-1", "positive time")]
    public void A_bad_term_bound_or_delay_is_refused(string flag, string value, string cause)
    {
        using var folder = new TempFolder();
        string rows = string.Concat(Enumerable.Range(0, 80).Select(t => $"{t},{t % 7},{(t % 9) - 4}\n"));
        Tool.Run("train", folder.Write("run.csv", "time,u,y\n" + rows), "--target-column", "y", flag, value).Refused(cause);
    }

    [Theory(Explicit = true)]
    [InlineData(0)]
    [InlineData(0.9)]
    public void Two_standard_errors_hold_the_truth_also_under_correlated_noise(double correlation)
    {
        (string Term, double Value)[] truth = [("h1", -1), ("h2", -0.5), ("u", 1)];
        var misses = Enumerable.Range(0, 60).SelectMany(seed =>
        {
            var data = Driven((h, u) => [h[1], u - h[0] - (0.5 * h[1])], 2, h => h[0], 0, seed, 0.1, correlation);
            var equations = Simulator.Train(data, new() { Model = "poly:2,1", Delays = [new("u", 0)] }).Equations;
            return truth.Select(own => Math.Abs(equations["h2", own.Term] - own.Value) / equations.StandardError("h2", own.Term));
        }).ToList();
        Assert.InRange(misses.Average(miss => miss <= 2 ? 1.0 : 0), 0.85, 1);
        Assert.InRange(Math.Sqrt(misses.Average(miss => miss * miss)), 0.7, 1.5);
    }

    // The input is linear between samples, as the model takes it.
    private static SeriesSet Driven(
        Func<Vector<double>, double, double[]> rates,
        int states,
        Func<Vector<double>, double> output,
        double delay = 0,
        int seed = 0,
        double noise = 0.01,
        double correlation = 0)
    {
        const int Samples = 800;
        var (rng, u, errors) = (new Rng(seed), new double[Samples + 1], new double[Samples]);
        for (int t = 1; t < Samples; t++)
        {
            (u[t], errors[t]) =
                ((0.8 * u[t - 1]) + (0.6 * rng.Normal()),
                    (correlation * errors[t - 1]) + (Math.Sqrt(1 - (correlation * correlation)) * rng.Normal()));
        }

        double Input(double time) =>
            Math.Clamp(10 * (time - delay), 0, Samples - 1) is var at ? double.Lerp(u[(int)at], u[(int)at + 1], at % 1) : 0;
        var path =
            RungeKutta.FourthOrder(Vector<double>.Build.Dense(states), 0, (Samples - 1) / 10.0, (2 * Samples) - 1, (t, h) =>
                CreateVector.Dense(rates(h, Input(t))));
        double[][] channels = [u[..Samples], [.. errors.Select((error, t) => output(path[2 * t]) + (noise * error))]];
        return new SeriesSet([Series.FromChannels(channels, times: [.. errors.Select((_, t) => t / 10.0)])], ["u", "y"])
            .WithOutputs("y");
    }

    private static SeriesSet Free(Func<Vector<double>, double[]> rates, int measured, double interval, params double[][] starts)
    {
        var (rng, names) = (new Rng(0), Enumerable.Range(1, measured).Select(k => $"y{k}").ToArray());
        Series Run(double[] start)
        {
            var path =
                RungeKutta.FourthOrder(
                    CreateVector.Dense(start), 0, 499 * interval, 1997, (_, h) => CreateVector.Dense(rates(h)));
            return Series.FromChannels(
                [.. names.Select((_, k) =>
                    Enumerable.Range(0, 500).Select(t => path[4 * t][k] + (0.01 * rng.Normal())).ToArray())],
                times: [.. Enumerable.Range(0, 500).Select(t => t * interval)]);
        }

        return new SeriesSet(starts.Select(Run), names).WithOutputs(names);
    }
}
