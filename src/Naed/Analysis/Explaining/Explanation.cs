using Naed.Analysis;
using Naed.Basics;

namespace Naed;

/// <summary>A channel, and its share of what it costs the model to lose a channel.</summary>
/// <param name="Name">As the data has it.</param>
/// <param name="Share">From 0 to 1; 0 for every channel if nothing was learned.</param>
public sealed record ChannelShare(string Name, double Share);

/// <summary>What speaks for one class, or for a high value of a target.</summary>
public sealed class Finding
{
    internal Finding(string label, string text, IEnumerable<ChannelShare> channels) =>
        (Label, Text, Channels) = (label, text, [.. channels.OrderByDescending(own => own.Share)]);

    /// <summary>The class or the target.</summary>
    public string Label { get; }

    /// <summary>Every channel, the largest share first.</summary>
    public IReadOnlyList<ChannelShare> Channels { get; }

    /// <summary>Of the strongest cue, in cycles for each unit of the data's time; 0 unless that is a band.</summary>
    public double Frequency { get; internal init; }

    /// <summary>1 if more of that cue favours the class, -1 if less does, and 0 if it is neither.</summary>
    public int Direction { get; internal init; }

    /// <summary>From when the evidence lies, in the data's time after a series' first sample; null if it lies all over.</summary>
    public double? Start { get; internal init; }

    /// <summary>Until when.</summary>
    public double? End { get; internal init; }

    /// <summary>The finding in words, without its label.</summary>
    public string Text { get; }

    /// <summary>These three are absent if nothing was learned, and from a simulation.</summary>
    internal Evidence? Evidence { get; init; }

    internal IReadOnlyList<Statement> Statements { get; init; } = [];

    internal CueCheck? Check { get; init; }

    /// <summary>The finding in words.</summary>
    public override string ToString() => $"{Escape.Plain(Label)}: {Text}";
}

/// <summary>What a model goes by, in the terms of the data. Its gradients suggest it, and the raw data must agree.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Explanation : IDisplayable
{
    internal Explanation(string heading, IReadOnlyList<Finding> findings) => (Heading, Findings) = (heading, [.. findings]);

    /// <summary>One for each class that the data has, or for each target; one alone for a prediction.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>What the findings answer.</summary>
    public string Heading { get; }

    /// <summary>A line for each finding.</summary>
    public override string ToString() => string.Join("\n  ", Findings.Select(finding => $"{finding}").Prepend(Heading));

    string IDisplayable.ToHtml() =>
        $"<p>{Escape.Html(Heading)}</p>\n<ul>\n"
        + string.Concat(
            Findings.Select(own =>
                $"<li><b><bdi>{Escape.Html(Escape.Plain(own.Label))}</bdi></b>: {Escape.Html(own.Text)}</li>\n"))
        + "</ul>\n";
}
