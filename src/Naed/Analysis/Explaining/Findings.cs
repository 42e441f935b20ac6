using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Puts evidence into words.</summary>
internal static class Findings
{
    // A second cue is told if it has this weight beside the first.
    private const double Notable = 0.35;

    // A time is told if a brief stretch stands out by this part of the evidence: steady cues stay under 0.2, and bursts pass 0.3.
    private const double Outstanding = 0.25, Brief = 0.35, Most = 0.85;

    /// <summary>The duration is that of a typical series; 0 if a time within it means nothing.</summary>
    public static Finding Of(string label, Evidence evidence, IReadOnlyList<string> channels, TimeUnit unit, double duration)
    {
        var shares = Shares(channels, [.. channels.Select((_, c) => evidence.OfChannel(c))]);
        if (Cue.In(evidence) is not [var first, .. var rest]
            || !(evidence.ByLevel.Sum() + evidence.ByBand.Sum(row => row.Sum()) > 0))
        {
            return new(label, "nothing that the model sees sets it apart in this data", shares) { Evidence = evidence };
        }

        var cues = rest.Take(1)
            .Where(cue => cue.Weight > Notable * first.Weight)
            .Prepend(first)
            .Select(cue => cue.Describe(channels, unit));
        var when = duration > 0 && first.Channel < channels.Count ? When(evidence.ByMoment[first.Channel]) : null;
        string time = when is var (from, to)
            ? $", from {unit.Time(from * duration)} to {unit.Time(to * duration)} {unit.Name} after the start"
            : "";
        return new(
            label, $"{cues.First()}{time}{string.Concat(cues.Skip(1).Select(cue => $"; also {cue}"))}{Listed(shares)}", shares)
        {
            Frequency = first.Frequency,
            Direction = first.Direction,
            Start = when?.From * duration,
            End = when?.To * duration,
            Evidence = evidence,
        };
    }

    /// <summary>What speaks against counts as nothing.</summary>
    public static ChannelShare[] Shares(IReadOnlyList<string> channels, double[] sizes)
    {
        double total = sizes.Sum(size => Math.Max(0, size));
        return
        [
            .. channels.Zip(sizes, (name, size) =>
                new ChannelShare(name, total > 0 ? Math.Max(0, size) / total : 1.0 / sizes.Length)),
        ];
    }

    /// <summary>The few largest in brackets; nothing for a lone channel.</summary>
    public static string Listed(ChannelShare[] shares) => shares.Length == 1 ? "" : $" ({Largest(shares)})";

    public static string Largest(ChannelShare[] shares) => string.Join(", ", shares
        .OrderByDescending(own => own.Share)
        .Take(3)
        .Where(own => own.Share >= 0.1)
        .Select(own => $"{Escape.Plain(own.Name)} {Digits.Fixed(100 * own.Share, 0)}%")
        .DefaultIfEmpty("many channels"));

    // What a model has learned by heart lies all over the series, so only what stands above the usual moment counts.
    private static (double From, double To)? When(double[] moments)
    {
        double usual = Math.Max(0, moments.Order().ElementAt(moments.Length / 2));
        double[] excess = [.. moments.Select(part => part - usual)];
        double Held((int First, int Length) stretch) => excess.Skip(stretch.First).Take(stretch.Length).Sum();
        var stretches = Enumerable
            .Range(1, (int)(Brief * moments.Length))
            .Select(length =>
                Enumerable.Range(0, moments.Length - length + 1).Select(first => (First: first, Length: length)).MaxBy(Held))
            .ToList();
        double most = stretches.Max(Held);
        return
            most > 0
            && most >= Outstanding * moments.Sum(part => Math.Max(0, part))
            && stretches.First(own => Held(own) >= Most * most) is var (from, count)
            ? ((double)from / moments.Length, (double)(from + count) / moments.Length)
            : null;
    }
}
