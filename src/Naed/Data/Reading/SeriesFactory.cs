namespace Naed;

/// <summary>Makes the series of one set: drops padding, enforces the limits, and shares equal time axes.</summary>
internal sealed class SeriesFactory
{
    private readonly Dictionary<int, double[]> countingTimes = [];
    private long valueCount;
    private int seriesCount;

    /// <summary>Copies one channel. Empty times stand for 0, 1, 2, ...</summary>
    public Series FromValues(ReadOnlySpan<double> values, ReadOnlySpan<double> times, string? label, string? name, Place place)
    {
        int length = UnpaddedLength(values);
        Reserve(length, 1, place);
        return new Series(Times(times, length), values[..length].ToArray(), 1, label, name);
    }

    /// <summary>Copies channels; a short one ends in gaps. Empty times stand for 0, 1, 2, ...</summary>
    public Series FromChannels(
        IReadOnlyList<double[]> channels, ReadOnlySpan<double> times, string? label, Place place, string? name = null)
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
    public double[] Allocate(int length, int channels, Place place)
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

    private void Reserve(int length, int channels, Place place)
    {
        if (length == 0)
            throw place.Error("has no values. Give the series at least one, or remove it.");
        DataLimits.CheckShape(length, channels, place);
        DataLimits.Check(valueCount += (long)length * channels, DataLimits.Values, "value", place);
        DataLimits.Check(++seriesCount, DataLimits.SeriesCount, "time signal", place);
    }

    private double[] Times(ReadOnlySpan<double> given, int length)
    {
        if (!given.IsEmpty)
            return given[..length].ToArray();
        if (!countingTimes.TryGetValue(length, out double[]? times))
            countingTimes[length] = times = [.. Enumerable.Range(0, length).Select(t => (double)t)];
        return times;
    }
}
