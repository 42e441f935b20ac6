using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>The size of a synthetic data set.</summary>
public sealed record SyntheticOptions
{
    /// <summary>The same seed gives the same data.</summary>
    public int Seed { get; init; }

    /// <summary>The number of training series.</summary>
    public int Train { get; init; } = 8000;

    /// <summary>The number of test series.</summary>
    public int Test { get; init; } = 2000;

    /// <summary>The evenly spaced samples of each series.</summary>
    public int Samples { get; init; } = 101;

    /// <summary>Multiplies the sum of sines that drives the system; 4 for Lorenz and otherwise 1 if null.</summary>
    public double? Amplitude { get; init; }
}

/// <summary>The paper's synthetic data sets: a random signal drives a system, whose final state gives the label.</summary>
public static class SyntheticData
{
    // Each draws a signal, and gives its label.
    private static readonly Dictionary<string, Func<Rng, double?, (Func<double, double> Signal, string Label)>> Generators = new()
    {
        ["oscillator"] = (rng, amplitude) => BySign(Sines.Draw(rng, 1, amplitude ?? 1), ForcedSystems.Oscillator),
        ["noisy-oscillator"] = (rng, amplitude) =>
            Noisy(BySign(Sines.Draw(rng, 1, amplitude ?? 1), ForcedSystems.Oscillator), rng),
        ["van-der-pol"] = (rng, amplitude) => BySign(Sines.Draw(rng, 1, amplitude ?? 1), ForcedSystems.VanDerPol),
        ["lorenz"] = (rng, amplitude) => BySign(Sines.Draw(rng, 1, amplitude ?? 4), ForcedSystems.Lorenz),
        ["lotka-volterra"] = (rng, amplitude) => LotkaVolterra(Sines.Draw(rng, 0.5, amplitude ?? 1), derivative: false),
        ["lotka-volterra-derivative"] = (rng, amplitude) => LotkaVolterra(Sines.Draw(rng, 0.5, amplitude ?? 1), derivative: true),
        [GatedDiffusion.Name] = (rng, _) => GatedDiffusion.Draw(rng),
    };

    /// <summary>The names that <see cref="Generate"/> takes.</summary>
    public static IReadOnlyList<string> Systems { get; } = [.. Generators.Keys];

    /// <summary>Generates one of <see cref="Systems"/>.</summary>
    public static (SeriesSet Train, SeriesSet Test) Generate(string system, SyntheticOptions? options = null)
    {
        options ??= new();
        Validate(system, options);
        double duration = system == GatedDiffusion.Name ? 1 : ForcedSystems.Duration;
        double[] times = [.. Enumerable.Range(0, options.Samples).Select(t => t * duration / (options.Samples - 1))];
        SeriesSet Draw(int count, Rng rng)
        {
            Rng[] streams = [.. Enumerable.Range(0, count).Select(_ => rng.Fork())];
            var series = new Series[count];
            Workers.For(count, Environment.ProcessorCount, i =>
            {
                var (signal, label) = Generators[system](streams[i], options.Amplitude);
                series[i] = new Series(times, [.. times.Select(signal)], 1, label);
            });
            return new SeriesSet(series) { Source = system };
        }

        var root = new Rng(options.Seed);
        return (Draw(options.Train, root.Fork()), Draw(options.Test, root.Fork()));
    }

    internal static void Validate(string system, SyntheticOptions options)
    {
        if (!Generators.ContainsKey(system))
            throw new InputException($"'{system}' is not a system. Choose from: {string.Join(", ", Systems)}.");
        if (options.Train < 1 || options.Test < 1 || options.Samples < 2)
        {
            throw new InputException(
                "A synthetic set needs at least 1 training series, 1 test series and 2 samples. Ask for more.");
        }

        DataLimits.Check(Math.Max(options.Train, options.Test), DataLimits.SeriesCount, "row", new(system));
        DataLimits.Check(((long)options.Train + options.Test) * options.Samples, DataLimits.Values, "value", new(system));
        if (options.Amplitude is not (null or (> 0 and <= 10)))
            throw new InputException($"The amplitude is {options.Amplitude}, but must be above 0 and at most 10.");
        if (options.Amplitude is not null && system == GatedDiffusion.Name)
            throw new InputException("The signal of gated-diffusion is 0 or 1, and has no amplitude. Leave the amplitude out.");
    }

    private static (Func<double, double>, string) BySign(Sines x, ForcedSystem system) =>
        (x.At, system.FinalState(x.At)[0] > 0 ? "positive" : "negative");

    private static (Func<double, double>, string) Noisy((Func<double, double> Signal, string Label) clean, Rng rng) =>
        (t => clean.Signal(t) + (0.01 * rng.Normal()), clean.Label);

    private static (Func<double, double>, string) LotkaVolterra(Sines root, bool derivative)
    {
        double Square(double t) => Math.Pow(root.At(t), 2);
        double[] end = ForcedSystems.LogLotkaVolterra.FinalState(Square);
        return (derivative ? t => 2 * root.At(t) * root.Slope(t) : Square, end[0] > end[1] ? "prey" : "predators");
    }
}
