using Naed.Basics;

namespace Naed.Data;

/// <summary>The values and intervals that a model was trained on, to tell when new data is of another kind.</summary>
/// <param name="Lowest">Of each channel.</param>
/// <param name="Highest">Of each channel.</param>
/// <param name="LeastSpan">Of each channel: the smallest difference between its extremes in any one series.</param>
/// <param name="ShortInterval">The lower quartile of the time between samples; 0 if unknown.</param>
/// <param name="LongInterval">The upper quartile.</param>
internal sealed record DataRange(double[] Lowest, double[] Highest, double[] LeastSpan, double ShortInterval, double LongInterval)
{
    // In widths of the range, beyond its ends.
    private const double FarValue = 3;
    private const double FarInterval = 3;
    private const double Faint = 30;

    /// <summary>A channel without values has the range from 0 to 0.</summary>
    public static DataRange Of(SeriesSet data)
    {
        int n = data.ChannelNames.Count;
        double[] Filled(double value) => [.. Enumerable.Repeat(value, n)];
        double[] lowest = Filled(double.MaxValue), highest = Filled(double.MinValue), leastSpan = Filled(double.MaxValue);
        foreach (var series in data)
        {
            for (int c = 0; c < n; c++)
            {
                var (low, high) = Extremes(series, c);
                (lowest[c], highest[c]) = (Math.Min(lowest[c], low), Math.Max(highest[c], high));
                leastSpan[c] = Math.Min(leastSpan[c], Math.Max(0, high - low));
            }
        }

        foreach (int c in Enumerable.Range(0, n).Where(c => lowest[c] > highest[c]))
            lowest[c] = highest[c] = 0;
        var spacing = Intervals.Of(data);
        return new(lowest, highest, leastSpan, spacing.LowerQuartile, spacing.UpperQuartile);
    }

    /// <summary>That spans the values of both.</summary>
    public DataRange With(DataRange other) => this with
    {
        Lowest = [.. Lowest.Zip(other.Lowest, Math.Min)],
        Highest = [.. Highest.Zip(other.Highest, Math.Max)],
        LeastSpan = [.. LeastSpan.Zip(other.LeastSpan, Math.Min)],
    };

    /// <summary>What sets one series apart from the range, at most once for each kind.</summary>
    public IReadOnlyList<RangeWarning> Warnings(Series series, IReadOnlyList<string> channels)
    {
        List<RangeWarning>? warnings = null;
        bool faint = series.Length > 2;
        for (int c = 0; c < series.Channels; c++)
        {
            var (low, high) = Extremes(series, c);
            faint &= high - low < LeastSpan[c] / Faint;
            double margin = FarValue * (Highest[c] > Lowest[c] ? Highest[c] - Lowest[c] : Math.Max(Math.Abs(Highest[c]), 1));
            if (warnings is not null || (low >= Lowest[c] - margin && high <= Highest[c] + margin))
                continue;
            double far = high > Highest[c] + margin ? high : low;
            warnings =
            [
                new(
                    "value",
                    Enumerable.Range(0, series.Length).First(t => series[t, c] == far),
                    $"{Digits.Significant(far)} in {Wording.Quote(channels[c])} is far outside the training data's range, " +
                    $"{Digits.Significant(Lowest[c])} to {Digits.Significant(Highest[c])}. Check the value and its unit."),
            ];
        }

        if (faint)
            (warnings ??= []).Add(new("faint", 0, "the values vary far less than in any training series. Check their unit."));
        if (HasOtherPace(series.Times))
        {
            (warnings ??= []).Add(new(
                "interval",
                0,
                $"the samples are {Digits.Significant(Intervals.Of([series]).Median)} apart, but those of the training data " +
                $"were {Digits.Significant((ShortInterval + LongInterval) / 2)}. Check that the times are in the same unit."));
        }

        return warnings ?? (IReadOnlyList<RangeWarning>)[];
    }

    private static (double Low, double High) Extremes(Series series, int channel)
    {
        var values = series.Values;
        double low = double.MaxValue, high = double.MinValue;
        for (int i = channel; i < values.Length; i += series.Channels)
            (low, high) = (values[i] < low ? values[i] : low, values[i] > high ? values[i] : high);
        return (low, high);
    }

    private bool HasOtherPace(ReadOnlySpan<double> times)
    {
        int longer = 0, shorter = 0;
        for (int t = 1; t < times.Length && ShortInterval > 0; t++)
        {
            longer += times[t] - times[t - 1] > FarInterval * LongInterval ? 1 : 0;
            shorter += times[t] - times[t - 1] < ShortInterval / FarInterval ? 1 : 0;
        }

        return 2 * Math.Max(longer, shorter) > times.Length - 1;
    }
}

/// <summary>One way in which a series is unlike the training data, and the sample at which that shows.</summary>
internal sealed record RangeWarning(string Kind, int Sample, string Message)
{
    public string Describe(Series series, int index) => $"{series.PlaceOf(Sample, $"Series {index}")}: {Message}";
}
