using System.Net;

namespace Naed.Basics;

/// <summary>Keeps a user's text text.</summary>
internal static class Escape
{
    /// <summary>Spells out control characters, so that the text cannot steer a terminal or break a line.</summary>
    public static string Plain(string text) => string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : $"{c}"));

    public static string Html(string text) => WebUtility.HtmlEncode(text);

    public static string Markdown(string text) =>
        string.Concat(Plain(text).Select(c => @"\`*_[]<>|&$~#".Contains(c) ? $"\\{c}" : $"{c}"));

    public static string Latex(string text) => string.Concat(Plain(text).Select(c => c switch
    {
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '±' => @"$\pm$",
        '[' or '*' => $"{{{c}}}",
        '{' or '}' or '$' or '&' or '#' or '_' or '%' => $"\\{c}",
        _ => $"{c}",
    }));

    /// <summary>One word for a POSIX shell.</summary>
    public static string Shell(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
