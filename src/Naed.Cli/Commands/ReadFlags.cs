using System.CommandLine;

namespace Naed.Cli;

/// <summary>The options of every command that reads a data file.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string> format = OneOf("--input-format", "The layout of the data file.", FormatNames.All.Keys);
    private readonly Option<bool> noLabels = new("--no-labels")
    {
        Description = "The data file has no labels, or they are not wanted.",
    };
    private readonly Option<string> label = Column("--label-column", "The column of labels: a name, a number from 1, or 'last'.");
    private readonly Option<string> series = Column("--series-column", "The column that identifies the series.");
    private readonly Option<string> time = Column("--time-column", "The column of times in a long table.");
    private readonly Option<string> separator = OneOf("--separator", "What separates the cells.", SeparatorFinder.ByName.Keys);
    private readonly Option<string> decimalMark = OneOf("--decimal", "The decimal mark.", ReadOptions.DecimalMarks.Keys);
    private readonly Option<string> dateOrder = OneOf(
        "--date-order",
        "How to read a date such as 01/02/2024.",
        ReadOptions.DateOrders.Keys);

    private readonly Option<string[]> ignore =
        new("--ignore-column") { Description = "A column that is not data. May be repeated.", HelpName = "COLUMN" };

    private readonly Option<int?> headerLine =
        new("--header-line") { Description = "The line that names the columns, or 0 for none.", HelpName = "LINE" };

    private readonly Option<string> encoding =
        new("--encoding") { Description = "The encoding of the data file, such as windows-1251.", HelpName = "NAME" };

    public void AddTo(Command command)
    {
        Option[] all = [format, noLabels, label, series, time, ignore, headerLine, separator, decimalMark, dateOrder, encoding];
        foreach (var option in all)
            command.Options.Add(option);
    }

    /// <summary>Reads a file and prints the reader's warnings.</summary>
    public SeriesSet Read(ParseResult parsed, string path, Terminal terminal)
    {
        var set = SeriesSet.Read(path, new ReadOptions
        {
            Format = Chosen(parsed, format, FormatNames.All),
            NoLabels = parsed.GetValue(noLabels),
            LabelColumn = parsed.GetValue(label),
            SeriesColumn = parsed.GetValue(series),
            TimeColumn = parsed.GetValue(time),
            IgnoreColumns = parsed.GetValue(ignore) ?? [],
            HeaderLine = parsed.GetValue(headerLine),
            Separator = Chosen(parsed, separator, SeparatorFinder.ByName),
            DecimalMark = Chosen(parsed, decimalMark, ReadOptions.DecimalMarks),
            DayFirst = Chosen(parsed, dateOrder, ReadOptions.DateOrders),
            Encoding = parsed.GetValue(encoding),
        });
        foreach (string warning in set.Warnings)
            terminal.Warn(warning);
        return set;
    }

    /// <summary>Reads a file for a model, and warns if it seems unlike the training data.</summary>
    public SeriesSet ReadFor(Classifier classifier, ParseResult parsed, string path, Terminal terminal)
    {
        var set = DataMatch.Aligned(Read(parsed, path, terminal), classifier.Preprocessing.Channels);
        foreach (string doubt in DataMatch.Doubts(set, classifier.Preprocessing))
            terminal.Warn(doubt);
        return set;
    }

    private static Option<string> Column(string name, string description) =>
        new(name) { Description = description, HelpName = "COLUMN" };

    private static Option<string> OneOf(string name, string description, IEnumerable<string> words) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong([.. words]);

    private static T? Chosen<T>(ParseResult parsed, Option<string> option, IReadOnlyDictionary<string, T> meanings)
        where T : struct => parsed.GetValue(option) is { } word ? meanings[word] : null;
}
