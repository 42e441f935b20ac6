using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace Naed.Tests;

/// <summary>Generated data for numbers and for each sample's label, and models of it.</summary>
internal static class Recordings
{
    private static readonly ConcurrentDictionary<(TaskKind, string), Lazy<TrainedModel>> Models = new();

    /// <summary>y'' = force(y, y') + u from rest, under a sum of sines. Only y is measured, with noise.</summary>
    public static SeriesSet Forced(Func<double, double, double> force, int samples, double noise, int seed = 0, double drive = 1)
    {
        const double Interval = 0.1;
        var rng = new Rng(seed);
        var waves = Enumerable.Range(0, 20).Select(_ => (Rate: rng.Uniform(0.2, 2.5), Phase: rng.Uniform(0, 7))).ToList();
        double Input(double t) => drive * waves.Sum(wave => Math.Sin((wave.Rate * t) + wave.Phase)) / Math.Sqrt(10);
        var path = RungeKutta.FourthOrder(
            Vector<double>.Build.Dense(2), 0, (samples - 1) * Interval, (4 * samples) - 3,
            (t, h) => Vector<double>.Build.Dense([h[1], force(h[0], h[1]) + Input(t)]));
        double[] times = [.. Enumerable.Range(0, samples).Select(t => t * Interval)];
        double[][] channels = [[.. times.Select(Input)], [.. times.Select((_, t) => path[4 * t][0] + (noise * rng.Normal()))]];
        return new([Series.FromChannels(channels, times: times)], ["u", "y"]);
    }

    public static SeriesSet Duffing(int samples = 600, int seed = 0) =>
        Forced((y, v) => -y - (0.3 * v) - (0.5 * y * y * y), samples, 0.02, seed).WithOutputs("y");

    /// <summary>
    /// Two channels that take turns between a slow wave, a fast one and a raised level; with gaps and uneven times.
    /// </summary>
    public static SeriesSet Regimes(int samples = 1500, int seed = 0)
    {
        var rng = new Rng(seed);
        int Regime(int t) => t / 60 % 3;
        double Value(int t, int c) => t < samples - 1 && rng.Below(40) == 0
            ? double.NaN
            : Math.Sin((Regime(t) == 1 ? 1.3 * t : 0.3 * t) + c) + (Regime(t) == 2 ? 2 * c : 0) + (0.2 * rng.Normal());
        var series = Series.FromChannels(
            [.. Enumerable.Range(0, 2).Select(c => Enumerable.Range(0, samples).Select(t => Value(t, c)).ToArray())],
            times: [.. Enumerable.Range(0, samples).Select(t => (0.5 * t) + rng.Uniform(0, 0.2) + (t > 100 ? 2 : 0))]);
        return new(
            [series.WithLabels([.. Enumerable.Range(0, samples).Select(t => t % 500 < 30 ? null : Toy.Hostile[Regime(t)])])],
            ["ax", "ay"]);
    }

    /// <summary>Waves about a level, of which the target is a hundredth and a thousand.</summary>
    public static SeriesSet Levels(int count = 80, int seed = 0) =>
        Toy.Waves(count, 20, classes: 4, seed: seed)
            .WithTargets([.. Enumerable.Range(0, count).Select(i => 1000 + (i % 4 / 100.0))], "depth");

    /// <summary>A baseline gets a well-damped system, since it takes thousands of steps to learn a resonance.</summary>
    public static SeriesSet For(TaskKind task, int seed = 0, string spec = "bank") => task switch
    {
        TaskKind.Regression => Levels(seed: seed),
        TaskKind.Simulation when !ModelSpec.Parse(spec).IsNaed =>
            Forced((y, v) => (-4 * y) - (4 * v), 1500, 0.002, seed).WithOutputs("y"),
        TaskKind.Simulation => Duffing(1500, seed),
        _ => Regimes(seed: seed),
    };

    public static TrainingOptions Quick(string spec) =>
        new()
        {
            Model = spec,
            Steps =
                spec == "ensemble" ? 40
                : spec == "lstm:1,8" ? 400 : 150,
            Starts = 1,
            LearningRate = 0.03,
        };

    /// <summary>Trained once for all tests.</summary>
    public static TrainedModel Model(TaskKind task, string spec) =>
        Models.GetOrAdd((task, spec), _ => new(() => TrainedModel.Train(For(task, spec: spec), Quick(spec)))).Value;

    /// <summary>Every number that the model gives.</summary>
    public static double[] Answers(this TrainedModel model, SeriesSet data) => model switch
    {
        Classifier own => own.Probabilities(data),
        Regressor own => [.. own.Predict(data)],
        Simulator own => [.. data.SelectMany(series => own.Predict(series)).SelectMany(output => output)],
        _ => [.. data.SelectMany(((Segmenter)model).Predict).SelectMany(answer => answer.Probabilities)],
    };
}
