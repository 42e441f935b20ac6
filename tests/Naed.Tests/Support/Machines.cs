namespace Naed.Tests;

/// <summary>Generated normal running, and faults to plant in it. The benchmarks share this file.</summary>
internal static class Machines
{
    public const int FaultStart = 1200, FaultLength = 150;

    public static readonly string[] Processes = ["white", "slow", "cycle", "chaos", "heavy tails", "switching", "gaps", "pump"];

    public static readonly string[] PumpChannels = ["shaft", "valve", "flow", "hum"];

    private static readonly Lazy<Detector> OfPump = new(() => Detector.Train(Normal("pump", 5000, 0)));

    /// <summary>Trained once for all tests.</summary>
    public static Detector Pump => OfPump.Value;

    public static SeriesSet Normal(string process, int length, int seed) =>
        new([Series.FromChannels(Channels(process, length, new(seed)))], process is "pump" or "gaps" ? PumpChannels : null);

    /// <summary>With each value replaced, given its sample and its channel.</summary>
    public static SeriesSet Changed(this SeriesSet data, Func<int, int, double, double> change) => data.With(data.Select(series =>
        series.WithValues([.. series.Values.ToArray()
            .Select((value, i) => change(i / series.Channels, i % series.Channels, value))], series.Channels)));

    /// <summary>The pump with one fault, from <see cref="FaultStart"/>.</summary>
    public static Series Faulty(AlarmKind kind, int channel, int seed)
    {
        var rng = new Rng(seed);
        double[][] pump = Channels("pump", 2000, rng);
        double[] own = pump[channel], other = Channels("pump", 2000, rng)[channel];
        double deviation = ChannelMath.Moments(own).Deviation;
        for (int t = FaultStart; t < FaultStart + (kind == AlarmKind.Spike ? 1 : FaultLength); t++)
        {
            // A strange shape and a broken relation fade in and out, so that no jump gives them away.
            double fade = Math.Min(1, Math.Min(t - FaultStart, FaultStart + FaultLength - t) / 25.0);
            own[t] = kind switch
            {
                AlarmKind.Shape => double.Lerp(own[t], (1.4 * deviation * Math.Sin(0.45 * t)) + (0.05 * rng.Normal()), fade),
                AlarmKind.Level => own[t] + (5 * deviation),
                AlarmKind.Spike => own[t] + (8 * deviation),
                AlarmKind.Stuck => own[FaultStart],
                _ => double.Lerp(own[t], other[t], fade),
            };
        }

        return new SeriesSet([Series.FromChannels(pump)], PumpChannels)[0];
    }

    private static double[][] Channels(string process, int length, Rng rng)
    {
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(-200, 200 + length).Select(value).ToList().Skip(200)];
        double[] Cycle(double period)
        {
            double phase = rng.Uniform(0, Math.Tau);
            return Each(_ => Math.Sin(phase += (Math.Tau / period) + (0.003 * rng.Normal())) + (0.4 * Math.Sin(2 * phase))
                + (0.05 * rng.Normal()));
        }

        double x = rng.Uniform(0.5, 1.5), y = 1, z = 20, lagged = 0;
        switch (process)
        {
            case "white":
                return [Each(_ => rng.Normal()), Each(_ => 100 + rng.Normal())];
            case "slow":
                return [Each(_ => x = (0.97 * x) + rng.Normal())];
            case "cycle":
                return [Cycle(37)];
            case "heavy tails":
                return [Each(_ => rng.Normal() / Math.Sqrt(Enumerable.Range(0, 4).Average(_ => Math.Pow(rng.Normal(), 2))))];
            case "switching":
                return [Each(_ => Math.Round(10 * (y = rng.Below(60) == 0 ? -y : y) + rng.Normal())), Each(_ => 7)];
            case "chaos":
                return [Each(_ =>
                {
                    for (int part = 0; part < 10; part++)
                    {
                        (x, y, z) =
                            (x + (0.03 * (y - x)), y + (0.003 * ((x * (28 - z)) - y)), z + (0.003 * ((x * y) - (8 * z / 3))));
                    }
                    return x + (0.2 * rng.Normal());
                })];
            case "gaps":
                return [.. Channels("pump", length, rng).Select(
                    own => own.Select((value, t) => t < length - 1 && rng.Below(12) == 0 ? double.NaN : value).ToArray())];
            default:
                double[] valve = Each(_ => ((x, y) = ((1.6 * x) - (0.68 * y) + (0.2 * rng.Normal()), x)).Item1);
                return [Cycle(50), valve, [.. valve.Select(
                    opening => (lagged += 0.3 * (opening - lagged)) + (0.05 * rng.Normal()))], Each(_ => rng.Normal())];
        }
    }
}
