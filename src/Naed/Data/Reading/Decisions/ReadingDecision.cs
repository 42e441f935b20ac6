using Naed.Basics;

namespace Naed;

/// <summary>One choice that the reader made.</summary>
public sealed class ReadingDecision
{
    internal ReadingDecision(Data.Decision decision)
    {
        (Aspect, Choice) = (Escape.Plain(decision.Aspect), Escape.Plain(decision.Choice));
        Reason = decision.Reason is { } reason ? Escape.Plain(reason) : null;
        Option = decision.Confirm?.Text;
        Rivals = [.. decision.Rivals.Select(rival => (rival.Reading, rival.Advice.Text))];
    }

    /// <summary>What was open, such as "rows".</summary>
    public string Aspect { get; }

    /// <summary>What was chosen, such as "samples".</summary>
    public string Choice { get; }

    /// <summary>Why, if it is a guess; null where the file or an option settled it.</summary>
    public string? Reason { get; }

    /// <summary>The option that confirms a guess.</summary>
    public string? Option { get; }

    /// <summary>The other readings that were tried and found sensible, each with the option that gives it.</summary>
    public IReadOnlyList<(string Reading, string Option)> Rivals { get; }

    /// <summary>The aspect and the choice.</summary>
    public override string ToString() => $"{Aspect}: {Choice}";
}
