using System.Runtime.InteropServices;

namespace Naed;

/// <summary>Gathers the stamped values of one series, in any order, and lays them out on the union of their times.</summary>
internal sealed class SampleGrid(ReadContext context)
{
    private const int HalfDay = 43_200;

    private readonly List<Entry> entries = [];
    private readonly List<double> values = [];

    public int Count => entries.Count;

    /// <summary>Adds the values of consecutive channels at one time.</summary>
    public void Add(Stamp stamp, int firstChannel, ReadOnlySpan<double> sample, int line)
    {
        DataLimits.Check((long)values.Count + sample.Length, DataLimits.Values, "value", context.Line(line));
        entries.Add(new(stamp, firstChannel, values.Count, sample.Length, line));
        values.AddRange(sample);
    }

    public Series Build(int channels, string? label, string? name, Place place)
    {
        entries.Sort((a, b) => a.Stamp == b.Stamp ? a.Offset.CompareTo(b.Offset) : a.Stamp.CompareTo(b.Stamp));
        int used = 1 + entries.FindLastIndex(entry => HasValue(ValuesOf(entry)));
        int length = Enumerable.Range(0, used).Count(StartsSample);
        double[] grid = context.Factory.Allocate(length, channels, place), times = new double[length];
        for (int i = 0, t = -1; i < used; i++)
        {
            if (StartsSample(i))
            {
                times[++t] = entries[i].Stamp.ToTime(entries[0].Stamp);
                if (t > 0)
                    CheckStep(entries[i - 1], entries[i], times[t] > times[t - 1] && double.IsFinite(times[t] - times[0]));
            }

            Merge(entries[i], grid.AsSpan(t * channels + entries[i].FirstChannel), times[t]);
        }

        return new Series(times, grid, channels, label, name);
    }

    private static bool HasValue(ReadOnlySpan<double> sample) => sample.ContainsAnyExcept(double.NaN);

    private bool StartsSample(int i) => i == 0 || entries[i].Stamp != entries[i - 1].Stamp;

    private Span<double> ValuesOf(Entry entry) => CollectionsMarshal.AsSpan(values).Slice(entry.Offset, entry.Count);

    private void CheckStep(Entry earlier, Entry later, bool representable)
    {
        if (!representable)
            throw context.Line(later.Line).Error("the times span too wide a range for their steps. Rescale them.");
        if (
            later.Stamp.Kind == StampKind.Clock
            && later.Stamp.Seconds - earlier.Stamp.Seconds > HalfDay
            && later.Offset < earlier.Offset)
        {
            throw context
                .Line(earlier.Line)
                .Error("the clock seems to pass midnight, so the order is open. Add the date to each time.");
        }
    }

    private void Merge(Entry entry, Span<double> sample, double time)
    {
        var place = context.Line(entry.Line);
        var added = ValuesOf(entry);
        for (int c = 0; c < added.Length; c++)
        {
            if (double.IsNaN(sample[c]))
            {
                sample[c] = added[c];
            }
            else if (sample[c] == added[c])
            {
                context.Warn("repeat", place, "repeats an earlier sample of its series, which is counted once.");
            }
            else if (!double.IsNaN(added[c]))
            {
                throw place.Error(
                    $"one series has both {Csv.Number(sample[c])} and {Csv.Number(added[c])} at time {Csv.Number(time)}. " +
                    "Keep one value for each time, or tell series apart with --series-column.");
            }
        }
    }

    private readonly record struct Entry(Stamp Stamp, int FirstChannel, int Offset, int Count, int Line);
}
