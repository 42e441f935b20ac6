using Naed.Basics;

namespace Naed.Plots;

/// <summary>A finished report. A notebook shows it as the page does.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class ReportView : IDisplayable
{
    private const string Css = """
        .naed { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 1160px; margin: 1em auto;
                padding: 0 .6em; overflow-wrap: anywhere }
        .naed h2 { margin-top: 1.5em; border-bottom: 1px solid #ddd; break-after: avoid }
        .naed h3 { margin: .8em 0 0; break-after: avoid }
        .naed p, .naed li { max-width: 60em }
        .naed figure { display: inline-block; vertical-align: top; margin: .4em 0; padding-right: .6em; box-sizing: border-box;
                       break-inside: avoid; width: 100% }
        .naed figcaption { font-size: 13px; color: #555 }
        .naed table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; display: block;
                      overflow-x: auto; overflow-wrap: normal }
        .naed th, .naed td { padding: .2em .8em .2em 0; border-bottom: 1px solid #e4e4e4 }
        .naed pre { margin-left: 1em; font-size: 14px; white-space: pre-wrap }
        .naed section { break-inside: avoid }
        .naed section figure { width: min(100%, max(49%, 24em)) }
        .naed section p { margin: 0 }
        .naed .block { display: flex; flex-wrap: wrap }
        .naed .block > div { flex: 1 1 18em; font-size: 14px }
        .naed summary { cursor: pointer; margin: .6em 0; font-weight: 600 }
        @media print { .naed { font-size: 11pt } .naed section figure { width: 49% } }
        """;

    private readonly string title, body;

    internal ReportView(string spec, Explanation? explanation, IEnumerable<string> parts) =>
        (title, Explanation, body) = (Escape.Html($"Naed model {Escape.Plain(spec)}"), explanation, string.Concat(parts));

    /// <summary>What the page says the model has learned; null without data, and for a baseline.</summary>
    public Explanation? Explanation { get; }

    /// <summary>One file, which has no scripts and loads nothing.</summary>
    public string Page => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>{title}</title>
        </head>
        <body>
        {((IDisplayable)this).ToHtml()}</body>
        </html>

        """;

    /// <summary>Writes the page, whole or not at all.</summary>
    public void Save(string path)
    {
        Report.CheckTarget(path);
        AtomicFile.WriteText(path, Page);
    }

    string IDisplayable.ToHtml() => $"<div class=\"naed\"><style>\n{Css}\n</style>\n<h1>{title}</h1>\n{body}</div>\n";
}
