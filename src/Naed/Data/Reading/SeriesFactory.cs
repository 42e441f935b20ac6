using Naed.Basics;

namespace Naed.Data;

/// <summary>Makes the series of one set: drops padding, enforces the limits, and shares equal time axes.</summary>
internal sealed class SeriesFactory(ReadBudget? shared = null)
{
    private readonly Dictionary<int, double[]> countingTimes = [];
    private readonly ReadBudget budget = shared ?? new();

    /// <summary>Copies [samples, channels]. Empty times stand for 0, 1, 2, ...</summary>
    public Series FromSamples(
        ReadOnlySpan<double> values,
        int channels,
        ReadOnlySpan<double> times,
        SeriesFacts facts,
        InputPlace place)
    {
        int length = (UnpaddedLength(values) + channels - 1) / channels;
        Reserve(length, channels, place);
        return new Series(Times(times, length), values[..(length * channels)].ToArray(), channels, null).With(facts);
    }

    /// <summary>Copies channels; a short one ends in gaps. Empty times stand for 0, 1, 2, ...</summary>
    public Series FromChannels(
        IReadOnlyList<double[]> channels, ReadOnlySpan<double> times, string? label, InputPlace place, string? name = null)
    {
        int length = channels.Select(channel => UnpaddedLength(channel)).DefaultIfEmpty().Max();
        double[] values = Allocate(length, channels.Count, place);
        for (int c = 0; c < channels.Count; c++)
        {
            for (int t = 0; t < Math.Min(length, channels[c].Length); t++)
                values[t * channels.Count + c] = channels[c][t];
        }

        return new Series(Times(times, length), values, channels.Count, label, name);
    }

    /// <summary>Room for a series, filled with gaps.</summary>
    public double[] Allocate(int length, int channels, InputPlace place)
    {
        Reserve(length, channels, place);
        double[] values = new double[length * channels];
        Array.Fill(values, double.NaN);
        return values;
    }

    private static int UnpaddedLength(ReadOnlySpan<double> values)
    {
        int length = values.Length;
        while (length > 0 && double.IsNaN(values[length - 1]))
            length--;
        return length;
    }

    private void Reserve(int length, int channels, InputPlace place)
    {
        if (length == 0)
            throw place.Error("has no values. Give the series at least one, or remove it.");
        DataLimits.CheckShape(length, channels, place);
        budget.SpendSeries((long)length * channels, place);
    }

    /// <summary>The first of the given times; 0, 1, 2, ... if there are none.</summary>
    public double[] Times(ReadOnlySpan<double> given, int length)
    {
        if (!given.IsEmpty)
            return given[..length].ToArray();
        if (!countingTimes.TryGetValue(length, out double[]? times))
            countingTimes[length] = times = [.. Enumerable.Range(0, length).Select(t => (double)t)];
        return times;
    }
}
