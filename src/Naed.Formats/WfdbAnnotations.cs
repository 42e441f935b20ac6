using Naed.Data;

namespace Naed.Formats;

/// <summary>Reads WFDB annotations in the MIT format of annot(5): words of a 6-bit code and the samples since the last.</summary>
internal static class WfdbAnnotations
{
    // By code, from 0.
    private const string Symbols = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";
    private const string Beats = "NLRaVFJASEj/QB?enfr";
    private const int Comment = 22, Rhythm = 28, Skip = 59, Auxiliary = 63;

    /// <summary>The reference annotations give beats and rhythms; any others give marks that each last until the next.</summary>
    public static List<AnnotationTrack> Tracks(string path, double rate, ReadContext context)
    {
        var own = new ReadContext(path, context.Options, context.Budget);
        var marks = new Lazy<List<Mark>>(() => FormatLibrary.Guarded("file of WFDB annotations", own, () => Read(own, rate)));
        string annotator = Path.GetExtension(path).TrimStart('.');
        List<Annotation> Lasting(Func<Mark, bool> chosen) => AnnotationTrack.UntilNext(
            [.. marks.Value.Where(chosen)
                .Select(mark => new Annotation(mark.Time, 0, mark.Code is Comment or Rhythm ? mark.Text : mark.Symbol))]);
        return annotator == "atr"
            ? [new("beats", new(() => AroundBeats(marks.Value))), new("rhythms", new(() => Lasting(mark => mark.Code == Rhythm)))]
            : [new(annotator, new(() => Lasting(mark => mark.Code > 0)))];
    }

    // A beat reaches halfway to its neighbours.
    private static List<Annotation> AroundBeats(List<Mark> marks)
    {
        var beats = marks.FindAll(mark => mark.Symbol is [var symbol] && Beats.Contains(symbol));
        double Edge(int i) => i == 0 ? (2 * beats[0].Time) - Edge(1)
            : i == beats.Count ? (2 * beats[^1].Time) - Edge(i - 1)
            : (beats[i - 1].Time + beats[i].Time) / 2;
        return beats.Count < 2 ? [] : [.. beats.Select((beat, i) => new Annotation(Edge(i), Edge(i + 1), beat.Symbol))];
    }

    private static List<Mark> Read(ReadContext context, double rate)
    {
        var file = new ByteCursor(FileBytes.Load(context.Path, context.Budget));
        List<Mark> marks = [];
        for (long sample = 0, word; (word = file.Unsigned(2)) != 0;)
        {
            var (code, value) = ((int)(word >> 10), word & 1023);
            if (code == Skip)
                sample += (int)((file.Unsigned(2) << 16) | file.Unsigned(2));
            else if (code == Auxiliary)
                marks[^1] = marks[^1] with { Text = file.Text(value + (value & 1)).Trim('\0', '(', ' ') };
            else if (code < Skip)
                marks.Add(new(sample += value, code, ""));
        }

        // A file with a finer clock than its signals says so in a comment at its start.
        const string Resolution = "## time resolution:";
        if (marks.Take(1).FirstOrDefault(mark => mark.Text.StartsWith(Resolution, StringComparison.Ordinal)) is { } note)
            rate = SampleRow.Value(note.Text[Resolution.Length..]) is > 0 and var finer ? finer : rate;
        return [.. marks.Where(mark => !mark.Text.StartsWith("## ", StringComparison.Ordinal))
            .Select(own => own with { Time = own.Time / rate })];
    }

    private sealed record Mark(double Time, int Code, string Text)
    {
        public string Symbol => Code < Symbols.Length && Symbols[Code] != ' ' ? $"{Symbols[Code]}" : $"{Code}";
    }
}
