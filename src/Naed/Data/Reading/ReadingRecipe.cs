using System.Text.Json.Serialization;

namespace Naed.Data;

/// <summary>What a model remembers of how its training data was read. It is part of the model file.</summary>
internal sealed record ReadingRecipe
{
    public string? Window { get; init; }

    public string? Stride { get; init; }

    public double? Rate { get; init; }

    /// <summary>True if the rate took the place of the files' own.</summary>
    public bool? RateOverrides { get; init; }

    /// <summary>The rate of the one grid that the channels were put on.</summary>
    public double? Resample { get; init; }

    /// <summary>True if each row of a table was a channel.</summary>
    public bool? RowsAreChannels { get; init; }

    /// <summary>The patterns that chose the channels.</summary>
    public string[]? Channels { get; init; }

    public string? Axes { get; init; }

    /// <summary>True if each row of a table or array was a sample of one recording.</summary>
    public bool? RowsAreSamples { get; init; }

    public string? LabelColumn { get; init; }

    public string[]? SeriesColumns { get; init; }

    public string? TimeColumn { get; init; }

    public string? GroupColumn { get; init; }

    /// <summary>Null for classes. The model file has it in a place of its own.</summary>
    [JsonIgnore]
    public TaskKind? Task { get; init; }

    public string[]? TargetColumns { get; init; }

    /// <summary>The length of one unit of the times, if the files told.</summary>
    public double? SecondsPerUnit { get; init; }

    /// <summary>The columns of a table with targets. A target given by its position counts only in a table as wide.</summary>
    public int? Width { get; init; }

    /// <summary>What each column held, for a stream without a header: a channel, "time", "series", "label", or "".</summary>
    public string[]? Layout { get; init; }

    public static ReadingRecipe Of(ReadOptions options, FileContent content) => new()
    {
        TargetColumns = options.TargetColumns.Count > 0 ? [.. options.TargetColumns] : null,
        Width = options.TargetColumns.Count > 0 ? content.Width : null,
        Layout = options.EachSample ? content.Layout : null,
        Window = options.Window?.ToString(),
        Stride = options.Stride?.ToString(),
        Rate = options.Rate,
        Channels = options.Channels.Count > 0 ? [.. options.Channels] : null,
        Axes = options.Axes,
        RowsAreChannels = content.Noted("rows") == "channels" ? true : null,
        RowsAreSamples = content.RowsAreSamples ? true : null,
        LabelColumn = options.LabelColumn,
        SeriesColumns = options.AllSeriesColumns.Count > 0 ? [.. options.AllSeriesColumns] : null,
        TimeColumn = options.TimeColumn,
        GroupColumn = options.GroupColumn,
    };

    /// <summary>That of a model of this data, which may have come from no file.</summary>
    public static ReadingRecipe For(SeriesSet data) => data.Recipe with
    {
        Task = data.Task == TaskKind.Classification ? null : data.Task,
        SecondsPerUnit = data[0].Facts.Origin?.SecondsPerUnit,
        TargetColumns = data.Recipe.TargetColumns ?? (data.Task.HasNumbers() ? [.. data.TargetNames] : null),
    };

    /// <summary>The options for the test data beside a training set that was read with <paramref name="options"/>.</summary>
    public static ReadOptions ForTest(SeriesSet train, ReadOptions options, string? testLabels) =>
        For(train).Complete(
            options with
            {
                LabelFile = testLabels ?? options.LabelFile,
                LabelFileIsBorrowed = testLabels is null,
                ForTest = true,
            },
            train.ChannelNames);

    /// <summary>The options for more data of the same kind, for a model of these channels.</summary>
    public ReadOptions Complete(ReadOptions options, IReadOnlyList<string> channels) => options with
    {
        Window = options.Window ?? WindowLength.OrNull(Window),
        Stride = options.Stride ?? (options.Window is null ? WindowLength.OrNull(Stride) : null),
        EachSample = options.EachSample || Task is TaskKind.Segmentation or TaskKind.Detection,
        Remembered = this,
        ModelChannels = channels,
    };
}
