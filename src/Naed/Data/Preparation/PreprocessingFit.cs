using Naed.Basics;

namespace Naed.Data;

/// <summary>What a model asks of its preprocessing; <see cref="Fit"/> chooses the rest from the training data alone.</summary>
internal sealed record PreprocessingFit
{
    /// <summary>The mean duration of a training series in model time, as in the paper's experiments.</summary>
    public const double Duration = 10;

    // Series are standardised one by one if the loudest tenth is this many times louder than the quietest tenth.
    private const double AmplitudeSpread = 100;

    // Statistics come from series drawn over the whole set, with about this many values in all.
    private const long SampleValues = 2_000_000;

    public int Derivatives { get; init; }

    public int SubSteps { get; init; } = 1;

    /// <summary>Short series get at least this many solver steps.</summary>
    public int FewestSteps { get; init; } = 40;

    public bool Asinh { get; init; }

    /// <summary>Whether series are standardised one by one; null does so if their amplitudes differ greatly.</summary>
    public bool? PerSeries { get; init; } = false;

    /// <summary>
    /// For a model of each sample, which is causal: the number of typical intervals that last <see cref="Duration"/>.
    /// </summary>
    public double? Memory { get; init; }

    /// <summary>Whether scalings are those of <see cref="AboutZero"/>.</summary>
    public bool KeepsZero { get; init; }

    /// <summary>A scaling that leaves zero where it is, unless all values are on one side; then about a round number.</summary>
    public static Scaling AboutZero(IEnumerable<double[]> rows)
    {
        double[] values = [.. rows.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty()];
        var (mean, deviation) = ChannelMath.Moments(values);
        if (deviation <= 1e-12 * Math.Abs(mean))
            return new(mean, Math.Max(Math.Abs(mean), 1));
        double unit = Math.Pow(10, Math.Floor(Math.Log10(deviation / 2)));
        double centre = values.Min() <= 0 && values.Max() >= 0 ? 0 : Math.Round(mean / unit) * unit;
        return new(centre, double.Hypot(deviation, mean - centre));
    }

    public Preprocessing Fit(SeriesSet data)
    {
        var spacing = Intervals.Of(data);
        var (span, intervals) = TimeWithoutPauses(data, spacing);
        double step = Duration / Memory ?? (intervals > 0 ? Duration * data.Count / intervals : Duration);
        double timeScale = intervals == 0 ? Duration : Memory is null ? Duration * data.Count / span : step * intervals / span;
        if (!double.IsNormal(timeScale))
        {
            throw new InputException(
                $"{data.Source}: the times are too large or too close together to scale. Give them in another unit.");
        }

        int count = (int)Math.Max(64, SampleValues / data.Average(s => s.Values.Length));
        Series[] sample = [.. new Rng(0).Permutation(data.Count).Take(count).Order().Select(i => data[i])];
        var preprocessing = new Preprocessing
        {
            Channels = data.ChannelNames,
            TimeScale = timeScale,
            Step = step,
            MaxStep = Math.Min(1.3 * step, Duration / FewestSteps),
            LongestInterval = intervals > 0 ? LongestInterval(data, spacing) * timeScale : null,
            Range = DataRange.Of(data),
            SubSteps = SubSteps,
            Derivatives = Derivatives,
            PerSeries = false,
            Asinh = Asinh,
            Causal = Memory is not null,
            ChannelScalings =
            [
                .. data.ChannelNames.Select((_, c) => Standardise(sample.Select(s => ChannelMath.Filled(s, c, double.NaN)))),
            ],
            InputScalings = [],
        };
        preprocessing = preprocessing with
        {
            PerSeries = PerSeries ?? AmplitudesDiffer(sample.Select(preprocessing.ScaledChannels)),
        };

        double[][][] inputs = [.. sample.Select(preprocessing.UnscaledInputs)];
        Scaling[] scalings = [.. inputs[0].Select((_, i) => Standardise(inputs.Select(series => series[i])))];
        if (scalings.Any(s => !double.IsFinite(s.Centre) || !double.IsNormal(s.Scale)))
        {
            throw new InputException(
                $"{data.Source}: the values are too large, or change too fast, to scale. Give them in another unit.");
        }

        return preprocessing with
        {
            InputScalings = KeepsZero ? Array.ConvertAll(scalings, s => s with { Centre = 0 }) : scalings,
        };
    }

    private static (double Span, double Intervals) TimeWithoutPauses(SeriesSet data, Intervals spacing)
    {
        var pauses = spacing.Pauses(data).ToLookup(pause => pause.Series);
        double Span(Series series) => !pauses.Contains(series)
            ? series.Times[^1] - series.Times[0]
            : Enumerable.Range(1, series.Length - 1).Select(t => series.Times[t] - series.Times[t - 1])
                .Where(interval => interval <= spacing.Pause).Sum();
        return (data.Sum(Span), data.Sum(series => series.Length - 1L) - pauses.Sum(own => (long)own.Count()));
    }

    // After the length of a typical series even the slowest state has settled, so more time would add only cost.
    private double LongestInterval(SeriesSet data, Intervals spacing) =>
        spacing.UpperDecile
        * Math.Max(Intervals.PauseFactor, 20 * Memory ?? data.Select(s => s.Length).Order().ElementAt(data.Count / 2));

    private static bool AmplitudesDiffer(IEnumerable<double[][]> series)
    {
        double[] amplitudes = [.. series.Select(ChannelMath.Amplitude).Where(a => a > Preprocessing.AmplitudeFloor).Order()];
        return amplitudes.Length > 0
            && amplitudes[^(1 + (amplitudes.Length / 10))] > AmplitudeSpread * amplitudes[amplitudes.Length / 10];
    }

    private Scaling Standardise(IEnumerable<double[]> rows)
    {
        if (KeepsZero)
            return AboutZero(rows);
        var (mean, deviation) = ChannelMath.Moments([.. rows.Where(row => !double.IsNaN(row[0])).SelectMany(row => row)]);

        // A constant channel becomes zero; what spread it has is rounding.
        return new Scaling(mean, deviation > 1e-12 * Math.Abs(mean) ? deviation : Math.Max(Math.Abs(mean), 1));
    }
}
