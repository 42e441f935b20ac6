using Naed.Basics;

namespace Naed.Data;

/// <summary>One choice of the reader. What inspect shows, and what the reader warns of, are views of these.</summary>
/// <param name="Aspect">What was open, such as "separator". Of many files, one decision on it is told.</param>
/// <param name="Choice">What was chosen, in a few words.</param>
internal sealed record Decision(string Aspect, string Choice)
{
    public InputPlace Place { get; init; }

    /// <summary>A sentence on what was chosen and why; null where the file or an option left no doubt.</summary>
    public string? Reason { get; init; }

    /// <summary>The option that makes the same choice.</summary>
    public Advice? Confirm { get; init; }

    /// <summary>What else it could be. Only those that pass their <see cref="Tryouts"/> are shown.</summary>
    public IReadOnlyList<Rival> Rivals { get; init; } = [];

    /// <summary>Whether it goes without a warning if no rival passes.</summary>
    public bool QuietIfUnrivalled { get; init; }

    public string? Warning => Reason is null || (QuietIfUnrivalled && Rivals.Count == 0)
        ? null
        : $"{Place}: {Reason}{(Confirm is null ? "" : $" Confirm that with {Confirm.Text}.")}{Rival.Offer(Rivals)}";
}

/// <summary>Another reading, and the option that gives it.</summary>
/// <param name="Reading">Completes "If ...".</param>
/// <param name="Advice">The option.</param>
internal sealed record Rival(string Reading, Advice Advice)
{
    /// <summary>What the data must show when it is read so, beside being sensible.</summary>
    public Func<SeriesSet, bool>? Fits { get; init; }

    /// <summary>Of several options for one reading, the first is offered.</summary>
    public static string Offer(IEnumerable<Rival> rivals) =>
        string.Concat(rivals.DistinctBy(rival => rival.Reading).Select(own => $" If {own.Reading}, give {own.Advice.Text}."));
}
