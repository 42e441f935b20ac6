using Naed.Basics;

namespace Naed.Data;

/// <summary>Checks and copies the arrays of a caller.</summary>
internal static class ArrayReader
{
    public static SeriesSet ReadSet(int count, Func<int, double[][]> channelsOf, IReadOnlyList<string>? labels)
    {
        if (labels is not null && labels.Count != count)
        {
            throw new InputException(
                $"There are {count} series but {Wording.Count(labels.Count, "label")}. Give one for each series.");
        }

        var factory = new SeriesFactory();
        return new(
            Enumerable.Range(0, count).Select(i => ReadSeries(channelsOf(i), labels?[i], null, new($"Series {i}"), factory)));
    }

    public static Series ReadSeries(
        IReadOnlyList<double[]> channels, string? label, double[]? times, InputPlace place, SeriesFactory? factory = null)
    {
        int length = 0;
        for (int c = 0; c < channels.Count; c++)
        {
            double[] channel = channels[c] ?? throw place.Error($"channel {c} is null. Give an array, which may be empty.");
            int infinite = Array.FindIndex(channel, double.IsInfinity);
            if (infinite >= 0)
                throw place.Error($"sample {infinite} of channel {c} is infinite. Give a finite value, or NaN for a gap.");
            length = Math.Max(length, channel.Length);
        }

        if (times is not null)
            CheckTimes(times, length, place);
        return (factory ?? new()).FromChannels(
            channels,
            times,
            label is null ? null : LabelText.Check(label, "label", place),
            place);
    }

    /// <summary>One item for each index of an array's dimension.</summary>
    public static T[] Along<T>(Array array, int dimension, Func<int, T> item) =>
        [.. Enumerable.Range(0, array.GetLength(dimension)).Select(item)];

    public static void CheckTimes(double[] times, int length, InputPlace place)
    {
        if (times.Length != length)
        {
            throw place.Error(
                $"has {Wording.Count(length, "sample")} but {Wording.Count(times.Length, "time")}. Give one for each sample.");
        }

        for (int t = 0; t < times.Length; t++)
        {
            if (!double.IsFinite(times[t] - times[0]) || (t > 0 && times[t] <= times[t - 1]))
            {
                throw place.Error(
                    $"the time of sample {t} is {(double.IsNaN(times[t]) ? "NaN" : Csv.Number(times[t]))}. Give finite, " +
                    "strictly increasing times.");
            }
        }
    }
}
