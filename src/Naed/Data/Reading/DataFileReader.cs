using System.Text.RegularExpressions;

namespace Naed;

/// <summary>Reads a data file with the reader that its content calls for.</summary>
internal static partial class DataFileReader
{
    public static SeriesSet Read(string path, ReadOptions options)
    {
        Check(options);
        var context = new ReadContext(path, options);
        var text = TextFile.Load(context);
        return (options.Format ?? DeclaredFormat(text, context)) switch
        {
            DataFormat.Ts => TsReader.Read(text, context),
            DataFormat.Arff => ArffReader.Read(text, context),
            _ => TableReader.Read(text, context),
        };
    }

    private static DataFormat? DeclaredFormat(TextFile text, ReadContext context)
    {
        string first = text.Lines().Select(line => line.Text).FirstOrDefault(line => line[0] is not ('#' or '%')) ?? "";
        if (ArffStart().IsMatch(first))
            return DataFormat.Arff;
        if (TsStart().IsMatch(first))
            return DataFormat.Ts;
        if (MarkupStart().IsMatch(first))
            throw context.File.Error("holds JSON, XML or a web page. Give a UCR text, .ts, ARFF or CSV file.");
        return null;
    }

    private static void Check(ReadOptions options)
    {
        if (options.Format is { } format && !Enum.IsDefined(format))
            throw new InputException($"The format {format} is unknown. Use a member of {nameof(DataFormat)}.");
        if (options.Separator is not (null or '\t' or ',' or ';' or '|' or ' '))
            throw new InputException("The separator is not supported. Use a tab, comma, semicolon, bar or space.");
        if (options.DecimalMark is not (null or '.' or ','))
            throw new InputException("The decimal mark is not supported. Use a point or a comma.");
        if (options.HeaderLine < 0)
            throw new InputException("--header-line is negative. Give a line from 1, or 0 for no header.");
    }

    [GeneratedRegex(@"^@(relation|attribute)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ArffStart();

    [GeneratedRegex(
        @"^@(problemName|timeStamps|missing|univariate|dimensions?|equalLength|seriesLength|classLabel|targetLabel|data)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TsStart();

    [GeneratedRegex(@"^(<[?!]|<html|[\[{]\s*([\[{""]|\z))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MarkupStart();
}
