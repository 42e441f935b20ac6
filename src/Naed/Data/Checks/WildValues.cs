namespace Naed.Data;

/// <summary>Finds values that a fault has put far outside their channel: overloads, codes for "missing" and glitches.</summary>
/// <remarks>
/// A value is far if it lies beyond an empty stretch of distances from the median, ten times as far at its end as at its start.
/// A heavy tail has no such gap. A far value is wild if it is a usual code, or else a brief spike that its class mostly lacks.
/// A simulation's inputs are causes, such as the blows of a hammer, so no spike of theirs is wild, nor one that follows it.
/// </remarks>
internal static class WildValues
{
    private const int FewestValues = 20;
    private const double Bulk = 0.95;
    private const int LongestSpike = 3;
    private const int MedianSample = 10_000;

    // A distance's bin is its exponent and the first two bits of its mantissa: four bins to a doubling.
    private const int BinShift = 50;
    private const int GapBins = 13;

    /// <param name="data">The channels to look at.</param>
    /// <param name="inputs">If those are the outputs of a simulation, the series that they belong to.</param>
    public static List<WildValue> Find(SeriesSet data, SeriesSet? inputs = null)
    {
        var far = Far(data).SelectMany(own => Faults(data, own)).ToList();
        if (data.Task == TaskKind.Simulation)
            return far.FindAll(value => IsCode(value.Value));
        if (inputs?.Task != TaskKind.Simulation || far.Count == 0)
            return far;
        var causes = inputs.Where(series => series.Facts.Target is not null).Zip(data).DistinctBy(own => own.Second)
            .ToDictionary(own => own.Second, own => own.First);
        var blows = Far(inputs).SelectMany(own => own).Where(own => !IsCode(own.Value)).Select(own => (own.Series, own.Sample))
            .ToHashSet();
        return far.FindAll(value =>
            IsCode(value.Value) || !Enumerable.Range(value.Sample - LongestSpike, LongestSpike + 1)
                .Any(t => blows.Contains((causes[value.Series], t))));
    }

    /// <summary>For each channel that has some, its far values.</summary>
    private static IEnumerable<List<WildValue>> Far(SeriesSet data)
    {
        var parts = data.WithoutOverlap().ToArray();
        long samples = parts.Sum(part => (long)part.Series.Length - part.From);
        int[] bins = new int[1 << (63 - BinShift)];
        for (int c = 0; c < data.ChannelNames.Count && samples >= FewestValues; c++)
        {
            if (Limit(parts, c, samples, bins) is var (centre, distance))
                yield return Beyond(parts, c, centre, distance);
        }
    }

    /// <summary>The data with gaps in place of its wild values.</summary>
    public static SeriesSet Remove(SeriesSet data, SeriesSet? inputs = null)
    {
        var wild = Find(data, inputs).ToLookup(value => value.Channel, value => value.Value);
        if (wild.Count == 0)
            return data;

        // By value, since overlapping windows hold the same sample.
        var byChannel = data.ChannelNames.Select((_, c) => wild[c].ToHashSet()).ToArray();
        return data.With(data.Select(series =>
        {
            double[]? values = null;
            for (int i = 0; i < series.Values.Length; i++)
            {
                if (byChannel[i % series.Channels].Contains(series.Values[i]))
                    (values ??= [.. series.Values])[i] = double.NaN;
            }

            return values is null ? series : series.WithValues(values, series.Channels);
        }));
    }

    // Overloads such as 9.9E+37, the ends of the integer types, and rows of nines.
    private static bool IsCode(double value) => Math.Abs(value) is >= 999 and var size && size
        is >= 1e30 or 999 or 999.9 or 999.99 or 9999 or 9999.9 or 9999.99 or 99999 or 999999 or 9999999
        or 32767 or 32768 or 65535 or 2147483647 or 2147483648 or 4294967295;

    /// <summary>The channel's median and the distance from it at which values are far; null if none is.</summary>
    private static (double Centre, double Distance)? Limit((Series Series, int From)[] parts, int c, long samples, int[] bins)
    {
        if (Median(parts, c, samples) is not { } centre)
            return null;
        int Bin(double value) => (int)(BitConverter.DoubleToInt64Bits(Math.Abs(value - centre)) >> BinShift);
        Array.Clear(bins);
        long count = 0;
        int farthestCode = 0;
        foreach (var (series, from) in parts)
        {
            var values = series.Values;
            for (int i = (from * series.Channels) + c; i < values.Length; i += series.Channels)
            {
                if (IsCode(values[i]))
                    farthestCode = Math.Max(farthestCode, Bin(values[i]));
                else if (!double.IsNaN(values[i]))
                    (bins[Bin(values[i])], count) = (bins[Bin(values[i])] + 1, count + 1);
            }
        }

        int edge = -1, last = bins.AsSpan().LastIndexOfAnyExcept(0);
        for (long inside = 0; inside < (long)(Bulk * count) || edge < 0;)
            inside += bins[++edge];

        // In a channel that mostly stands still, every event would be far.
        if (edge == 0 || count < FewestValues - 1)
            edge = Math.Max(last, (int)(BitConverter.DoubleToInt64Bits(1.0) >> BinShift));
        for (int bin = edge + 1; bin <= Math.Min(last, edge + GapBins); bin++)
            edge = bins[bin] > 0 ? bin : edge;
        return Math.Max(last, farthestCode) > edge + GapBins
            ? (centre, BitConverter.Int64BitsToDouble((long)(edge + GapBins + 1) << BinShift))
            : null;
    }

    private static double? Median((Series Series, int From)[] parts, int c, long samples)
    {
        long step = (samples / MedianSample) | 1, next = 0;
        List<double> drawn = [];
        foreach (var (series, from) in parts)
        {
            for (next += from; next < series.Length; next += step)
            {
                if (series[(int)next, c] is var value and not double.NaN && !IsCode(value))
                    drawn.Add(value);
            }

            next -= series.Length;
        }

        drawn.Sort();
        return drawn.Count > 0 ? drawn[drawn.Count / 2] : null;
    }

    private static List<WildValue> Beyond((Series Series, int From)[] parts, int c, double centre, double distance)
    {
        List<WildValue> far = [];
        foreach (var (series, from) in parts)
        {
            for (int t = from; t < series.Length; t++)
            {
                if (Math.Abs(series[t, c] - centre) >= distance)
                    far.Add(new(series, t, c));
            }
        }

        return far;
    }

    // A far value that lasts is an event, and spikes that most series of a class have may be what marks it.
    private static IEnumerable<WildValue> Faults(SeriesSet data, List<WildValue> far)
    {
        var others = far.FindAll(value => !IsCode(value.Value));
        var lasting = others.Zip(others.Skip(LongestSpike))
            .Where(pair => pair.First.Series == pair.Second.Series && pair.Second.Sample - pair.First.Sample == LongestSpike)
            .Select(pair => pair.First.Series)
            .ToHashSet();
        var sizes = data.CountBy(series => series.Label ?? "").ToDictionary();
        bool marksClass = others.Select(value => value.Series).Distinct().CountBy(series => series.Label ?? "")
            .Any(spiked => spiked.Value >= 3 && 2 * spiked.Value >= sizes[spiked.Key]);
        return far.Where(value => IsCode(value.Value) || !(marksClass || lasting.Contains(value.Series)));
    }
}

internal readonly record struct WildValue(Series Series, int Sample, int Channel)
{
    public double Value => Series[Sample, Channel];
}
