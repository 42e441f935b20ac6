namespace Naed.Data;

/// <summary>What is known of a series beside its samples.</summary>
internal readonly record struct SeriesFacts
{
    public SeriesFacts(string? label, string? name) => (Target, Name) = (ClassLabel.OrNull(label), name);

    /// <summary>What a model should say of it, if that is known.</summary>
    public Target? Target { get; init; }

    public string? Label => (Target as ClassLabel)?.Name;

    public IReadOnlyList<LabelSpan>? Spans => (Target as SampleLabels)?.Spans;

    public string? Name { get; init; }

    public string? Group { get; init; }

    /// <summary>Those of the set that it is from, by which a model finds its channels; null if they have none.</summary>
    public IReadOnlyList<string>? ChannelNames { get; init; }

    public SeriesOrigin? Origin { get; init; }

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

/// <summary>A series' place in the recording that it was cut from, which is known by its identity.</summary>
internal readonly record struct Stretch(Series Recording, int Offset);
