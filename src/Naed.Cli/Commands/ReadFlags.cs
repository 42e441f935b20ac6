using System.CommandLine;
using static Naed.Cli.Flags;

namespace Naed.Cli;

/// <summary>The options of every command that reads data.</summary>
internal sealed class ReadFlags(Terminal terminal)
{
    public static readonly Dictionary<string, DataFormat> Formats = new()
    {
        ["ucr"] = DataFormat.Ucr,
        ["ts"] = DataFormat.Ts,
        ["arff"] = DataFormat.Arff,
        ["wide"] = DataFormat.WideCsv,
        ["long"] = DataFormat.LongCsv,
        ["columns"] = DataFormat.Columns,
    };

    public static readonly Dictionary<string, char> DecimalMarks = new() { ["point"] = '.', ["comma"] = ',' };
    public static readonly Dictionary<string, bool> DateOrders = new() { ["dmy"] = true, ["mdy"] = false };

    private static readonly Dictionary<string, char> Separators =
        new() { ["tab"] = '\t', ["semicolon"] = ';', ["bar"] = '|', ["comma"] = ',', ["space"] = ' ' };

    private readonly Option<string> format = OneOf("--input-format", "The layout of the data file.", Formats.Keys);
    private readonly Option<bool> noLabels = Switch("--no-labels", "The data has no labels, or they are not wanted.");
    private readonly Option<string> labels = Flag<string>(
        "--labels", "FILE", "Labels kept apart: by series or file name, by position, or as spans with a start and an end.");
    private readonly Option<string> label = Flag<string>(
        "--label-column", "COLUMN", "The column of labels: a name, a number from 1, or 'last'.");
    private readonly Option<string[]> targets = Flag<string[]>(
        "--target-column", "COLUMN", "A number to predict: one for each series, or one for each sample. May be repeated.");

    private readonly Option<bool> eachSample = Switch("--each-sample", "Keep recordings whole, with a label for each sample.");
    private readonly Option<string[]> series = Flag<string[]>(
        "--series-column", "COLUMN", "A column that identifies the series. May be repeated.");
    private readonly Option<string> time = Flag<string>("--time-column", "COLUMN", "The column of times in a long table.");
    private readonly Option<string> group = Flag<string>(
        "--group-column",
        "COLUMN",
        "The column that says whose recording it is.");
    private readonly Option<string[]> ignore = Flag<string[]>(
        "--ignore-column",
        "COLUMN",
        "A column that is not data. May be repeated.");
    private readonly Option<string[]> channels = Flag<string[]>(
        "--channels", "LIST", "The columns or variables to use, between commas, with the wildcards * and ?.");
    private readonly Option<string> window = Flag<string>("--window", "N", "Cut recordings into windows, in samples or as 2.5s.");
    private readonly Option<string> stride = Flag<string>(
        "--stride",
        "N",
        "From one window's start to the next. [default: the window]");
    private readonly Option<double?> rate = Number("--rate", "HZ", "The sample rate, in place of what the files say.");
    private readonly Option<double?> resample = Number("--resample", "HZ", "Put all channels on one grid of this rate.");
    private readonly Option<string[]> labelColumns = Flag<string[]>(
        "--label-columns", "LIST", "What the label file's columns hold: label, series, group, start, end, a field, or -.");
    private readonly Option<string> axes = Flag<string>(
        "--axes",
        "LIST",
        "What an array's or table's axes hold, such as channels,samples.");
    private readonly Option<string> sheet = Flag<string>("--sheet", "NAME", "The sheets of a workbook to read. [default: all]");
    private readonly Option<bool> skipBad = Switch(
        "--skip-bad-files",
        "Name the files that cannot be used, and go on without them.");
    private readonly Option<int?> headerLine = Flag<int?>(
        "--header-line",
        "LINE",
        "The line that names the columns, or 0 for none.");
    private readonly Option<string> separator = OneOf("--separator", "What separates the cells.", Separators.Keys);
    private readonly Option<string> decimalMark = OneOf("--decimal", "The decimal mark.", DecimalMarks.Keys);
    private readonly Option<string> dateOrder = OneOf(
        "--date-order",
        "How to read a date such as 01/02/2024.",
        DateOrders.Keys);
    private readonly Option<string> encoding = Flag<string>(
        "--encoding",
        "NAME",
        "The encoding of the data file, such as windows-1251.");

    public void AddTo(Command command)
    {
        Option[] all =
        [
            window, stride, rate, resample, channels, labels, labelColumns, noLabels, label, targets, eachSample, series, time,
            group, ignore, format, axes, sheet, skipBad, headerLine, separator, decimalMark, dateOrder, encoding,
        ];
        foreach (var option in all)
            command.Options.Add(option);
    }

    public ReadOptions Options(ParseResult parsed) => new()
    {
        Format = Chosen(parsed, format, Formats),
        NoLabels = parsed.GetValue(noLabels),
        LabelFile = parsed.GetValue(labels),
        LabelColumn = parsed.GetValue(label),
        TargetColumns = parsed.GetValue(targets) ?? [],
        EachSample = parsed.GetValue(eachSample),
        SeriesColumns = parsed.GetValue(series) ?? [],
        TimeColumn = parsed.GetValue(time),
        GroupColumn = parsed.GetValue(group),
        IgnoreColumns = parsed.GetValue(ignore) ?? [],
        Channels = Items(parsed, channels),
        Window = Length(parsed.GetValue(window)),
        Stride = Length(parsed.GetValue(stride)),
        Rate = parsed.GetValue(rate),
        Resample = parsed.GetValue(resample),
        LabelColumns = Items(parsed, labelColumns),
        Axes = parsed.GetValue(axes),
        Sheet = parsed.GetValue(sheet),
        SkipBadFiles = parsed.GetValue(skipBad),
        HeaderLine = parsed.GetValue(headerLine),
        Separator = Chosen(parsed, separator, Separators),
        DecimalMark = Chosen(parsed, decimalMark, DecimalMarks),
        DayFirst = Chosen(parsed, dateOrder, DateOrders),
        Encoding = parsed.GetValue(encoding),
        StandardInput = terminal.In,
    };

    /// <summary>Reads data and prints its warnings.</summary>
    public SeriesSet Read(ParseResult parsed, string path)
    {
        var set = SeriesSet.Read(path, Options(parsed));
        terminal.Warn(set.Warnings);
        return set;
    }

    private static WindowLength? Length(string? text) => text is null ? default(WindowLength?) : (WindowLength)text;

    private static Option<string> OneOf(string name, string description, IEnumerable<string> words) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong([.. words]);

    private static T? Chosen<T>(ParseResult parsed, Option<string> option, IReadOnlyDictionary<string, T> meanings)
        where T : struct => parsed.GetValue(option) is { } word ? meanings[word] : null;
}
