using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>What normal running would have looked like where an alarm's cause shows best, in the data's units.</summary>
/// <param name="Times">Of the curve.</param>
/// <param name="Values">A stored window, a stored level, or what the other channels of a relation foretell.</param>
internal sealed record NearestNormal(double[] Times, double[] Values)
{
    private const int Points = 100, LongestRelation = 600, BeforeRelation = 64;

    /// <summary>Null if the cause's probe was not read while the alarm lasted.</summary>
    public static NearestNormal? Of(NormalRunning model, Series series, Alarm alarm, AlarmCause cause)
    {
        var probe = cause.Probe!;
        var ((centre, scale), interval) = (model.Scalings[probe.Channel], model.Clocks[probe.Channel].Interval);
        var (states, window) = (new ChannelStates(model, probe.Needs), probe.Window * interval);
        var (fitted, farthest, best) = (new List<(double Time, double Value)>(), -1f, (NearestNormal?)null);
        double from = alarm.Start - (probe.IsDistance ? 0 : BeforeRelation * interval),
            to = alarm.End + (alarm.IsCentred ? window : 0);

        // A block has forgotten what lies four windows back.
        int Sample(double time) => SortedTimes.FirstFrom(series.Times, time);
        int first = Sample(from - (4 * probe.Reach * interval)), end = Math.Min(series.Length, Sample(to) + 1);
        states.Follow(series.Piece(first, end - first), t =>
        {
            double time = series.Times[first + t];
            if (time < from || !probe.CanBeRead(states.Channels) || !states.Channels[probe.Channel].IsFresh)
                return;
            var view = probe.View(states.Channels, states.Room);
            if (probe.Measure == Measure.Relation && fitted.Count < LongestRelation)
                fitted.Add((time, centre + (scale * probe.Fitted(view))));
            if (!probe.IsDistance || probe.Codebook.Distance(view) <= farthest)
                return;
            farthest = probe.Codebook.Distance(view);
            double[] h = State(probe, states.Channels[probe.Channel],
                probe.Codebook[probe.Codebook.Nearest(view, new float[probe.Codebook.Room])]);
            double[] ages = [.. Enumerable.Range(0, Points + 1).Select(i => 1 - ((double)i / Points))];
            best = new([.. ages.Select(age => time - (age * window))],
                [.. ages.Select(age => centre + (scale * Filter.Recall(h, age)))]);
        });
        return fitted.Count > 0 ? new([.. fitted.Select(own => own.Time)], [.. fitted.Select(own => own.Value)]) : best;
    }

    // A stored wave has no level, so it gets that of the signal.
    private static double[] State(Probe probe, ChannelState channel, ReadOnlySpan<float> code) =>
        probe.Measure == Measure.Level ? [code[0], .. new double[Codebook.Width]] : [channel[probe.Block][0], .. code];
}
