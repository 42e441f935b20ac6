namespace Naed.Data;

/// <summary>What a file holds, before any part of it has a role.</summary>
/// <param name="Format">Its name, as inspect gives it.</param>
internal abstract record Decoded(string Format);

internal sealed record DecodedText(TextFile Text) : Decoded("text");

internal sealed record DecodedTables(string Format, List<Sheet> Sheets) : Decoded(Format);

internal sealed record DecodedArrays(string Format, List<StoredArray> Arrays) : Decoded(Format);

/// <summary>One recording whose channels have names and rates of their own.</summary>
internal sealed record DecodedSignals(string Format, List<StoredSignal> Signals) : Decoded(Format)
{
    public List<AnnotationTrack> Tracks { get; init; } = [];
}

/// <summary>One sheet of a workbook, or a Parquet file's one table.</summary>
internal sealed record Sheet(string Name, CellGrid Cells);

/// <summary>A channel in physical units. Its values are decoded as they are asked for, with NaN for a gap.</summary>
internal sealed record StoredSignal(string Name, double Rate, int Length, Func<long, double> Values)
{
    /// <summary>The seconds at which a sample was taken, where they are not its number over the rate.</summary>
    public Func<int, double>? Times { get; init; }
}

/// <summary>Labelled spans of a recording, in seconds. <see cref="ReadOptions.LabelColumn"/> chooses a track by name.</summary>
internal sealed record AnnotationTrack(string Name, Lazy<List<Annotation>> Spans)
{
    /// <summary>Whether its spans have stated ends, and so label the recording unless something else does.</summary>
    public bool IsDefault { get; init; }

    /// <summary>Marks of moments as spans, each up to the next.</summary>
    public static List<Annotation> UntilNext(IReadOnlyList<Annotation> marks) =>
        [.. marks.Select((mark, i) => mark with { End = i + 1 < marks.Count ? marks[i + 1].Start : double.MaxValue })];
}

/// <summary>Its end is no part of it.</summary>
internal readonly record struct Annotation(double Start, double End, string Label);
