using Naed.Basics;
using Naed.Dynamics;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>What each indicator did while one alarm lasted, and the causes that follow from it.</summary>
/// <remarks>
/// A fault in one channel also breaks the relations that it is part of, and any sudden fault begins with a jump. So a channel is
/// ranked by its own signs and by those relations together, and a sign that lasts names the kind before one that is brief.
/// </remarks>
internal sealed class AlarmEvidence(FittedModel model, bool centred)
{
    private const int MostCauses = 4;

    // A strength that normal running hardly reaches in one channel. The threshold would not do: it grows with their number.
    private const float Clear = 0.7f;

    // In samples. The fit of a change echoes a spike for one window, and the fastest mean holds it for less than three.
    private const int LongestSpike = 12, ShortestLevel = 24;

    private readonly NormalRunning running = (NormalRunning)model.Learned;
    private readonly Sign[] signs =
        [.. ((NormalRunning)model.Learned).Indicators.Select(own => new Sign(own.Probe, own.Indicator))];


    public void Reset()
    {
        foreach (var sign in signs)
            (sign.Peak, sign.Highest, sign.Sum, sign.Strong, sign.Samples) = (0, 0, 0, 0, 0);
    }

    /// <summary>Takes one indicator at one sample whose score is above the threshold.</summary>
    public void Add(int indicator, float average, float strength)
    {
        var sign = signs[indicator];
        if (strength > sign.Peak)
            (sign.Peak, sign.Highest) = (strength, average);
        (sign.Sum, sign.Samples) = (sign.Sum + strength, sign.Samples + 1);
        sign.Strong += strength > Clear / 2 ? 1 : 0;
    }

    public Alarm ToAlarm(double start, double end, double score) =>
        new(start, end, score, Causes().Take(MostCauses)) { IsCentred = centred };

    private static double Size(IEnumerable<Sign> some, Func<Sign, double> of) => Math.Sqrt(
        Math.Pow(some.Where(sign => sign.Indicator.IsPooled).Sum(of), 2)
        + some.Where(sign => !sign.Indicator.IsPooled).Sum(sign => Math.Pow(of(sign), 2)));

    private static int[] Members(Sign relation) => [relation.Probe.Channel, .. relation.Probe.Partners];

    private IEnumerable<AlarmCause> Causes()
    {
        var own = signs.Where(sign => sign.Probe.Measure != Measure.Relation).ToLookup(sign => sign.Probe.Channel);
        var relations = signs.Where(sign => sign is { Probe.Measure: Measure.Relation, Peak: > 0 })
            .SelectMany(Members, (sign, channel) => (sign, channel)).ToLookup(one => one.channel, one => one.sign);
        double Alone(int c) => Size(own[c], sign => sign.Peak);
        double Blame(int c) => ((Alone(c) >= Clear ? 2 : 0.5) * Alone(c))
            + Size(relations[c], sign => sign.Peak * (sign.Probe.Channel == c ? 1 : 0.9));
        var ranked = own.Select(channel => channel.Key).OrderByDescending(Blame).ToList();
        double least = Math.Max(Clear, ranked.Max(Alone) / 2);
        HashSet<int> named = [];
        foreach (int c in ranked)
        {
            var broken = relations[c].Where(sign => !Members(sign).Any(named.Contains)).MaxBy(sign => sign.Peak);
            bool isFirst = named.Count == 0,
                showsAlone = Alone(c) >= (isFirst ? Math.Min(Clear, Size(relations[c], sign => sign.Peak)) : least);
            if (broken is not null && showsAlone && Size(relations[c], sign => sign.Peak) < least)
                broken = null;
            if (!showsAlone && !(broken is not null && (isFirst || broken.Peak >= least)))
                continue;
            AlarmCause? alone = showsAlone ? Own([.. own[c]]) : null, together = broken is null ? null : Relation(c, broken);
            bool lasts = alone?.Kind is AlarmKind.Stuck or AlarmKind.Level
                || Size(own[c], sign => sign.Sum / sign.Samples) >= Clear;
            bool relationLeads = !lasts
                && relations[c].Any(sign => sign.Indicator.Memory < LongestSpike && sign.Strong > 2 * ShortestLevel);
            foreach (var cause in (relationLeads ? new[] { together, alone } : [alone, together]).OfType<AlarmCause>())
                yield return cause;
            named.Add(c);
        }
    }

    private AlarmCause Own(Sign[] own)
    {
        Sign? Best(Func<Sign, bool> kind) =>
            own.Where(sign => sign.Peak > 0 && kind(sign)).MaxBy(sign => sign.Peak / sign.Indicator.Weight);
        var (stuck, level) =
            (Best(sign => sign.Probe.Measure == Measure.Repeats), Best(sign => sign.Probe.Measure == Measure.Level));
        var spike = Best(sign => sign is { Probe.Measure: Measure.Innovation, Indicator.IsPooled: false });
        var wave = Best(sign => sign is { Probe.Measure: Measure.Wave or Measure.Shape });
        int c = own[0].Probe.Channel;
        double interval = running.Clocks[c].Interval, pace = interval / running.Interval;
        double pool = own.Where(sign => sign.Indicator.IsPooled).Sum(sign => sign.Peak), size = Size(own, sign => sign.Peak);
        bool IsStrong(Sign? sign) => sign?.Peak >= Math.Min(Clear, size / 2);
        AlarmCause Cause(AlarmKind kind, double samples, Sign? shown, string words) => new(
            model.Preprocessing.Channels[c], kind, samples * interval, [],
                words.Replace("{time}", Time(samples * interval)).Replace("{name}", Name(c)))
        {
            Probe = (shown ?? Array.Find(own, sign => sign.Probe.Measure == Measure.Wave && sign.Probe.Block == wave?.Probe.Block)
                ?? own[0]).Probe,
        };
        if (IsStrong(stuck))
            return Cause(AlarmKind.Stuck, Math.Round(Math.Exp(stuck!.Highest)), null, "{name} is stuck at one value for {time}");
        bool levelLasts = IsStrong(level) && level!.Peak >= pool / 2
            && own.Any(sign => sign.Probe.Measure == Measure.Level
            && sign.Strong >= pace * Math.Max(ShortestLevel, sign.Probe.Window / 2) && sign.Peak >= size / 4);
        // A signal that has become rougher also has its largest change, but that does not stand out from the average of them.
        float rough = own.Where(sign => sign is { Probe.Measure: Measure.Innovation, Indicator.IsPooled: true })
            .Select(sign => sign.Peak / sign.Indicator.Weight).LastOrDefault();
        if (!levelLasts && spike?.Peak >= Math.Max(size / 4, rough / 2) && spike.Strong <= pace * LongestSpike)
        {
            return Cause(AlarmKind.Spike, 1, own.FirstOrDefault(sign => sign.Probe.Measure == Measure.Wave),
                "{name} has a spike or a jump");
        }
        return level is not null && (levelLasts || level.Peak >= pool)
            ? Cause(AlarmKind.Level, level.Probe.Window, level, "{name} is at a strange level, in its mean over {time}")
            : Cause(AlarmKind.Shape, wave?.Probe.Window ?? ChannelState.Window(0), null,
                "{name} has a strange shape over {time}");
    }

    private AlarmCause Relation(int channel, Sign sign)
    {
        int[] others = [.. Members(sign).Where(c => c != channel)];
        double time = sign.Indicator.Memory * running.Clocks[sign.Probe.Channel].Interval;
        var names = model.Preprocessing.Channels;
        return new(names[channel], AlarmKind.Relation, time, others.Select(c => names[c]),
            $"{Name(channel)} no longer goes with {string.Join(" and ", others.Select(Name))}, over {Time(time)}")
        {
            Probe = sign.Probe,
        };
    }

    private string Name(int channel) => Wording.Quote(model.Preprocessing.Channels[channel]);

    private string Time(double time) => new TimeUnit(model.Reading.SecondsPerUnit, running.Interval).Duration(time);

    private sealed record Sign(Probe Probe, Indicator Indicator)
    {
        public float Peak { get; set; }

        /// <summary>The average at that peak.</summary>
        public float Highest { get; set; }

        public double Sum { get; set; }

        /// <summary>The samples at which it had half a clear strength.</summary>
        public long Strong { get; set; }

        public long Samples { get; set; }
    }
}
