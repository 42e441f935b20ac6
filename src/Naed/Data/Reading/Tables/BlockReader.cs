using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads text in which a line with only a label heads each block of samples.</summary>
internal static class BlockReader
{
    private const int LinesToJudge = 5000;

    /// <summary>Null if the text has another layout.</summary>
    public static FileContent? TryRead(TextFile text, ReadContext context)
    {
        if (context.Options is not { Format: null, HeaderLine: null } || !HasBlocks(text))
            return null;
        var values = new ValueReader(context, context.Options.DecimalMark ?? '.');
        List<(SampleGrid Grid, string Label, int Line)> blocks = [];
        int channels = 0;
        foreach (var (line, number) in text.Lines())
        {
            var place = context.Line(number);
            if (IsLabel(line))
            {
                blocks.Add((new(context), LabelText.Check(line, "label", place), number));
                continue;
            }

            double[] sample = [.. Cells(line).Select((cell, c) => values.Read(cell, number, c + 1))];
            channels = channels == 0 ? sample.Length : channels;
            if (sample.Length != channels)
            {
                throw place.Error(
                    $"has {Wording.Count(sample.Length, "value")}, not {channels}. Give every row the same columns.");
            }

            blocks[^1].Grid.Add(new(StampKind.Number, blocks[^1].Grid.Rows.Count), 0, sample, number);
        }

        Series Build((SampleGrid Grid, string Label, int Line) block) =>
            block.Grid.Build(channels, new(context.Options.NoLabels ? null : block.Label, null), context.Line(block.Line));
        return context.Finish("blocks", blocks.ConvertAll(block => (Build(block), block.Line)));
    }

    private static string[] Cells(string line) =>
        line.AsSpan().IndexOfAny("\t;,") is >= 0 and int at
            ? line.Split(line[at])
            : line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsLabel(string line) =>
        char.IsLetter(line[0]) && !line.AsSpan().ContainsAny("\t;,|") && line.Split(' ').All(SampleRow.IsText);

    // Two different words, so that a header that comes again is none; and several columns, so that a slip in one is none.
    private static bool HasBlocks(TextFile text)
    {
        HashSet<string> labels = [];
        bool afterLabel = false;
        foreach (var (line, _) in text.Lines().Take(LinesToJudge))
        {
            if (IsLabel(line)
                    ? afterLabel
                    : labels.Count == 0 || (afterLabel && (Cells(line).Length < 2 || Cells(line).Any(SampleRow.IsText))))
            {
                return false;
            }

            if (labels.Count > 1 && afterLabel)
                return true;
            if (afterLabel = IsLabel(line))
                labels.Add(line);
        }

        return false;
    }
}
