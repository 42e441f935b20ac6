using Naed.Basics;

namespace Naed.Data;

/// <summary>
/// One reading of one file: its options, what is known from outside it, and what the user should hear about it.
/// </summary>
internal sealed record ReadContext(string Path, ReadOptions Options, ReadBudget Budget)
{
    private readonly List<ReadWarning> warnings = [];
    private readonly List<(string, string)> choices = [];

    public SeriesFactory Factory { get; } = new(Budget);

    /// <summary>Whether a file's name or a label file may give the labels, so that no column is guessed to hold them.</summary>
    public bool LabelsElsewhere { get; init; }

    /// <summary>The number of labels in a label file that gives them by position.</summary>
    public int? LabelCount { get; init; }

    public bool OneOfMany { get; init; }

    /// <summary>Settles a table or array that does not say what its rows are.</summary>
    public bool? RowsAreSamples { get; init; }

    /// <summary>Whether the circumstances speak for a recording, with a sample in each row.</summary>
    public bool ExpectsRecording =>
        OneOfMany || Options.EachSample || Options.Window is not null || Options.Remembered.RowsAreSamples == true;

    /// <summary>Whether a column that is not named as the labels may be taken for them.</summary>
    public bool GuessesLabels => !Options.NoLabels && !LabelsElsewhere && Options.WantedTargets.Count == 0;

    /// <summary>The patterns of <see cref="ReadOptions.Channels"/>, given or remembered.</summary>
    public IReadOnlyList<string> ChannelPatterns =>
        Options.Channels.Count > 0 ? Options.Channels : Options.Remembered.Channels ?? [];

    public IReadOnlyList<ReadWarning> Warnings => warnings;

    public InputPlace File => new(Path);

    public InputPlace Line(int line) => new(Path, line);

    /// <summary>For a part of this file, such as a sheet, which has warnings of its own.</summary>
    public ReadContext Part(string name) =>
        new(name, Options, Budget) { LabelsElsewhere = LabelsElsewhere, OneOfMany = true, RowsAreSamples = RowsAreSamples };

    /// <summary>Warns of the first case of each kind.</summary>
    public void Warn(string kind, InputPlace place, string message)
    {
        if (!warnings.Exists(warning => warning.Kind == kind))
            warnings.Add(new(kind, $"{place}: {message}"));
    }

    /// <summary>Records a choice for <c>naed inspect</c>.</summary>
    public void Note(string aspect, string choice) => choices.Add((aspect, choice));

    public FileContent Finish(DataFormat format, List<(Series Series, int Line)> rows, IReadOnlyList<string>? channels = null) =>
        Finish(FormatNames.Of(format), rows, channels);

    /// <summary>Gathers the file's series, each with the line on which it starts.</summary>
    public FileContent Finish(string format, List<(Series Series, int Line)> rows, IReadOnlyList<string>? channels = null)
    {
        if (rows.Count == 0)
            throw File.Error("holds no series. Check that the data were saved.");
        LabelChecks.Run(rows, this);
        Series Placed((Series Series, int Line) row) =>
            row.Series.Facts.Origin is null
                ? row.Series.With(row.Series.Facts with { Origin = new(Path, row.Line) })
                : row.Series;
        return new(Path, rows.ConvertAll(Placed), channels ?? ChannelChoice.Numbered(rows[0].Series.Channels))
        {
            Reading = [("format", format), .. choices],
            Warnings = warnings,
        };
    }
}

/// <summary>Warnings of one kind from many files are shown once.</summary>
internal sealed record ReadWarning(string Kind, string Text);

/// <summary>The series of one file or sheet, as yet uncut.</summary>
internal sealed record FileContent(string Source, IReadOnlyList<Series> Series, IReadOnlyList<string> Channels)
{
    public required IReadOnlyList<(string Aspect, string Choice)> Reading { get; init; }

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

    public string? Noted(string aspect) => Reading.FirstOrDefault(entry => entry.Aspect == aspect).Choice;

    /// <summary>For a file that was read as the table that it holds: its own format, and no word of separators.</summary>
    public FileContent Named(string format) => this with
    {
        Reading =
        [
            ("format", format),
            ("layout", Reading[0].Choice),
            .. Reading.Skip(1).Where(entry => entry.Aspect is not ("separator" or "decimal mark")),
        ],
    };

    public FileContent WithChannels(int[] source) => source.SequenceEqual(Enumerable.Range(0, Channels.Count)) ? this : this with
    {
        Series = [.. Series.Select(series => series.WithChannels(source))],
        Channels = Array.ConvertAll(source, c => Channels[c]),
    };
}
