namespace Naed;

/// <summary>What is known of a series beside its samples.</summary>
internal readonly record struct SeriesFacts(string? Label, string? Name)
{
    public string? Group { get; init; }

    public SeriesOrigin? Origin { get; init; }

    /// <summary>Of a recording whose label changes, in order. Samples outside them have no label.</summary>
    public IReadOnlyList<LabelSpan>? Spans { get; init; }

    /// <summary>Of a series that was cut from a recording.</summary>
    public Stretch? Stretch { get; init; }
}

/// <summary>Where a series was read.</summary>
/// <param name="File">The file.</param>
/// <param name="Line">The line on which it starts; 0 in a binary file.</param>
internal sealed record SeriesOrigin(string File, int Line)
{
    /// <summary>The line of each sample, where they have one each.</summary>
    public int[]? Lines { get; init; }

    /// <summary>Its number from 1 among the series of an array; 0 if it is alone.</summary>
    public int Item { get; init; }

    /// <summary>The length of one unit of its times, if the file tells.</summary>
    public double? SecondsPerUnit { get; init; }

    /// <summary>The date or clock time from which its times count.</summary>
    public Stamp? Start { get; init; }
}

/// <summary>Samples in a row that have one label.</summary>
internal readonly record struct LabelSpan(int Start, int Count, string Label)
{
    /// <summary>The runs of equal labels, without those that are null.</summary>
    public static List<LabelSpan> Runs(int samples, Func<int, string?> labelAt)
    {
        List<LabelSpan> runs = [];
        for (int start = 0, end; start < samples; start = end)
        {
            string? label = labelAt(start);
            for (end = start + 1; end < samples && Naed.Label.Same(label, labelAt(end));)
                end++;
            if (label is not null)
                runs.Add(new(start, end - start, label));
        }

        return runs;
    }
}

/// <summary>A series' place in the recording that it was cut from, which is known by its identity.</summary>
internal readonly record struct Stretch(object Recording, int Offset);
