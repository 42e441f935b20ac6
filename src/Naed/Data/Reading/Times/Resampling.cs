using Naed.Basics;

namespace Naed.Data;

/// <summary>Puts the channels of a recording on one even grid.</summary>
internal static class Resampling
{
    // An interval of this many typical ones is a pause, which no interpolation bridges.
    private const double Pause = 10;

    // A Hann window over a sinc, in steps of the new grid: flat to a third of its rate, and 40 dB down from half of it.
    private const int HalfWidth = 10;
    private const double Cutoff = 0.42;

    private const int SamplesToJudge = 4096, FewestShared = 16;

    /// <summary>The samples in a unit of time of the fastest channel, if channels have times of their own; else null.</summary>
    /// <remarks>
    /// Two channels that lose samples at random, or share a clock, have values at once at least as often as by chance.
    /// </remarks>
    public static double? RateOfOwnClocks(Series series)
    {
        int length = Math.Min(series.Length, SamplesToJudge);
        if (series.Channels < 2 || !series.Values[..(length * series.Channels)].Contains(double.NaN))
            return null;
        int[][] present =
        [
            .. Enumerable.Range(0, series.Channels)
                .Select(c => Enumerable.Range(0, length).Where(t => !double.IsNaN(series[t, c])).ToArray()),
        ];
        int[] densest = present.MaxBy(own => own.Length)!;
        bool TakeTurns(int[] other) => (double)densest.Length * other.Length / length is >= FewestShared and var byChance
            && densest.Intersect(other).Count() < 0.5 * byChance
            && other.Count(t => t > densest[0] && t < densest[^1]) > other.Length / 2;
        return present.Any(TakeTurns) ? Digits.Round(1 / Spacing([.. densest.Select(t => series.Times[t])]).Pace, 3) : null;
    }

    /// <summary>Linear between values. A gap remains in a pause, and more than an interval beyond the ends.</summary>
    public static double[] Interpolate(double[] times, double[] values, double[] grid)
    {
        (times, values) = WithoutGaps(times, values);
        return Interpolate(times, values, grid, Spacing(times));
    }

    /// <param name="series">A recording, whose labels and outputs go with it.</param>
    /// <param name="step">Between the new samples, in the unit of its times.</param>
    /// <param name="budget">Of the set.</param>
    public static Series Onto(Series series, double step, ReadBudget budget)
    {
        var place = series.PlaceOf(new InputPlace("The series"));
        double[] times = series.Times.ToArray();
        var stretches = Stretches(times, step, series.Channels, place, budget);
        double[] grid = [.. stretches.SelectMany(own => own)];
        double[] Of(Series source)
        {
            double[] all = new double[grid.Length * source.Channels];
            for (int c = 0; c < source.Channels; c++)
            {
                var (own, values) = WithoutGaps(times, source.WithChannels([c]).Values.ToArray());
                var spacing = Spacing(own);
                foreach (var (t, value) in stretches.SelectMany(part => Filtered(own, values, part, step, spacing)).Index())
                    all[(t * source.Channels) + c] = value;
            }

            return all;
        }

        int FirstFrom(int sample) => sample >= times.Length ? grid.Length
            : SortedTimes.FirstFrom(grid, times[sample] - (1e-6 * step));
        var target = series.Facts.Target switch
        {
            SampleNumbers own => own with { Values = Of(series.WithValues(own.Values.ToArray(), own.Outputs.Length)) },
            SampleLabels own => new SampleLabels(
            [
                .. own.Spans.Select(span =>
                    new LabelSpan(FirstFrom(span.Start), FirstFrom(span.End) - FirstFrom(span.Start), span.Label))
                    .Where(span => span.Count > 0),
            ]),
            var other => other,
        };
        var origin = series.Facts.Origin! with { Lines = null };
        return new Series(grid, Of(series), series.Channels, null).With(series.Facts with { Target = target, Origin = origin });
    }

    private static Intervals Spacing(double[] times) => times.Length > 1 ? Intervals.Of([new(times, times, 1, null)]) : default;

    private static (double[] Times, double[] Values) WithoutGaps(double[] times, double[] values) => values.Contains(double.NaN)
        ? ([.. times.Where((_, t) => !double.IsNaN(values[t]))], Array.FindAll(values, value => !double.IsNaN(value)))
        : (times, values);

    // The grid starts anew after each pause.
    private static List<double[]> Stretches(double[] times, double step, int channels, InputPlace place, ReadBudget budget)
    {
        double pause = Pause * Math.Max(Spacing(times).UpperDecile, step), total = 0;
        List<(double Start, double Count)> parts = [];
        for (int from = 0, t = 1; t <= times.Length; t++)
        {
            if (t < times.Length && times[t] - times[t - 1] <= pause)
                continue;
            parts.Add((times[from], Math.Floor(((times[t - 1] - times[from]) / step) + 1e-6) + 1));
            (from, total) = (t, total + parts[^1].Count);
        }

        if ((total < 2 && times.Length > 1) || !(times[^1] + step > times[^1]))
            throw place.Error("would have one sample, or times too close to tell apart. Give another ReadOptions.Resample.");
        DataLimits.CheckShape((long)Math.Min(total, 1e12), channels, place);
        budget.SpendValues(((long)total - times.Length) * channels, place);
        return parts.ConvertAll(part => Even(part.Start, step, (int)part.Count));
    }

    private static double[] Even(double start, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(k => start + (k * step))];

    private static double[] Interpolate(double[] times, double[] values, double[] grid, Intervals spacing)
    {
        double[] result = new double[grid.Length];
        int next = SortedTimes.FirstFrom(times, grid[0]);
        for (int k = 0; k < grid.Length; k++)
        {
            while (next < times.Length && times[next] < grid[k])
                next++;
            var (a, b) = (Math.Max(next - 1, 0), Math.Min(next, times.Length - 1));
            int nearest = b < 0 || grid[k] - times[a] > times[b] - grid[k] ? b : a;
            result[k] = a < b && times[b] - times[a] <= Pause * spacing.UpperQuartile
                ? values[b] + ((values[a] - values[b]) * (times[b] - grid[k]) / (times[b] - times[a]))
                : nearest >= 0 && Math.Abs(grid[k] - times[nearest]) <= 1.001 * spacing.UpperQuartile ? values[nearest]
                : double.NaN;
        }

        return result;
    }

    // To a lower rate: onto a grid that is a whole number of times finer, and from there through the filter.
    private static double[] Filtered(double[] times, double[] values, double[] grid, double step, Intervals spacing)
    {
        double ratio = spacing.Pace > 0 ? Math.Min(step / spacing.Pace, times.Length) : 1;
        if (ratio < 1.02)
            return Interpolate(times, values, grid, spacing);
        int factor = (int)(Math.Abs(ratio - Math.Round(ratio)) < 1e-6 ? Math.Round(ratio) : Math.Ceiling(2 * ratio));
        double[] fine = Interpolate(times, values, Even(grid[0], step / factor, ((grid.Length - 1) * factor) + 1), spacing);
        double Tap(double x) =>
            (x == 0 ? 2 * Cutoff : double.SinPi(2 * Cutoff * x) / (Math.PI * x)) * (1 + double.CosPi(x / HalfWidth));
        double[] taps = [.. Enumerable.Range(0, HalfWidth * factor).Select(j => Tap((double)j / factor))];
        double gain = (2 * taps.Sum()) - taps[0];
        double At(int centre)
        {
            // Beyond an end or into a gap, the signal is taken to stand at the centre's value.
            double Offset(int t) => t >= 0 && t < fine.Length && !double.IsNaN(fine[t]) ? fine[t] - fine[centre] : 0;
            double sum = 0;
            for (int j = 1; j < taps.Length; j++)
                sum += taps[j] * (Offset(centre - j) + Offset(centre + j));
            return fine[centre] + (sum / gain);
        }

        return [.. grid.Select((_, k) => At(k * factor))];
    }
}
