using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives the recordings of a set their rate: the option's first, then the file's, then a model's.</summary>
internal sealed class Clocks(ReadOptions options, Action<Decision> decide)
{
    // A clock this close to the given rate is taken to run at it, and keeps its own times.
    private const double Tolerance = 0.02;

    /// <summary>Whether the given rate took the place of a file's.</summary>
    public bool Overrode { get; private set; }

    /// <summary>The rate of the grid that the channels were put on, if they were.</summary>
    public double? Resampled { get; private set; }

    /// <summary>A rate turns sample numbers into seconds, and tells the unit of other times that have none.</summary>
    public Series Timed(Series series, double? stated)
    {
        var remembered = options.Remembered;
        double? binding = options.Rate ?? (remembered.RateOverrides == true ? remembered.Rate : null);

        // A model that was trained on sample numbers goes on getting them.
        stated = options.ModelChannels.Count > 0 && remembered.SecondsPerUnit is null ? null : stated;
        if ((binding ?? stated ?? remembered.Rate) is not { } rate || series.Facts.Origin is not { } origin
            || (origin.SecondsPerUnit is not null && (binding is null || series.Length < 2)))
        {
            return series;
        }

        var spacing = Intervals.Of([series]);
        double interval = series.Length > 1 ? spacing.Pace : 1;
        double? own = origin.SecondsPerUnit is { } unit ? 1 / (unit * interval) : stated;
        bool even = spacing.UpperDecile - spacing.LowerQuartile < 1e-6 * interval;
        if (own is { } was && Math.Abs(Math.Log(was / rate)) > (even ? 1e-6 : Tolerance))
        {
            Overrode = true;
            decide(new("rate", $"{Digits.Significant(rate, 6)} Hz")
            {
                Place = new(origin.File),
                Reason = $"has its own times, at {Digits.Significant(was, 6)} Hz. ReadOptions.Rate takes their place.",
            });
        }
        else if (origin.SecondsPerUnit is not null)
        {
            return series;
        }
        else if (interval != 1 || !double.IsInteger(series.Times[0]))
        {
            return series.With(series.Facts with { Origin = origin with { SecondsPerUnit = 1 / (rate * interval) } });
        }

        double start = origin.SecondsPerUnit is null ? 0 : series.Times[0];
        var timed = series.WithTimes([.. series.Times.ToArray().Select(t => (t - start) / interval / rate)]);
        return timed.With(timed.Facts with { Origin = origin with { SecondsPerUnit = 1 } });
    }

    /// <summary>On the grid that is asked for, or on that of the fastest channel if each has times of its own.</summary>
    public List<Series> OnOneGrid(List<Series> recordings, ReadBudget budget, InputPlace source)
    {
        static double Unit(Series series) => series.Facts.Origin?.SecondsPerUnit ?? 1;
        Resampled = options.Resample ?? options.Remembered.Resample;
        if (options.Resample is not null
            && recordings.Find(one => one.Facts.Origin?.SecondsPerUnit is null && Intervals.Of([one]).Median >= 1) is { } bare)
        {
            throw bare.PlaceOf(source).Error("has no times in a known unit to resample. Give its rate with ReadOptions.Rate.");
        }

        if (Resampled is null && options.ModelChannels.Count == 0
            && recordings.Take(8).Max(one => Resampling.RateOfOwnClocks(one) / Unit(one)) is { } fastest)
        {
            Resampled = Digits.Round(fastest, 3);
            bool known = recordings[0].Facts.Origin?.SecondsPerUnit is not null;
            decide(new("clocks", "joined")
            {
                Place = source,
                Reason = "its sensors have clocks of their own, so they are interpolated onto one, at the " +
                    $"{Digits.Significant(Resampled)} {(known ? "Hz" : "samples in a unit of time")} of the fastest.",
                Confirm = known ? Advice.Resample(Resampled.Value) : null,
            });
        }

        return Resampled is { } rate
            ? recordings.ConvertAll(one => Resampling.Onto(one, 1 / (rate * Unit(one)), budget))
            : recordings;
    }
}
