using Naed.Basics;

namespace Naed.Plots;

/// <summary>The frame and the small parts of a report, which has no scripts and loads nothing.</summary>
internal static class HtmlPage
{
    private const string Css = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 1160px; margin: 2em auto; padding: 0 1em }
        h2 { margin-top: 1.8em; border-bottom: 1px solid #ddd }
        p { max-width: 50em }
        figure { display: inline-block; vertical-align: top; margin: .8em 1em .8em 0 }
        figcaption { font-size: 14px; color: #555 }
        table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; display: block; overflow-x: auto }
        th, td { padding: .2em .8em; border-bottom: 1px solid #e4e4e4 }
        th:first-child, td:first-child { padding-left: 0 }
        pre { margin-left: 1em; font-size: 14px; white-space: pre-wrap; overflow-wrap: anywhere }
        .block { display: flex; flex-wrap: wrap }
        .block > div { flex: 1 1 24em; font-size: 14px }
        summary { cursor: pointer; margin: .6em 0 }
        """;

    public static string Whole(string spec, IEnumerable<string> parts)
    {
        string title = Escape.Html($"Naed model {Escape.Plain(spec)}");
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{title}</title>
            <style>
            {Css}
            </style>
            </head>
            <body>
            <h1>{title}</h1>
            {string.Concat(parts)}</body>
            </html>

            """;
    }

    public static string Folded(string title, string html) => $"<details><summary>{title}</summary>\n{html}</details>\n";

    public static string Paragraph(string text) => $"<p>{Escape.Html(Escape.Plain(text))}</p>\n";

    public static string Html(IDisplayable part) => part.ToHtml();
}
