using Naed.Basics;

namespace Naed.Data;

/// <summary>Robust statistics of the time between samples. All are 0 if no series has two samples.</summary>
/// <param name="LowerQuartile">A quarter of the intervals are shorter.</param>
/// <param name="Median">The typical interval.</param>
/// <param name="UpperQuartile">A quarter are longer.</param>
/// <param name="UpperDecile">A tenth are longer.</param>
/// <param name="Pace">The mean of those near the median, which rounded times do not bias.</param>
internal readonly record struct Intervals(
    double LowerQuartile,
    double Median,
    double UpperQuartile,
    double UpperDecile,
    double Pace)
{
    /// <summary>A pause is this many times the upper decile.</summary>
    public const int PauseFactor = 20;

    private const int MostSampled = 50_000;

    /// <summary>A longer interval is a pause in the recording, and says nothing of its pace.</summary>
    public double Pause => PauseFactor * UpperDecile;

    public static Intervals Of(IReadOnlyList<Series> series)
    {
        long total = series.Sum(s => s.Length - 1L);
        if (total == 0)
            return default;

        // Random gaps between the intervals that are drawn: a fixed one could fall in step with the length of the series.
        int longestGap = total <= MostSampled ? 1 : (int)(2 * total / MostSampled);
        var rng = new Rng(0);
        List<double> sample = [];
        long next = 0;
        foreach (var one in series)
        {
            var times = one.Times;
            for (; next < times.Length - 1; next += 1 + rng.Below(longestGap))
                sample.Add(times[(int)next + 1] - times[(int)next]);
            next -= times.Length - 1;
        }

        sample.Sort();
        double At(double share) => sample[(int)(share * (sample.Count - 1))];
        return new(At(0.25), At(0.5), At(0.75), At(0.9), sample.TakeWhile(interval => interval <= 1.5 * At(0.5)).Average());
    }

    /// <summary>Each pause, by the series and the sample that ends it.</summary>
    public IEnumerable<(Series Series, int Sample, double Length)> Pauses(IEnumerable<Series> series)
    {
        foreach (var one in series)
        {
            for (int t = NextPause(one.Times, 1); t < one.Length; t = NextPause(one.Times, t + 1))
                yield return (one, t, one.Times[t] - one.Times[t - 1]);
        }
    }

    private int NextPause(ReadOnlySpan<double> times, int t)
    {
        double pause = Pause;
        while (t < times.Length && times[t] - times[t - 1] <= pause)
            t++;
        return t;
    }
}
