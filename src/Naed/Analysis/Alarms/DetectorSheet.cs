using Naed.Basics;
using Naed.Dynamics;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>A detector in words.</summary>
internal static class DetectorSheet
{
    private const int MostAlarms = 20;

    /// <summary>What it watches in each channel.</summary>
    public static TextTable Channels(FittedModel model)
    {
        var (running, names) = ((NormalRunning)model.Learned, model.Preprocessing.Channels);
        var unit = new TimeUnit(model.Reading.SecondsPerUnit, running.Interval);
        var probes = running.Probes.ToLookup(probe => probe.Channel);
        string[] Row(string name, int c)
        {
            double[] windows = [.. probes[c].Where(probe => probe.Measure == Measure.Wave)
                .Select(probe => probe.Window * running.Clocks[c].Interval)];
            return
            [
                name,
                windows.Length > 1 ? $"{unit.Duration(windows[0]).Split(' ')[0]} to {unit.Duration(windows[^1])}"
                : windows.Length > 0
                ? unit.Duration(windows[0])
                    : probes.Contains(c) ? "none: it is constant" : "none: too few values",
                $"{probes[c].Sum(probe => probe.Codebook.Count)}",
                string.Join(", ", probes[c].SelectMany(probe => probe.Partners).Select(partner => names[partner])),
            ];
        }

        return new TextTable(["channel", "windows", "stored states", "goes with"], names.Select(Row)).WithoutEmptyColumns();
    }

    /// <summary>The strongest alarms, each with the channels that it names.</summary>
    public static Explanation Explain(FittedModel model, IReadOnlyList<(Series Series, IReadOnlyList<Alarm> Alarms)> found)
    {
        var all = found.SelectMany(
            (own, i) => own.Alarms.Select(alarm => (own.Series, Name: own.Series.Name ?? $"{i}", Alarm: alarm))).ToList();
        var findings = all.OrderByDescending(own => own.Alarm.Score).Take(MostAlarms).Select(own =>
        {
            string[] named = [.. own.Alarm.Channels];
            var shares = named.Union(model.Preprocessing.Channels)
                .Select(name => new ChannelShare(name, named.Contains(name) ? 1.0 / named.Length : 0));
            return new Finding((found.Count > 1 ? $"{own.Name}, " : "") + own.Alarm.When,
                $"{own.Alarm.Why} (score {Digits.Significant(own.Alarm.Score, 3)})", shares)
            {
                Start = own.Alarm.Start - own.Series.Times[0],
                End = own.Alarm.End - own.Series.Times[0],
            };
        });
        return new(all.Count == 0 ? "No alarms." : $"{Wording.Count(all.Count, "alarm")}, the strongest first:", [.. findings]);
    }
}
