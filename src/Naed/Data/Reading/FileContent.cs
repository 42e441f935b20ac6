namespace Naed.Data;

/// <summary>The series of one file or sheet, as yet uncut.</summary>
internal sealed record FileContent(string Source, IReadOnlyList<Series> Series, IReadOnlyList<string> Channels)
{
    /// <summary>The first is on the format.</summary>
    public required IReadOnlyList<Decision> Decisions { get; init; }

    public required IReadOnlyList<ReadWarning> Warnings { get; init; }

    /// <summary>Whether each row was a sample of a recording.</summary>
    public bool RowsAreSamples { get; init; }

    /// <summary>Whether only the shape of the data said so, and other files of the set may overrule it.</summary>
    public bool LayoutIsGuess { get; init; }

    /// <summary>So many of the last channels are targets.</summary>
    public int TargetChannels { get; init; }

    /// <summary>The number of columns of a table; null for anything else.</summary>
    public int? Width { get; init; }

    /// <inheritdoc cref="ReadingRecipe.Layout"/>
    public string[]? Layout { get; init; }

    /// <summary>Whether the reader has applied <see cref="ReadOptions.Channels"/>.</summary>
    public bool ChannelsChosen { get; init; }

    /// <summary>Whether columns of numbers were left out as bookkeeping.</summary>
    public bool LeftOutColumns { get; init; }

    /// <summary>The samples in a second, where a text without times states them.</summary>
    public double? Rate { get; init; }

    /// <summary>Columns or annotations that could be its labels, where it gives none.</summary>
    public IReadOnlyList<Rival> LabelRivals { get; init; } = [];

    /// <summary>The options that can change how a file of its kind is read.</summary>
    public Heeded Heeds { get; init; }

    public string? Noted(string aspect) => Decisions.FirstOrDefault(own => own.Aspect == aspect)?.Choice;

    /// <summary>For a file that was read as the table that it holds.</summary>
    public FileContent Named(string format) =>
        this with { Decisions = [new("format", format), Decisions[0] with { Aspect = "layout" }, .. Decisions.Skip(1)] };

    public FileContent WithChannels(int[] source) => source.SequenceEqual(Enumerable.Range(0, Channels.Count)) ? this : this with
    {
        Series = [.. Series.Select(series => series.WithChannels(source))],
        Channels = Array.ConvertAll(source, c => Channels[c]),
    };
}
