using Naed.Basics;

namespace Naed.Data;

/// <summary>
/// One reading of one file: its options, what is known from outside it, and what the user should hear about it.
/// </summary>
internal sealed record ReadContext(string Path, ReadOptions Options, ReadBudget Budget)
{
    private readonly List<ReadWarning> warnings = [];
    private readonly List<Decision> decisions = [];

    public SeriesFactory Factory { get; } = new(Budget);

    public DataSources Sources { get; init; } = new();

    /// <summary>Set while advice is being tried.</summary>
    public Tryout? Tryout { get; init; }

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
        new(name, Options, Budget)
        {
            LabelsElsewhere = LabelsElsewhere,
            OneOfMany = true,
            RowsAreSamples = RowsAreSamples,
            Tryout = Tryout,
        };

    /// <inheritdoc cref="Tryout.Limit"/>
    public int Limit(int rows, long width) => Tryout?.Limit(rows, width) ?? rows;

    /// <summary>Warns of the first fault of each kind in the file. A guess is a <see cref="Decision"/>.</summary>
    public void Warn(string kind, InputPlace place, string message)
    {
        if (!warnings.Exists(warning => warning.Kind == kind))
            warnings.Add(new(kind, $"{place}: {message}"));
    }

    /// <summary>Records a choice that the file or an option settles.</summary>
    public void Note(string aspect, string choice) => Decide(new(aspect, choice) { Place = File });

    /// <summary>Records a choice. Of two on one aspect, the first stands.</summary>
    public void Decide(Decision decision)
    {
        if (!decisions.Exists(other => other.Aspect == decision.Aspect))
            decisions.Add(decision);
    }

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
            Decisions = [new("format", format), .. decisions],
            Warnings = warnings,
        };
    }
}

/// <summary>Warnings of one kind from many files are shown once.</summary>
internal sealed record ReadWarning(string Kind, string Text);
