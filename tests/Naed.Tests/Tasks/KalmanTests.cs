using MathNet.Numerics.LinearAlgebra;

namespace Naed.Tests;

/// <summary>The filter, the smoother and forecasts of a simulation.</summary>
public class KalmanTests
{
    private static readonly Lazy<Simulator> Duffing =
        new(() => Simulator.Train(Shaken(3000, 0.1, 0, 0).Data, new() { Model = "poly:2,3" }));

    [Fact]
    public void On_a_linear_system_the_filter_the_smoother_and_a_forecast_are_the_textbooks()
    {
        var both = Recordings.Forced((y, v) => -y - (0.4 * v), 300, 0.05);
        var data = new SeriesSet([both[0].WithChannels([0, 1, 1])], ["u", "y", "z"])
            .Changed((t, c, value) => c == 2 ? (0.5 * value) + (0.1 * Math.Sin(t * t)) : value);
        var model = Simulator.Train(data.WithOutputs("y", "z"), new() { Model = "poly:3,1" });
        var series = data.Changed((t, c, value) => c > 0 && (t % 7 == c || t is > 100 and < 120) ? double.NaN : value)
            .WithOutputs("y", "z")[0];
        var (own, signal) = ((OutputModel)model.Fitted.Learned, model.Fitted.Preprocessing.Apply(series));
        var (system, nodes) = (own.System, SolverGrid.Nodes(series.Times, model.Fitted.Preprocessing));
        var (parts, identity) = (Linearisation.At(system, new double[4]), CreateMatrix.DenseIdentity<double>(3));
        Vector<double> Input(int node) => CreateVector.Dense([signal.Values[node] + system.Units.InputShifts[0]]);
        Vector<double> Output(Vector<double> h, int node) => parts.Sums.SubVector(3, 2) + (parts.C * h) + (parts.D * Input(node));
        (Vector<double> H, Matrix<double> P, Matrix<double> F) Predict(Vector<double> h, Matrix<double> p, int node)
        {
            double dt = signal.Steps[node];
            Vector<double> Rate(Vector<double> at, double share) =>
                parts.Rates + (parts.A * at) + (parts.B * (((1 - share) * Input(node - 1)) + (share * Input(node))));
            var k1 = Rate(h, 0);
            var k2 = Rate(h + (dt / 2 * k1), 0.5);
            var k3 = Rate(h + (dt / 2 * k2), 0.5);
            var f = Enumerable.Range(1, 4).Reverse().Aggregate(identity, (sum, k) => identity + (dt / k * parts.A * sum));
            var half = dt / 2 * CreateMatrix.DenseOfDiagonalArray(own.Noise.Process);
            return (h + (dt / 6 * (k1 + (2 * k2) + (2 * k3) + Rate(h + (dt * k3), 1))),
                (f * (p + half) * f.Transpose()) + half, f);
        }

        List<(Vector<double> H, Matrix<double> P)> filtered = [];
        List<double> scores = [];
        for (int node = 0; node <= nodes[^1]; node++)
        {
            var (h, p, _) = node > 0 ? Predict(filtered[^1].H, filtered[^1].P, node)
                : (CreateVector.Dense([.. own.Spread.Mean]), CreateMatrix.DenseOfRowArrays(own.Spread.Covariance), null);
            int t = Array.IndexOf(nodes, node);
            int[] seen = [.. Enumerable.Range(0, 2).Where(k => t >= 0 && !double.IsNaN(series.OutputAt(t, k)))];
            if (seen.Length > 0)
            {
                var c = CreateMatrix.DenseOfRowVectors(seen.Select(k => parts.C.Row(k)));
                var e = CreateVector.Dense(
                    [.. seen.Select(k => system.Units.Outputs[k].Apply(series.OutputAt(t, k)) - Output(h, node)[k])]);
                var inverse = ((c * p * c.Transpose())
                    + CreateMatrix.DenseOfDiagonalArray([.. seen.Select(k => own.Noise.Measurement[k])])).Inverse();
                var gain = p * c.Transpose() * inverse;
                (h, p) = (h + (gain * e), (identity - (gain * c)) * p);
                scores.Add(Math.Sqrt(e * inverse * e / seen.Length));
            }

            filtered.Add((h, p));
        }

        var smoothed = filtered.ToList();
        for (int node = nodes[^1] - 1; node >= 0; node--)
        {
            var (h, p, f) = Predict(filtered[node].H, filtered[node].P, node + 1);
            var gain = filtered[node].P * f.Transpose() * p.Inverse();
            smoothed[node] = (filtered[node].H + (gain * (smoothed[node + 1].H - h)),
                filtered[node].P + (gain * (smoothed[node + 1].P - p) * gain.Transpose()));
        }

        (Vector<double>, Matrix<double>) Ahead(int t) => Enumerable.Range(nodes[t - 5] + 1, nodes[t] - nodes[t - 5])
            .Aggregate(filtered[nodes[t - 5]], (state, node) => Predict(state.H, state.P, node) is var (h, p, _)
            ? (h, p) : default);
        void Agrees(Estimates estimates, int first, Func<int, (Vector<double> H, Matrix<double> P)> textbook, double tolerance)
        {
            var expected = Enumerable.Range(first, series.Length - first).Select(t => (Node: nodes[t], State: textbook(t)))
                .ToList();
            var (centre, scale) = system.Units.Outputs[1];
            Close.Relative(tolerance, expected.Select(one => centre + (scale * Output(one.State.H, one.Node)[1])),
                estimates.Outputs[1].Skip(first));
            Close.Relative(tolerance, expected.Select(one => one.State.H[2] * system.Units.States[2]),
                estimates.States[2].Skip(first));
            Close.Relative(tolerance, expected.Select(one => scale * Math.Sqrt(parts.C.Row(1) * one.State.P * parts.C.Row(1))),
                estimates.Deviations[1].Skip(first));
        }

        Agrees(model.Filter(series), 0, t => filtered[nodes[t]], 1e-9);
        Agrees(model.Forecast(series, 5), 5, Ahead, 1e-9);
        Agrees(model.Smooth(series), 0, t => smoothed[nodes[t]], 1e-6);
        Close.Relative(1e-9, scores, model.Filter(series).Scores.Where(double.IsFinite));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void The_smoother_halves_the_noise_of_a_Duffing_oscillator_and_its_bands_hold_the_truth(double shaking)
    {
        // Without shaking the error is that of a few coefficients, so that one model's bands say little.
        List<double> filtered = [], smoothed = [], forecast = [];
        foreach (int seed in Enumerable.Range(0, shaking > 0 ? 2 : 5))
        {
            var model = Simulator.Train(Shaken(2000, 0.1, shaking, seed).Data, new() { Model = "poly:2,3" });
            var (data, truth, speed) = Shaken(2000, 0.1, shaking, 100 + seed);
            double Held(Estimates own) =>
                truth.Select((y, t) => Math.Abs(own.Outputs[0][t] - y) <= 1.96 * own.Deviations[0][t] ? 1.0 : 0).Average();
            var smooth = model.Smooth(data[0]);
            Assert.InRange(Rms(smooth.Outputs[0].Zip(truth, (a, b) => a - b)), 0, 0.05);
            Assert.InRange(Rms(smooth.States[1].Zip(speed, (a, b) => a - b)), 0, 0.1 * Rms(speed));
            Assert.InRange(model.OutputNoise[0], 0.09, 0.11);
            smoothed.Add(Held(smooth));
            filtered.Add(Held(model.Filter(data[0])));
            forecast.Add(Held(model.Forecast(data[0], 10)));
        }

        Assert.All([smoothed, filtered, forecast], shares => Assert.InRange(shares.Average(), 0.9, 0.99));
    }

    [Fact]
    public void A_gap_is_filled_in_a_wider_band()
    {
        var (model, (data, truth, _)) = (Simulator.Train(Shaken(1500, 0.1, 0.1, 0).Data, new() { Model = "poly:2,3" }),
            Shaken(500, 0.1, 0.1, 1, gap: 200..240));
        var smooth = model.Smooth(data[0]);
        Assert.InRange(Rms(smooth.Outputs[0].Zip(truth, (a, b) => a - b).Take(200..240)), 0, 0.3 * Rms(truth));
        Assert.InRange(smooth.Deviations[0][220] / smooth.Deviations[0][100], 1.3, 10);
        Assert.Equal(40, smooth.Scores.Count(double.IsNaN));
    }

    [Fact]
    public void The_innovation_has_a_mean_square_of_1_until_the_system_changes()
    {
        Assert.InRange(Rms(Duffing.Value.Filter(Shaken(2000, 0.1, 0, 1).Data[0]).Scores), 0.9, 1.1);
        Assert.InRange(Rms(Duffing.Value.Filter(Shaken(2000, 0.1, 0, 1, stiffness: 1.5).Data[0]).Scores), 2, 100);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.73, 1)]
    [InlineData(2.5, 0.1)]
    public void A_stream_gives_what_the_filter_does_and_allocates_nothing(double delay, double pace)
    {
        var fitted = Duffing.Value.Fitted;
        var own = (OutputModel)fitted.Learned;
        var system = own.System.Copy();
        system.Delays[0] = delay * fitted.Preprocessing.TimeScale;
        var model = new Simulator(new(fitted.Spec, fitted.Objective, fitted.Preprocessing, own with { System = system },
            fitted.Summary, fitted.Reading));
        var series = Shaken(900, 0.1, 0, 1, gap: 50..60).Data[0]
            .WithTimes([.. Enumerable.Range(0, 900).Select(t => pace * ((0.1 * t) + (t > 300 ? 0.52 : 0)))]);
        var (stream, streamed, before) = (model.OpenStream(), new double[900 * 3], 0L);
        for (int t = 0; t < series.Length; t++)
        {
            before = t == 700 ? GC.GetAllocatedBytesForCurrentThread() : before;
            stream.Push(series.Times[t], [series[t, 0]], [series.OutputAt(t)]);
            (streamed[t], streamed[900 + t], streamed[1800 + t]) = (stream.Outputs[0], stream.Deviations[0], stream.States[1]);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        var whole = model.Filter(series);
        Close.Within(1e-5, [.. whole.Outputs[0], .. whole.Deviations[0], .. whole.States[1]], streamed);
    }

    [Fact]
    public void The_tool_filters_files_and_pipes_and_scores_forecasts()
    {
        using var folder = new TempFolder();
        Duffing.Value.Save(folder["m.json"]);
        Shaken(200, 0.1, 0, 1, gap: 50..60).Data.Write(folder["d.csv"]);
        Tool Run(string command, params string[] more) => Tool.Run([command, folder["m.json"], folder["d.csv"], .. more]);
        static IEnumerable<double> Numbers(string csv) =>
            csv.TrimEnd().Split('\n').Skip(1).SelectMany(row => row.Split(',')[1..^1])
            .Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture));
        Assert.StartsWith("series,time,y,y_sd,h1,h2,score", Run("predict", "--smooth").Output);
        Assert.StartsWith("series,time,y,y_sd,y_measured_sd,h1,h2,score", Run("predict", "--horizon", "3").Output);
        Close.Within(1e-5, Numbers(Run("predict", "--filter").Output),
            Numbers(Tool.Piped(File.ReadAllBytes(folder["d.csv"]), "predict", folder["m.json"], "-", "--filter").Output));
        var scores = Run("evaluate", "--horizon", "5", "--warm-up", "20", "--json").Json;
        Assert.InRange((double)scores["rmse"], 0.07, Math.Min(0.13, (double)scores["last_value_rmse"]));
        Run("predict", "--smooth", "--horizon", "2").Refused("Leave one out");
        Run("predict", "--horizon", "0").Refused("at least 1 sample");
        Run("predict", "--centred").Refused("--centred is for a detector");
    }

    [Fact(Explicit = true)]
    public void On_BallBeam_a_forecast_five_steps_ahead_beats_holding_the_last_value()
    {
        var model = Simulator.Train(SeriesSet.Read(Archive.Beside("systems", "BallBeam/train.csv"),
            new() { TargetColumns = ["last"] }), new() { WarmUp = 50 });
        var card = model.EvaluateForecast(model.Read(Archive.Beside("systems", "BallBeam/test.csv")), 5);
        Assert.InRange(card.Model.Rmse / card.LastValue.Rmse, 0, 0.9);
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    // y'' = u - stiffness y - 0.3 y' - 0.5 y^3 + shaking, which is white noise that nobody measures.
    private static (SeriesSet Data, double[] Truth, double[] Speed) Shaken(
        int samples, double noise, double shaking, int seed, Range? gap = null, double stiffness = 1)
    {
        const int Parts = 20;
        const double Step = 0.1 / Parts;
        var rng = new Rng(seed);
        var waves = Enumerable.Range(0, 20).Select(_ => (Rate: rng.Uniform(0.2, 2.5), Phase: rng.Uniform(0, 7))).ToList();
        double Input(double t) => waves.Sum(wave => Math.Sin((wave.Rate * t) + wave.Phase)) / Math.Sqrt(10);
        double[] times = [.. Enumerable.Range(0, samples).Select(t => 0.1 * t)], truth = new double[samples],
            speed = new double[samples];
        for (int t = 1; t < samples; t++)
        {
            var (y, v) = (truth[t - 1], speed[t - 1]);
            for (int part = 0; part < Parts; part++)
            {
                y += Step / 2 * v;
                double force = Input(times[t - 1] + ((part + 0.5) * Step)) - (stiffness * y) - (0.5 * y * y * y);
                v = ((v * (1 - (0.15 * Step))) + (Step * force) + (shaking * Math.Sqrt(Step) * rng.Normal())) / (1
                    + (0.15 * Step));
                y += Step / 2 * v;
            }

            (truth[t], speed[t]) = (y, v);
        }

        double[] measured = [.. truth.Select(y => y + (noise * rng.Normal()))];
        measured.AsSpan(gap ?? ..0).Fill(double.NaN);
        return (new SeriesSet([Series.FromChannels([[.. times.Select(Input)], measured], times: times)], ["u", "y"])
            .WithOutputs("y"), truth, speed);
    }
}
