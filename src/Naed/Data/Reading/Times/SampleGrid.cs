using System.Runtime.InteropServices;
using Naed.Basics;

namespace Naed.Data;

/// <summary>The values of consecutive channels at one time, as a row of the input gave them.</summary>
/// <param name="Stamp">The time.</param>
/// <param name="FirstChannel">The channel of the first value.</param>
/// <param name="Index">Its place among the rows of its grid, in the order of the file.</param>
/// <param name="Line">Its line.</param>
/// <param name="Label">Its label, if it has one.</param>
internal record struct StampedRow(Stamp Stamp, int FirstChannel, int Index, int Line, string? Label);

/// <summary>Gathers the stamped values of one series, in any order, and lays them out on the union of their times.</summary>
internal sealed class SampleGrid(ReadContext context)
{
    private const int HalfDay = 43_200;

    private readonly List<double> values = [];
    private int width;

    /// <summary>In the order in which they were added, until a series is built from them.</summary>
    public List<StampedRow> Rows { get; } = [];

    /// <summary>Makes room at once, which spares a long recording the copies of growing lists.</summary>
    public void Expect(int rows, int valuesInRow)
    {
        Rows.EnsureCapacity(Math.Min(rows, DataLimits.Samples));
        values.EnsureCapacity((int)Math.Min((long)rows * valuesInRow, DataLimits.Values / 10));
    }

    /// <summary>Adds a row; all have the same number of values.</summary>
    public void Add(Stamp stamp, int firstChannel, ReadOnlySpan<double> sample, int line, string? label = null)
    {
        DataLimits.Check((long)values.Count + sample.Length, DataLimits.Values, "value", context.Line(line));
        Rows.Add(new(stamp, firstChannel, Rows.Count, line, label));
        values.AddRange(sample);
        width = sample.Length;
    }

    /// <summary>Whether two rows give one channel different values at one time.</summary>
    public bool Clash(StampedRow row, StampedRow other)
    {
        Span<double> own = ValuesOf(row), theirs = ValuesOf(other);
        for (int c = 0; c < width && row.Stamp == other.Stamp && row.FirstChannel == other.FirstChannel; c++)
        {
            if (Math.Abs(own[c] - theirs[c]) > 0)
                return true;
        }

        return false;
    }

    public Series Build(int channels, SeriesFacts facts, InputPlace place) => Build(.., channels, facts, place);

    /// <summary>The series of some of the rows. Their labels, if they have any, become its label or its spans.</summary>
    public Series Build(Range part, int channels, SeriesFacts facts, InputPlace place, double? secondsPerUnit = null)
    {
        var rows = CollectionsMarshal.AsSpan(Rows)[part];
        if (!RowOrder.IsSorted(rows))
            rows.Sort((a, b) => a.Stamp == b.Stamp ? a.Index.CompareTo(b.Index) : a.Stamp.CompareTo(b.Stamp));
        while (rows.Length > 0 && !ValuesOf(rows[^1]).ContainsAnyExcept(double.NaN))
            rows = rows[..^1];
        int length = 0;
        for (int i = 0; i < rows.Length; i++)
            length += StartsSample(rows, i) ? 1 : 0;
        double[] grid = context.Factory.Allocate(length, channels, place), times = new double[length];
        int[] lines = new int[length];
        string?[] labels = new string?[length];
        for (int i = 0, t = -1; i < rows.Length; i++)
        {
            if (StartsSample(rows, i))
            {
                times[++t] = rows[i].Stamp.ToTime(rows[0].Stamp);
                lines[t] = rows[i].Line;
                if (t > 0)
                    CheckStep(rows[i - 1], rows[i], times[t] > times[t - 1] && double.IsFinite(times[t] - times[0]));
            }

            labels[t] ??= rows[i].Label;
            Merge(rows[i], grid.AsSpan(t * channels + rows[i].FirstChannel), times[t]);
        }

        var start = rows[0].Stamp;
        var origin = new SeriesOrigin(place.Source, place.Line)
        {
            Lines = lines.AsSpan().ContainsAnyExcept(place.Line) ? lines : null,
            SecondsPerUnit = start.Kind == StampKind.Number ? secondsPerUnit ?? TimeUnits.OfEpoch(start.Seconds) : 1,
            Start = start.Kind == StampKind.Number ? null : start,
        };
        var spans = LabelSpan.Runs(length, t => labels[t]);
        facts = spans is [var only] && only.Count == length ? facts with { Target = new ClassLabel(only.Label) }
            : spans.Count > 0 ? facts with { Target = new SampleLabels(spans) }
            : facts;
        return new Series(times, grid, channels, null).With(facts with { Origin = origin });
    }

    private static bool StartsSample(Span<StampedRow> rows, int i) => i == 0 || rows[i].Stamp != rows[i - 1].Stamp;

    private Span<double> ValuesOf(StampedRow row) => CollectionsMarshal.AsSpan(values).Slice(row.Index * width, width);

    private void CheckStep(StampedRow earlier, StampedRow later, bool representable)
    {
        if (!representable)
            throw context.Line(later.Line).Error("the times span too wide a range for their steps. Rescale them.");
        if (later.Stamp.Kind == StampKind.Clock && later.Stamp.Since(earlier.Stamp) > HalfDay && later.Index < earlier.Index)
        {
            throw context.Line(earlier.Line).Error(
                "the clock seems to pass midnight, so the order is open. Add the date to each time.");
        }
    }

    private void Merge(StampedRow row, Span<double> sample, double time)
    {
        var added = ValuesOf(row);
        for (int c = 0; c < added.Length; c++)
        {
            if (double.IsNaN(sample[c]))
            {
                sample[c] = added[c];
            }
            else if (sample[c] == added[c])
            {
                context.Warn("repeat", context.Line(row.Line), "repeats an earlier sample of its series, which is counted once.");
            }
            else if (!double.IsNaN(added[c]))
            {
                throw context.Line(row.Line).Error(
                    $"one series has both {Csv.Number(sample[c])} and {Csv.Number(added[c])} at time {Csv.Number(time)}. " +
                    "Keep one value for each time. If these are two series, give ReadOptions.SeriesColumn for each column that " +
                    "tells them apart.");
            }
        }
    }
}
