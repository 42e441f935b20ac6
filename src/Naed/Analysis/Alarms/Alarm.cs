using Naed.Basics;

namespace Naed;

/// <summary>How a channel has left normal running.</summary>
public enum AlarmKind
{
    /// <summary>It moves in a way that it did not before.</summary>
    Shape,

    /// <summary>Its mean is too high or too low.</summary>
    Level,

    /// <summary>It jumps, in a sample or a few.</summary>
    Spike,

    /// <summary>It repeats one value for too long.</summary>
    Stuck,

    /// <summary>It does not go with other channels as it did. Which of them is at fault may be open.</summary>
    Relation,
}

/// <summary>One reason for an alarm.</summary>
public sealed class AlarmCause
{
    private readonly string text;

    internal AlarmCause(string channel, AlarmKind kind, double timeScale, IEnumerable<string> partners, string text) =>
        (Channel, Kind, TimeScale, Partners, this.text) = (channel, kind, timeScale, [.. partners], text);

    /// <summary>Where.</summary>
    public string Channel { get; }

    /// <summary>What.</summary>
    public AlarmKind Kind { get; }

    /// <summary>The length of signal in which it shows most, in the unit of the data's times.</summary>
    public double TimeScale { get; }

    /// <summary>The other channels of a relation.</summary>
    public IReadOnlyList<string> Partners { get; }

    /// <summary>That shows it best.</summary>
    internal Dynamics.Probe? Probe { get; init; }

    /// <summary>The cause in words.</summary>
    public override string ToString() => text;
}

/// <summary>Samples whose scores are above the threshold, with no long quiet between them.</summary>
public sealed class Alarm
{
    internal Alarm(double start, double end, double score, IEnumerable<AlarmCause> causes) =>
        (Start, End, Score, Causes) = (start, end, score, [.. causes]);

    /// <summary>The time of the first.</summary>
    public double Start { get; }

    /// <summary>The time of the last.</summary>
    public double End { get; }

    /// <summary>The highest score.</summary>
    public double Score { get; }

    /// <summary>At least one; the strongest first.</summary>
    public IReadOnlyList<AlarmCause> Causes { get; }

    /// <summary>Every channel that they name, in that order.</summary>
    public IReadOnlyList<string> Channels => [.. Causes.SelectMany(cause => cause.Partners.Prepend(cause.Channel)).Distinct()];

    internal bool IsCentred { get; init; }

    internal string When => Digits.Significant(Start, 10) + (End > Start ? $" to {Digits.Significant(End, 10)}" : "");

    internal string Why => string.Join("; ", Causes);

    /// <summary>When, how strong, and why.</summary>
    public override string ToString() => $"{When}, score {Digits.Significant(Score, 3)}: {Why}";
}
