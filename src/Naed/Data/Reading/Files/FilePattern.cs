using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>A path with *, ?, **, {#} for a number, and fields such as {label}. A field takes as little as it can.</summary>
internal static partial class FilePattern
{
    private static readonly string[] Fields = ["label", "group", "channel"];

    public static bool IsOne(string path) => Token().IsMatch(path);

    /// <summary>The folders before the first wildcard or field, with their closing slash.</summary>
    public static string Root(string pattern) =>
        pattern[..(pattern.LastIndexOfAny(['/', Path.DirectorySeparatorChar], Token().Match(pattern).Index) + 1)];

    public static IEnumerable<DataFile> Match(string pattern, ReadOptions options)
    {
        string root = Root(pattern), rest = pattern[root.Length..].Replace(Path.DirectorySeparatorChar, '/');
        bool anyField = options.LabelFile is not null || options.ModelChannels.Count > 0;
        var regex =
            new Regex($@"^{Translate(rest, pattern, anyField)}\z", RegexOptions.Singleline | RegexOptions.CultureInvariant);
        string[] others = [.. regex.GetGroupNames().Where(name => name != "0").Except(Fields)];
        if (root.Length > 0 && !Directory.Exists(root))
            throw new InputPlace(pattern).Error($"the folder {Wording.Quote(root)} does not exist. Check the path.");
        foreach (
            string path in FileList.Walk(root, rest.Contains("**", StringComparison.Ordinal) ? int.MaxValue : rest.Count('/')))
        {
            var match = regex.Match(path[root.Length..].Replace(Path.DirectorySeparatorChar, '/'));
            string? Field(string name) =>
                match.Groups[name] is { Success: true } own ? LabelText.Check(own.Value, name, new(path)) : null;
            if (!match.Success)
                continue;
            var channel = match.Groups["channel"];
            yield return new(path)
            {
                Label = Field("label"),
                Group = Field("group"),
                Channel = Field("channel"),
                Fields = others.Length == 0 ? null : others.ToDictionary(name => name, name => Field(name)!),
                Recording = channel.Success
                    ? channel
                        .Captures.Reverse()
                        .Aggregate(path, (own, at) =>
                            own.Remove(root.Length + at.Index, at.Length).Insert(root.Length + at.Index, "*"))
                    : path,
            };
        }
    }

    private static string Translate(string rest, string pattern, bool anyField)
    {
        HashSet<string> seen = [];
        string Part(string text) =>
            text switch
            {
                "**/" => "(?:.*/)?",
                "**" => ".*",
                "*" => "[^/]*",
                "?" => "[^/]",
                "{#}" => "[0-9]+",
                ['{', .. var field, '}'] when Fields.Contains(field) || (anyField && field is [>= 'a' and <= 'z', ..]) =>
                    seen.Add(field) ? $"(?<{field}>[^/]+?)" : $@"(?<{field}>\k<{field}>)",
                ['{', .., '}'] => throw new InputPlace(pattern).Error(
                    $"has the field {Wording.Quote(text)}. Use {{label}}, {{group}} or {{channel}}, and * for any other part. " +
                    "Other fields are for the columns of a ReadOptions.LabelFile."),
                _ => Regex.Escape(text),
            };
        return string.Concat(Token().Split(rest).Select(Part));
    }

    [GeneratedRegex(@"(\*\*/?|[*?]|\{(?:\w+|#)\})")]
    private static partial Regex Token();
}
