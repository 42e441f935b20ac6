namespace Naed.Data;

/// <summary>What a model remembers of how its training data was read. It is part of the model file.</summary>
internal sealed record ReadingRecipe
{
    public string? Window { get; init; }

    public string? Stride { get; init; }

    public double? Rate { get; init; }

    /// <summary>The patterns that chose the channels.</summary>
    public string[]? Channels { get; init; }

    public string? Axes { get; init; }

    /// <summary>True if each row of a table or array was a sample of one recording.</summary>
    public bool? RowsAreSamples { get; init; }

    public string? LabelColumn { get; init; }

    public string[]? SeriesColumns { get; init; }

    public string? TimeColumn { get; init; }

    public string? GroupColumn { get; init; }

    public static ReadingRecipe Of(ReadOptions options, bool rowsAreSamples) => new()
    {
        Window = options.Window?.ToString(),
        Stride = options.Stride?.ToString(),
        Rate = options.Rate,
        Channels = options.Channels.Count > 0 ? [.. options.Channels] : null,
        Axes = options.Axes,
        RowsAreSamples = rowsAreSamples ? true : null,
        LabelColumn = options.LabelColumn,
        SeriesColumns = options.AllSeriesColumns.Count > 0 ? [.. options.AllSeriesColumns] : null,
        TimeColumn = options.TimeColumn,
        GroupColumn = options.GroupColumn,
    };

    /// <summary>The options for the test data beside a training set that was read with <paramref name="options"/>.</summary>
    public static ReadOptions ForTest(SeriesSet train, ReadOptions options, string? testLabels) =>
        train.Recipe.Complete(
            options with
            {
                LabelFile = testLabels ?? options.LabelFile,
                LabelFileIsBorrowed = testLabels is null,
            },
            train.ChannelNames);

    /// <summary>The options for more data of the same kind, for a model of these channels.</summary>
    public ReadOptions Complete(ReadOptions options, IReadOnlyList<string> channels) => options with
    {
        Window = options.Window ?? WindowLength.OrNull(Window),
        Stride = options.Stride ?? (options.Window is null ? WindowLength.OrNull(Stride) : null),
        Remembered = this,
        ModelChannels = channels,
    };
}
