using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>Settles what a data file leaves open. Whatever is not set is worked out from the file.</summary>
/// <remarks>A column is given by its name in any letter case, by its number from 1, or as "last".</remarks>
public sealed record ReadOptions
{
    /// <summary>The layout of the file.</summary>
    public DataFormat? Format { get; init; }

    /// <summary>
    /// Reads no labels: a table without a header holds only values, and declared labels are left out.
    /// </summary>
    public bool NoLabels { get; init; }

    /// <summary>The column of labels.</summary>
    public string? LabelColumn { get; init; }

    /// <summary>
    /// The columns of numbers to predict. One that never changes within a series is a number for each series.
    /// </summary>
    public IReadOnlyList<string> TargetColumns { get; init => field = Given.Copy(value); } = [];

    /// <summary>Keeps recordings whole, with a label for each sample; an empty one is not scored.</summary>
    public bool EachSample { get; init; }

    /// <summary>The column that identifies the series.</summary>
    public string? SeriesColumn { get; init; }

    /// <summary>Further columns that identify the series together with it.</summary>
    public IReadOnlyList<string> SeriesColumns { get; init => field = Given.Copy(value); } = [];

    /// <summary>The column that says whose recording it is.</summary>
    public string? GroupColumn { get; init; }

    /// <summary>The columns, variables or channels to use, with the wildcards * and ?; all if empty.</summary>
    public IReadOnlyList<string> Channels { get; init => field = Given.Copy(value); } = [];

    /// <summary>A file of labels: by series or file name, by position, or as spans with a start and an end.</summary>
    public string? LabelFile { get; init; }

    /// <summary>
    /// What the label file's columns hold, in order: label, series, group, start, end, duration, start_sample, end_sample,
    /// the name of a field of the data's pattern, or - for nothing.
    /// </summary>
    public IReadOnlyList<string> LabelColumns { get; init => field = Given.Copy(value); } = [];

    /// <summary>Cuts recordings into windows that cross no change of label, file or long pause.</summary>
    public WindowLength? Window { get; init; }

    /// <summary>From the start of one window to that of the next; the window's length by default.</summary>
    public WindowLength? Stride { get; init; }

    /// <summary>The samples in a second. It takes the place of what the files say.</summary>
    public double? Rate { get; init; }

    /// <summary>Puts all channels on one grid of so many samples in a second, filtered first if that is fewer.</summary>
    public double? Resample { get; init; }

    /// <summary>
    /// What an array's axes hold, in order, such as "series,samples,channels"; or a table's rows and columns.
    /// </summary>
    public string? Axes { get; init; }

    /// <summary>
    /// The sheets of a workbook to read, by a name with wildcards or a number from 1; all by default.
    /// </summary>
    public string? Sheet { get; init; }

    /// <summary>Whether one of many files that cannot be used gets a warning, and no error.</summary>
    public bool SkipBadFiles { get; init; }

    /// <summary>The column of times in a long table.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Columns that are not data.</summary>
    public IReadOnlyList<string> IgnoreColumns { get; init => field = Given.Copy(value); } = [];

    /// <summary>The line of a table that names its columns, from 1, or 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>What separates cells; a space stands for any run of spaces.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark of a table: a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether 01/02/2024 is in February.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The encoding of a file without a byte-order mark, such as "windows-1251".</summary>
    public string? Encoding { get; init; }

    /// <summary>What the path - reads; the process's own standard input if null.</summary>
    public Stream? StandardInput { get; init; }

    /// <summary>How a model's training data was read. It applies wherever it fits and the options are silent.</summary>
    internal ReadingRecipe Remembered { get; init; } = new();

    /// <summary>The channels of that model, which are never taken for bookkeeping.</summary>
    internal IReadOnlyList<string> ModelChannels { get; init; } = [];

    /// <summary>For prediction: labels may be missing, and do not decide where a window starts.</summary>
    internal bool ForPrediction { get; init; }

    /// <summary>Whether the label file was given for other data, so that it counts only where it has names.</summary>
    internal bool LabelFileIsBorrowed { get; init; }

    /// <summary>Whether the options were given for the training data, which may be of another format.</summary>
    internal bool ForTest { get; init; }

    internal bool TakesLabelsFromPaths => !NoLabels && LabelFile is null && WantedTargets.Count == 0;

    /// <summary>Given or remembered. If there are any, labels are not read.</summary>
    internal IReadOnlyList<string> WantedTargets => TargetColumns.Count > 0 ? TargetColumns : Remembered.TargetColumns ?? [];

    internal IReadOnlyList<string> AllSeriesColumns => SeriesColumn is null ? SeriesColumns : [SeriesColumn, .. SeriesColumns];

    internal static IReadOnlyDictionary<string, char> DecimalMarks { get; } =
        new Dictionary<string, char> { ["point"] = '.', ["comma"] = ',' };

    internal static IReadOnlyDictionary<string, bool> DateOrders { get; } =
        new Dictionary<string, bool> { ["dmy"] = true, ["mdy"] = false };

    /// <summary>Every member by name.</summary>
    public override string ToString() => Wording.Record(this);

    internal void Validate()
    {
        if (Format is { } format && !Enum.IsDefined(format))
            throw new InputException($"The format {format} is unknown. Use a member of {nameof(DataFormat)}.");
        if (Separator is not (null or '\t' or ',' or ';' or '|' or ' '))
            throw new InputException("The separator is not supported. Use a tab, comma, semicolon, bar or space.");
        if (DecimalMark is not (null or '.' or ','))
            throw new InputException("The decimal mark is not supported. Use a point or a comma.");
        if (HeaderLine < 0)
            throw new InputException("ReadOptions.HeaderLine is negative. Give a line from 1, or 0 for no header.");
        if (Rate is not (null or (> 1e-12 and < 1e15)))
            throw new InputException("ReadOptions.Rate is not a positive number. Give the samples in a second, such as 50.");
        if (Resample is not (null or (> 1e-12 and < 1e15)))
            throw new InputException("ReadOptions.Resample is not a positive number. Give the samples in a second, such as 50.");
        if (NoLabels && LabelFile is not null)
            throw new InputException("ReadOptions.LabelFile does not go with ReadOptions.NoLabels. Leave one out.");
        if (TargetColumns.Count > 0 && (EachSample || LabelColumn is not null))
        {
            throw new InputException(
                "ReadOptions.TargetColumns names a number, and " +
                $"{(EachSample ? "ReadOptions.EachSample" : "ReadOptions.LabelColumn")} a label. Leave one out."
            );
        }

        if (TargetColumns.Intersect(Channels, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } both)
        {
            throw new InputException(
                $"The target {Wording.Quote(both)} cannot be an input too. Take it out of ReadOptions.Channels.");
        }

        if (EachSample && Window is not null)
        {
            throw new InputException(
                "ReadOptions.EachSample keeps recordings whole, so it does not go with ReadOptions.Window. Leave one out.");
        }

        if (Axes is not null)
            ArrayAxes.Parse(Axes);
        Windowing.Check(Window, Stride);
    }
}
