namespace Naed;

/// <summary>One reading of one file: its options, and what the user should hear about it.</summary>
internal sealed class ReadContext(string path, ReadOptions options)
{
    private readonly List<string> warnings = [];
    private readonly HashSet<string> warnedKinds = [];
    private readonly List<(string, string)> choices = [];

    public ReadOptions Options => options;

    public Place File => new(path);

    public SeriesFactory Factory { get; } = new();

    public Place Line(int line) => new(path, line);

    /// <summary>Warns of the first case of each kind.</summary>
    public void Warn(string kind, Place place, string message)
    {
        if (warnedKinds.Add(kind))
            warnings.Add($"{place}: {message}");
    }

    /// <summary>Records a choice for <c>naed inspect</c>.</summary>
    public void Note(string aspect, string choice) => choices.Add((aspect, choice));

    /// <summary>Makes the set from its series, each with the line on which it starts.</summary>
    public SeriesSet Finish(DataFormat format, List<(Series Series, int Line)> rows, IEnumerable<string>? channelNames = null)
    {
        if (rows.Count == 0)
            throw File.Error("holds no series. Check that the data were saved.");
        LabelChecks.Run(rows, this);
        return new SeriesSet(rows.Select(row => row.Series), channelNames)
        {
            Source = path,
            Warnings = warnings,
            Reading = [("format", FormatNames.Of(format)), .. choices],
        };
    }
}
