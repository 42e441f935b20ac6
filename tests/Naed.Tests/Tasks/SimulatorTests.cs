namespace Naed.Tests;

public class SimulatorTests
{
    private static readonly TrainingOptions Cubic = new() { Model = "poly:2,3" };

    [Theory]
    [InlineData("Duffing", -1, -0.3, -0.5, 0, 1)]
    [InlineData("Duffing with two wells, in chaos", 1, -0.25, -1, 0, 0.4)]
    [InlineData("Van der Pol", -1, 1.5, 0, -1.5, 1)]
    public void The_physical_coefficients_come_back_within_two_percent(
        string name, double a, double b, double cubic, double mixed, double drive)
    {
        var data = Recordings.Forced(
            (y, v) => (a * y) + (b * v) + (cubic * y * y * y) + (mixed * y * y * v), 3000, 0.02, drive: drive);
        var equations = Simulator.Train(data.WithOutputs("y"), Cubic).Equations;
        Dictionary<string, double> truth = new() { ["h1"] = a, ["h2"] = b, ["h1^3"] = cubic, ["h1^2*h2"] = mixed, ["u"] = 1 };
        double Miss(string term) =>
            truth.GetValueOrDefault(term) is not 0 and var value ? (equations["h2", term] / value) - 1 : equations["h2", term];
        Assert.True(equations.Terms.All(term => Math.Abs(Miss(term)) <= 0.02), $"{name}: {equations}");
        Assert.Equal(1, equations["h1", "h2"], 1e-6);
    }

    [Fact]
    public void Automatic_sparsity_leaves_the_equation_as_a_book_has_it()
    {
        var model = Simulator.Train(Recordings.Duffing(3000), Cubic with { Sparsity = Sparsity.Auto });
        Assert.Matches(
            @"dh1/dt = h2\n  dh2/dt = -[\d. ]*h1 - 0\.\d+ h2 - 0\.\d+ h1\^3 \+ [\d. ]*u\n\nRead-out\n  y = h1\n",
            $"{model.Equations}");
        Assert.Matches(@"natural frequency 0\.15[89].* damping ratio 0\.1(5|49)", $"{model.Equations}");
    }

    [Fact]
    public void Holds_and_thresholds_are_kept_in_the_printed_equation()
    {
        var options = Cubic with { Held = [new("h2", "h1^3", -0.45), new("h1", "x1")], Sparsity = 0.1 };
        var equations = Simulator.Train(Recordings.Duffing(), options).Equations;
        Close.Within(1e-6, [-0.45, 0, 0], [equations["h2", "h1^3"], equations["h1", "u"], equations["h2", "h2^2"]]);
        Assert.Contains(
            "h1^3",
            Assert
                .Throws<InputException>(() => Simulator.Train(Recordings.Duffing(), Cubic with { Held = [new("h2", "h9")] }))
                .Message);
    }

    [Fact]
    public void Outputs_count_only_within_the_warm_up_or_else_the_first_and_only_against_rest()
    {
        var model = (Simulator)Recordings.Model(TaskKind.Simulation, "poly:2,3");
        var whole = Recordings.Duffing(seed: 3);
        var late = whole.With([whole[0].Piece(200, 100)]);
        Assert.InRange(model.Evaluate(whole).Model.Rmse, 0.015, 0.05);
        Assert.InRange(model.Evaluate(late, warmUp: 20).Model.Rmse, 0.01, 0.05);
        Assert.InRange(model.Evaluate(late).Model.Rmse, model.Evaluate(late, warmUp: 20).Model.Rmse / 2, 10);

        var outputs = (SampleNumbers)late[0].Facts.Target;
        var spoilt = late[0]
            .With(
                late[0].Facts with
                {
                    Target = outputs with { Values = (double[])[.. outputs.Values.Span[..20], .. new double[80]] },
                });
        Close.Within(0, model.Predict(late[0], 20)[0], model.Predict(spoilt, 20)[0]);
        Close.Within(0, model.Predict(late[0], 1)[0], model.Predict(spoilt)[0]);
        Close.Within(0.02, [whole[0].OutputAt(200)], [model.Predict(spoilt)[0][0]]);

        // A first output that agrees with rest is not taken for more than its noise.
        double[] fromRest = model.Predict(whole[0].With(whole[0].Facts with { Target = null }), 20)[0];
        var nearRest = outputs with { Values = Array.ConvertAll(fromRest, y => y + 0.005) };
        Close.Within(0, fromRest, model.Predict(whole[0].With(whole[0].Facts with { Target = nearRest }))[0]);
    }

    [Fact]
    public void Several_recordings_and_outputs_may_have_gaps_offsets_and_a_wild_value()
    {
        Series Recording(int seed)
        {
            var one = Recordings.Forced((y, v) => -y - (0.3 * v), 200, 0.005, seed)[0];
            double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, one.Length).Select(value)];
            double[] sparse = Column(t => t == 75 && seed == 0 ? 9.9e37 : t % 3 == 0 ? one[t, 1] + 300 : double.NaN);
            double[] rate = Column(t => t is 0 or 199 ? double.NaN : (one[t + 1, 1] - one[t - 1, 1]) / 0.2);
            return Series.FromChannels([Column(t => one[t, 0]), sparse, rate], times: [.. one.Times]);
        }

        SeriesSet Data(params int[] seeds) =>
            new SeriesSet(seeds.Select(Recording), ["u", "place", "speed"]).WithOutputs("place", "speed");
        Assert.Contains("9.9e+37", Assert.Single(Data(0, 1, 2, 3, 4).Warnings));
        var model = Simulator.Train(Data(0, 1, 2, 3, 4), new() { Model = "poly:2,1" });
        Assert.All(model.Evaluate(Data(5)).ByTarget, errors => Assert.InRange(errors.RSquared, 0.995, 1));
        Assert.Contains("+ 300", $"{model.Equations}");
        Assert.Equal(
            "2 folds, by recording: 2 recordings",
            Simulator.Validate(Data(1, 2), new() { Model = "poly:2,1", Steps = 10 }).Split);
    }

    [Fact]
    public void Without_a_model_the_smallest_that_fits_is_chosen()
    {
        var data = Recordings.Forced((y, v) => -y - (0.3 * v), 400, 0.02).WithOutputs("y");
        Assert.Equal("poly:2,1", Simulator.Train(data, new() { Steps = 20, Starts = 1 }).Spec);
    }

    [Fact]
    public void A_run_that_diverges_has_an_infinite_error_and_says_so()
    {
        var (model, data) = ((Simulator)Recordings.Model(TaskKind.Simulation, "poly:2,3"), Recordings.Duffing());
        var scores = model.Evaluate(data.With([data[0].WithValues([.. data[0].Values.ToArray().Select(u => 1e4 * u)], 1)]));
        Assert.Equal(double.PositiveInfinity, scores.Model.Rmse);
        Assert.Contains(scores.Warnings, warning => warning.Contains("blew up"));
    }

    [Fact]
    public void Errors_stand_beside_those_of_the_training_mean()
    {
        var scores = NumberEvaluation.Of(["y"], "", [[(1, 2, 0), (3, 3, 0), (5, 2, 0)]], []);
        Close.Within(
            1e-12, [Math.Sqrt(10.0 / 3), 4.0 / 3, 1 - (10.0 / 8)], [scores.Model.Rmse, scores.Model.Mae, scores.Model.RSquared]);
        Close.Within(1e-12, [Math.Sqrt(35.0 / 3), 3, 1 - (35.0 / 8)], [scores.Mean.Rmse, scores.Mean.Mae, scores.Mean.RSquared]);
    }
}
