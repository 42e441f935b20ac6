using System.Runtime.InteropServices;

namespace Naed.Data;

/// <summary>
/// Uses the order of a table's rows where their times alone would mislead: a clock that wraps, starts again, ticks more slowly
/// than the samples come, or is wrong for a moment. Rows in no order are left to be sorted.
/// </summary>
internal sealed class RowOrder(SampleGrid grid, ReadContext context)
{
    // Minutes and seconds; a day; and minutes and seconds that look like hours and minutes.
    private static readonly double[] ClockPeriods = [3600, 86_400, 216_000];

    private const int ShortestMeanRun = 3;
    private const double WildDistance = 100;
    private const double FewClashes = 0.05;

    private Span<StampedRow> Rows => CollectionsMarshal.AsSpan(grid.Rows);

    public static bool IsSorted(ReadOnlySpan<StampedRow> rows) => Falls(rows).Count == 0;

    /// <summary>Mends the times, and gives the rows of each recording.</summary>
    /// <param name="afterBlank">The indices of the rows that follow a blank line; null if all rows are of one series.</param>
    /// <param name="timed">Whether the stamps come from the file.</param>
    public List<Range> Recordings(HashSet<int>? afterBlank, bool timed)
    {
        if (!IsSorted(Rows))
        {
            Unwrap();
            DropWild();
        }

        int[] starts = [0, .. afterBlank is null ? [] : Breaks(afterBlank, timed), Rows.Length];
        var parts = starts.Zip(starts.Skip(1), (from, to) => from..to).ToList();
        foreach (var part in parts)
            Spread(Rows[part]);
        return parts;
    }

    private static List<int> Falls(ReadOnlySpan<StampedRow> rows)
    {
        List<int> falls = [];
        for (int i = 1; i < rows.Length; i++)
        {
            if (rows[i].Stamp.CompareTo(rows[i - 1].Stamp) < 0)
                falls.Add(i);
        }

        return falls;
    }

    private double Step(int i) => Rows[i].Stamp.Since(Rows[i - 1].Stamp);

    private double TypicalStep()
    {
        double[] rises = [.. Enumerable.Range(1, Math.Min(Rows.Length - 1, 10_000)).Select(Step).Where(step => step > 0).Order()];
        return rises.ElementAtOrDefault(rises.Length / 2);
    }

    private void Unwrap()
    {
        if (Rows[0].Stamp.Kind != StampKind.Clock)
            return;
        double latest = grid.Rows.Max(row => row.Stamp.Seconds), period = Array.Find(ClockPeriods, p => p > latest);
        double longestStep = Math.Min(period / 4, 100 * TypicalStep());
        var wraps = Falls(Rows).FindAll(i => period > 0 && Step(i) + period <= longestStep);
        if (wraps.Count == 0 || 2 * wraps.Count >= Rows.Length)
            return;
        context.Warn("wrap", context.Line(Rows[wraps[0]].Line), "the clock wraps round to 0 here, and is read as running on.");
        for (int i = 0, passed = 0; i < Rows.Length; i++)
        {
            passed += passed < wraps.Count && wraps[passed] == i ? 1 : 0;
            Rows[i].Stamp = Rows[i].Stamp.Plus(passed * period);
        }
    }

    // A time far from all others, out of turn among rows that are otherwise in order.
    private void DropWild()
    {
        Stamp[] sorted = [.. grid.Rows.Select(row => row.Stamp).Order()];
        Stamp low = sorted[sorted.Length / 4], high = sorted[^(1 + (sorted.Length / 4))];
        double reach = WildDistance * high.Since(low);
        bool IsWild(StampedRow row) => low.Since(row.Stamp) > reach || row.Stamp.Since(high) > reach;
        var wild = grid.Rows.FindAll(IsWild);
        if (reach == 0 || wild.Count == 0 || !IsSorted(CollectionsMarshal.AsSpan(grid.Rows.FindAll(row => !IsWild(row)))))
            return;
        context.Warn(
            "wild time",
            context.Line(wild[0].Line),
            "the time is far from those around it, so the sample is left " +
            $"out{(wild.Count > 1 ? $", and {wild.Count - 1} more" : "")}. " +
            "Correct the time to keep it.");
        grid.Rows.RemoveAll(IsWild);
    }

    private IEnumerable<int> Breaks(HashSet<int> afterBlank, bool timed)
    {
        var falls = Falls(Rows);
        bool restarts = falls.Count > 0 && Rows.Length >= ShortestMeanRun * (falls.Count + 1)
            && (falls.TrueForAll(i => !LabelText.Same(Rows[i].Label, Rows[i - 1].Label)) || HasClash());
        List<int> breaks = restarts ? falls.FindAll(IsRestart) : [];
        if (breaks.Count > 0)
        {
            context.Warn(
                "restart",
                context.Line(Rows[breaks[0]].Line),
                "the time starts again here, so a new recording is read wherever it does.");
        }

        // Where the clock runs on across a blank line, the line is only layout. So are blank lines between all rows.
        double jump = afterBlank.Count > 0 ? 3 * TypicalStep() : 0;
        int[] blanks = afterBlank.Count == 0 || 2 * afterBlank.Count >= Rows.Length
            ? []
            : [.. Enumerable.Range(1, Rows.Length - 1).Where(i => afterBlank.Contains(Rows[i].Index))];
        blanks = [.. blanks.Where(i => !timed || Step(i) <= 0 || Step(i) > jump)];
        if (blanks.Length > 0)
        {
            context.Warn(
                "blank lines",
                context.Line(Rows[blanks[0]].Line),
                "follows a blank line, which is read as the start of a new recording. If it is none, remove the blank lines.");
        }

        return breaks.Union(blanks).Order();
    }

    // Two rows that changed places fall back by a step or two. A restart falls behind the samples before it.
    private bool IsRestart(int i) => Rows[i].Stamp.CompareTo(Rows[Math.Max(0, i - ShortestMeanRun)].Stamp) <= 0;

    private bool HasClash()
    {
        var seen = new Dictionary<Stamp, StampedRow>();
        return grid.Rows.Exists(row => !seen.TryAdd(row.Stamp, row) && grid.Clash(row, seen[row.Stamp]));
    }

    // Rows that share a stamp get even steps up to the next one: where most do, or a few of many.
    private void Spread(Span<StampedRow> rows)
    {
        int shared = 0, clashes = 0, first = 0;
        for (int i = 1; i < rows.Length; i++)
        {
            shared += rows[i].Stamp == rows[i - 1].Stamp ? 1 : 0;
            if (rows[i].Stamp == rows[i - 1].Stamp && grid.Clash(rows[i], rows[i - 1]) && clashes++ == 0)
                first = i;
        }

        bool coarse = 4 * shared >= rows.Length && shared > 1 && 2 * clashes >= shared;
        if (clashes == 0
            || !(coarse || clashes <= FewClashes * rows.Length)
            || rows[0].Stamp == rows[^1].Stamp
            || !IsSorted(rows))
        {
            return;
        }

        context.Warn(
            "coarse times",
            context.Line(rows[first].Line),
            "has the time of the row before, with other values. Such rows keep their order, evenly spaced up to the next time.");
        double tick = TypicalStep(), step = tick;
        for (int start = 0, end; start < rows.Length; start = end)
        {
            for (end = start + 1; end < rows.Length && rows[end].Stamp == rows[start].Stamp;)
                end++;
            step = end < rows.Length
                ? Math.Min(rows[end].Stamp.Since(rows[start].Stamp), tick) / (end - start)
                : Math.Min(step, tick / (end - start));
            for (int i = start + 1; i < end; i++)
                rows[i].Stamp = rows[start].Stamp.Plus((i - start) * step);
        }
    }
}
