using Naed.Basics;

namespace Naed.Training;

/// <summary>
/// How a model of numbers, or of each sample's label, did on some data: what the tool, the report and experiments show.
/// </summary>
internal interface IScorecard : IDisplayable
{
    /// <summary>By their names in JSON, the main one first. One that is not defined is not finite.</summary>
    IReadOnlyList<(string Key, double Value)> Figures { get; }

    /// <summary>A row for each target or class.</summary>
    TextTable Table { get; }

    IReadOnlyList<string> Warnings { get; }

    /// <summary>How the data was split, if this is a validation.</summary>
    string? Split { get; }

    string IDisplayable.ToHtml() =>
        string.Concat(Warnings.Prepend($"{this}").Select(line => $"<p>{Escape.Html(Escape.Plain(line))}</p>\n")) + Table.ToHtml();
}
