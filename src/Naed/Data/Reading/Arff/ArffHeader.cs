using Naed.Basics;

namespace Naed.Data;

/// <summary>The attributes of an ARFF file.</summary>
internal sealed class ArffHeader
{
    public ArffHeader(TextFile text, ReadContext context)
    {
        var open = Attributes;
        foreach (var (line, number) in text.Lines().Where(line => line.Text[0] is not ('%' or '#')))
        {
            var place = context.Line(number);
            var rest = line.AsSpan();
            switch (ArffText.TakeWord(ref rest, " \t%", place).ToLowerInvariant())
            {
                case "@relation":
                    break;
                case "@attribute":
                    open.Add(ReadAttribute(rest, place));
                    open = open[^1].Inner ?? open;
                    break;
                case "@end":
                    open = Attributes;
                    break;
                case "@data" when Attributes.Count > 0 && rest.TrimStart() is [] or ['%', ..]:
                    DataLine = number;
                    return;
                default:
                    throw place.Error(
                        $"{Wording.Quote(line)} is out of place. An ARFF header is @relation, @attribute lines, then @data.");
            }
        }

        throw context.File.Error("has no @data line. Put one between the header and the series.");
    }

    public List<ArffColumn> Attributes { get; } = [];

    public int DataLine { get; }

    public IEnumerable<(string Text, int Number)> Data(TextFile text) =>
        text.Lines().Where(line => line.Number > DataLine && line.Text[0] != '%');

    private static ArffColumn ReadAttribute(ReadOnlySpan<char> rest, InputPlace place)
    {
        string name = ArffText.TakeWord(ref rest, " \t{", place);
        if (rest.Trim() is ['{', .. var list] && list.LastIndexOf('}') is >= 0 and int end)
        {
            var classes = ArffText.Cells(list[..end].ToString(), place).OfType<string>().Select(LabelText.Key);
            return new(name, IsText: true, Classes: [.. classes]);
        }

        return ArffText.TakeWord(ref rest, " \t%[", place).ToLowerInvariant() switch
        {
            "numeric" or "real" or "integer" => new(name, IsText: false),
            "string" or "date" => new(name, IsText: true),
            "relational" => new(name, IsText: false, Inner: []),
            var type => throw place.Error(
                $"the type {Wording.Quote(type)} is unknown. Use numeric, string, relational or {{a,b}}."),
        };
    }
}

/// <summary>
/// One attribute: <c>Classes</c> has the keys of a nominal one's values, <c>Inner</c> the parts of a relational one.
/// </summary>
internal sealed record ArffColumn(string Name, bool IsText, HashSet<string>? Classes = null, List<ArffColumn>? Inner = null);
