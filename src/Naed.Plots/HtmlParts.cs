using Naed.Basics;

namespace Naed.Plots;

/// <summary>The small parts of a report.</summary>
internal static class HtmlParts
{
    public static string Folded(string title, params IEnumerable<string> html) =>
        string.Concat(html) is { Length: > 0 } inner ? $"<details><summary>{title}</summary>\n{inner}</details>\n" : "";

    public static string Paragraph(string text) => $"<p>{Escape.Html(Escape.Plain(text))}</p>\n";

    public static string Html(IDisplayable part) => part.ToHtml();

    /// <summary>A heading, a line and its figures, which stay together on paper.</summary>
    public static string Card(string title, string text, params IEnumerable<Figure> figures) =>
        $"<section><h3><bdi>{Escape.Html(Escape.Plain(title))}</bdi></h3>\n{Paragraph(text)}{string.Concat(figures.Select(Html))}</section>\n";
}
