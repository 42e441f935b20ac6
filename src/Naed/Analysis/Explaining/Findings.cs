using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Puts into words what a model's evidence points to, as far as the raw data bears it out.</summary>
/// <param name="channels">Their names.</param>
/// <param name="unit">Of times and frequencies.</param>
/// <param name="skill">Null for one prediction, which has its reasons whether or not they are good ones.</param>
internal sealed class Findings(IReadOnlyList<string> channels, TimeUnit unit, HeldOutSkill? skill)
{
    public const string Nothing = "nothing was learned that can be told from chance";

    /// <summary>A channel with a smaller share is not named.</summary>
    public const double Listable = 0.1;

    // A further cue is told if it has this weight beside the first.
    private const double Notable = 0.35;

    // A time is told if a brief stretch stands out by this part of the evidence: steady cues stay under 0.2, and bursts pass 0.3.
    private const double Outstanding = 0.25, Brief = 0.35, Most = 0.85;

    /// <summary>What costs nothing counts as nothing.</summary>
    public static ChannelShare[] Shares(IReadOnlyList<string> channels, double[] sizes)
    {
        double total = sizes.Sum(size => Math.Max(0, size));
        return [.. channels.Zip(
            sizes, (name, size) => new ChannelShare(name, total > 0 ? Math.Max(0, size) / total : 1.0 / sizes.Length))];
    }

    public static string Largest(ChannelShare[] shares) => string.Join(", ", shares
        .OrderByDescending(own => own.Share)
        .Take(3)
        .Where(own => own.Share >= Listable)
        .Select(own => $"{Escape.Plain(own.Name)} {Digits.Fixed(100 * own.Share, 0)}%")
        .DefaultIfEmpty("many channels"));

    public Finding None(string label, string why = Nothing) =>
        new(label, why, channels.Select(name => new ChannelShare(name, 0)));

    /// <param name="label">The class or target.</param>
    /// <param name="evidence">Where the model's gradients point.</param>
    /// <param name="check">The raw series.</param>
    /// <param name="costs">As <see cref="ChannelCosts.Weigh"/> gives them.</param>
    /// <param name="duration">Of a typical series; 0 if a time within it means nothing.</param>
    public Finding Of(
        string label, Evidence evidence, CueCheck check, (double[] Costs, (int, int)? Together) costs, double duration)
    {
        var cues = Cue.In(evidence)
            .FindAll(cue => cue.Channel == channels.Count || costs.Costs[cue.Channel] >= Listable * costs.Costs.Max());
        var said = cues.TakeWhile((cue, i) => i == 0 || cue.Weight > Notable * cues[0].Weight).Select(check.Test)
            .OfType<Statement>().ToList();
        if (said.Count == 0 && skill is { IsShown: false })
        {
            return None(
                label, skill.IsLikely ? "nothing simple sets it apart, and too little was held out to rule out chance" : Nothing);
        }

        // Every channel helps alike to recall a training series. That is taken off, unless something shows the channel to matter.
        double recall = channels.Count > 1 ? (skill?.Recalled ?? 0) * costs.Costs.Average(cost => Math.Max(0, cost)) : 0;
        bool Matters(int c) =>
            said.Exists(own => own.Cue.Channel == c) || costs.Together?.Item1 == c || costs.Together?.Item2 == c;
        var shares = Shares(channels, [.. costs.Costs.Select((cost, c) => Matters(c) ? cost : cost - recall)]);
        int main = Enumerable.Range(0, shares.Length).MaxBy(c => costs.Costs[c]);
        said = [.. said.Take(2)];

        // The shape is what is left when nothing simpler holds.
        var first = said.FirstOrDefault();
        int channel = first?.Cue.Channel ?? main;
        var when = duration > 0 && channel < channels.Count ? When(evidence.ByMoment[channel]) : null;
        if (first is not null && when is var (start, end) && !check.HoldsOnlyWithin(first, start, end))
            when = null;
        string time = when is var (from, to)
            ? $", from {unit.Time(from * duration)} to {unit.Time(to * duration)} {unit.Name} after the start"
            : "";
        string? pair = costs.Together is var (a, b) ? $"{Name(a)} and {Name(b)} act together" : null;
        string[] parts =
        [
            first is not null ? $"{Words(first)}{time}" : pair is null ? $"the shape of {Name(main)}{time}" : "",
            .. said.Skip(1).Select(own => $"also {Words(own)}"),
            pair ?? "",
        ];
        string text = string.Join("; ", parts.Where(part => part != ""));
        when = parts[0] == "" ? null : when;
        return new(label, shares.Length == 1 ? text : $"{text} ({Largest(shares)})", shares)
        {
            Frequency = first?.Cue.Frequency ?? 0,
            Direction = first?.Direction ?? 0,
            Start = when?.From * duration,
            End = when?.To * duration,
            Evidence = evidence,
            Statements = said,
            Check = check,
        };
    }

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

    private string Name(int channel) => Escape.Plain(channels[channel]);

    private string Words(Statement statement)
    {
        var (cue, relation, centre, spread) = statement;
        string Pick(params string[] words) => words[(int)relation];
        if (cue.Channel == channels.Count)
        {
            return Pick(
                "larger swings overall",
                "smaller swings overall",
                "swings of a size between the others'",
                "larger or smaller swings than the others");
        }

        string name = Name(cue.Channel);
        if (cue.Frequency == 0)
        {
            // To a tenth of the distance between the sides, which is as exact as it is known.
            double step = spread > 0 ? Math.Pow(10, Math.Floor(Math.Log10(spread / 2))) : 1;
            string middle = Digits.Significant((Math.Round(centre / step) * step) + 0.0, 12);
            return Pick(
                $"a higher level of {name}",
                $"a lower level of {name}",
                $"a level of {name} between the others', near {middle}",
                $"a level of {name} further from {middle}");
        }

        string where =
            $"movement of {name} {(cue.IsBroad ? unit.Frequencies(cue.Low, cue.High) : $"near {unit.Frequency(cue.Frequency)}")}";
        return Pick(
            $"more {where}", $"less {where}", $"{where} of a size between the others'", $"{where} further from its usual size");
    }
}
