using System.Globalization;
using Naed.Basics;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Naed.Experiments;

/// <summary>A part of a config. Whatever is wrong with it is reported with its line.</summary>
internal sealed record Node(YamlNode Yaml, string File)
{
    public bool IsMap => Yaml is YamlMappingNode;

    public string Text =>
        Yaml is YamlScalarNode { Value: { Length: > 0 } text } ? text : throw Error("expected a single value here.");

    /// <summary>The items of a list. One value by itself is a list of one.</summary>
    public IReadOnlyList<Node> Items =>
        Yaml switch
        {
            YamlSequenceNode { Children.Count: 0 } or YamlScalarNode { Value: "" } => throw Error(
                "the list is empty. Give at least one item."),
            YamlSequenceNode list => [.. list.Select(item => this with { Yaml = item })],
            _ => [this],
        };

    public IEnumerable<(Node Key, Node Value)> Entries => Yaml is YamlMappingNode map
        ? map.Select(entry => (this with { Yaml = entry.Key }, this with { Yaml = entry.Value }))
        : throw Error("expected keys and values here, written as 'key: value'.");

    public Node? this[string key] =>
        IsMap ? Entries.Where(entry => entry.Key.Text == key).Select(entry => entry.Value).FirstOrDefault() : null;

    public static Node Parse(string text, string file)
    {
        var stream = new YamlStream();
        try
        {
            stream.Load(new StringReader(text));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            string line = error is YamlException { Start.Line: var number } ? $", line {number}" : "";
            throw new InputException(
                $"{file}{line}: is not valid YAML ({error.Message.TrimEnd('.')}). Check the indentation and brackets.",
                error);
        }

        return stream.Documents is [var only]
            ? new(only.RootNode, file)
            : throw new InputException(
                $"{file}: has {stream.Documents.Count} YAML documents. Write one, with 'data' and 'models'.");
    }

    public static T Number<T>(string text)
        where T : System.Numerics.INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value)
            ? value
            : throw new InputException($"'{text}' is not a {(typeof(T) == typeof(int) ? "whole " : "")}number.");

    public static T Word<T>(string text, IReadOnlyDictionary<string, T> meanings) =>
        meanings.TryGetValue(text.ToLowerInvariant(), out var value)
            ? value
            : throw new InputException($"'{text}' is not one of: {string.Join(", ", meanings.Keys)}.");

    public static bool Flag(string text) => Word(text, new Dictionary<string, bool> { ["true"] = true, ["false"] = false });

    public T Number<T>()
        where T : System.Numerics.INumber<T> => Read(Number<T>);

    public T Read<T>(Func<string, T> parse)
    {
        string text = Text;
        return Checked(() => parse(text));
    }

    public T Checked<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw Error(error.Message);
        }
    }

    public Node Allow(params IEnumerable<string> keys)
    {
        if (Entries.Select(entry => entry.Key).FirstOrDefault(key => !keys.Contains(key.Text)) is not { } unknown)
            return this;
        string nearest = keys.MinBy(key => Distance(key, unknown.Text.ToLowerInvariant()))!;
        throw unknown.Error(
            $"unknown key '{unknown.Text}'. Did you mean '{nearest}'? The keys here are: {string.Join(", ", keys)}.");
    }

    public Node Need(string key) => this[key] ?? throw Error($"the key '{key}' is missing. Add it.");

    public void Checked(Action work) => Checked(() =>
    {
        work();
        return true;
    });

    public InputException Error(string message) => new($"{File}, line {Yaml.Start.Line}: {Escape.Plain(message)}");

    // Levenshtein's
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char c in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (c == b[j - 1] ? 0 : 1)));
        }

        return row[^1];
    }
}
