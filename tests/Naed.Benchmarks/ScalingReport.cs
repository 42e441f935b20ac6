namespace Naed.Benchmarks;

/// <summary>The bank's time at ten times the series, the length and the blocks.</summary>
internal static class ScalingReport
{
    public static void Print()
    {
        static (double Fit, double Predict) Measure(int series, int length, int blocks)
        {
            // Five passes over the data, since the default number of steps grows more slowly than the data does.
            // The teacher and the fading of the remedies depend on the size, so both are off.
            var (data, options) = (
                Waves(series, length),
                new TrainingOptions
                {
                    Model = $"bank:{blocks}",
                    Steps = 5 * series / 32,
                    BatchSize = 32,
                    Design = new() { TaughtShare = 0, Plenty = int.MaxValue },
                });
            var runs = Enumerable.Range(0, 3).Select(_ =>
            {
                double fit = 0, predict = 0;
                var classifier = Timing.Time(() => Classifier.Train(data, options), ref fit);
                Timing.Time(() => classifier.Predict(data), ref predict);
                return (fit, predict);
            }).ToList();
            return (runs.Min(run => run.fit), runs.Min(run => run.predict));
        }

        Measure(2000, 200, 32);
        var usual = Measure(2000, 200, 32);
        string[] Row(string name, (double Fit, double Predict) time) =>
            [name, Digits.Fixed(time.Fit / usual.Fit, 1), Digits.Fixed(time.Predict / usual.Predict, 1)];
        Timing.Print(
            "Time against that for 2,000 series, 200 samples and 32 blocks",
            ["ten times the", "five passes of training", "prediction"],
            [
                Row("series", Measure(20_000, 200, 32)),
                Row("length", Measure(2000, 2000, 32)),
                Row("blocks", Measure(2000, 200, 320)),
            ]);
    }

    /// <summary>Noisy waves of two frequencies.</summary>
    public static SeriesSet Waves(int series, int length)
    {
        var rng = new Rng(0);
        double[] times = [.. Enumerable.Range(0, length).Select(t => (double)t)];
        return new(
            Enumerable
                .Range(0, series)
                .Select(i => new Series(
                    times,
                    Array.ConvertAll(times, t => double.SinPi(((8 + (i % 2)) * t / length) + (0.37 * i)) + rng.Uniform(-1, 1)),
                    1,
                    i % 2 == 0 ? "slow" : "fast")));
    }
}
