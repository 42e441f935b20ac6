using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads one data file with the reader that its content calls for.</summary>
internal static partial class DataFileReader
{
    /// <summary>One content for each sheet of a workbook, and otherwise just one.</summary>
    public static IReadOnlyList<FileContent> Read(ReadContext context)
    {
        IEnumerable<FileContent> contents = context.Sources.Decode(context) switch
        {
            DecodedTables tables => SheetReader.Read(tables, context),
            DecodedArrays arrays => [new ArraySeries(arrays.Arrays, context).Read(arrays.Format)],
            DecodedSignals signals => [SignalReader.Read(signals, context)],
            var text => [Heeding(ReadText(((DecodedText)text).Text, context), Heeded.Text)],
        };
        contents = contents.Select(content => TargetReader.Split(content, context));
        return [.. contents.Select(content => content.ChannelsChosen ? content : WithChosenChannels(content, context))];
    }

    private static FileContent ReadText(TextFile text, ReadContext context) =>
        (context.Options.Format, DeclaredFormat(text)) switch
        {
            (DataFormat.Ts, _) or (null, DataFormat.Ts) => Heeding(TsReader.Read(text, context), Heeded.Layout | Heeded.Dates),
            (DataFormat.Arff, _) or (_, DataFormat.Arff) => ArffReader.Read(text, context),
            (null, _) when MarkupStart().IsMatch(FirstLine(text)) => throw context.File.Error(MarkupAdvice(text)),
            _ => TableReader.Read(text, context),
        };

    private static FileContent Heeding(FileContent content, Heeded more) => content with { Heeds = content.Heeds | more };

    private static FileContent WithChosenChannels(FileContent content, ReadContext context)
    {
        if (ChannelChoice.MatchAll(content.Channels, context.Options.Channels) is { } chosen)
            return content.WithChannels(chosen);
        foreach (string pattern in context.Options.Channels.Where(p => ChannelChoice.Match(content.Channels, p).Length == 0))
        {
            throw new InputPlace(content.Source).Error(
                $"has no channel {Wording.Quote(pattern)}. Choose ReadOptions.Channels from: {Wording.List(content.Channels)}.");
        }

        // A remembered choice is passed over in a file that holds only its result.
        return content.Channels.Count != context.Options.ModelChannels.Count
            && ChannelChoice.MatchAll(content.Channels, context.ChannelPatterns) is { } remembered
            ? content.WithChannels(remembered)
            : content;
    }

    private static string FirstLine(TextFile text) =>
        text.Lines().Select(line => line.Text).FirstOrDefault(line => line[0] is not ('#' or '%')) ?? "";

    private static DataFormat? DeclaredFormat(TextFile text) =>
        FirstLine(text) is var first && ArffStart().IsMatch(first) ? DataFormat.Arff
        : TsStart().IsMatch(first) ? DataFormat.Ts
        : null;

    private static string MarkupAdvice(TextFile text) => text.Lines().Take(3).Any(line => line.Text.Contains("\"naed-model\""))
        ? "is a model file, not data. Give the model first and the data after it."
        : "holds JSON, XML or a web page. Of these only Edge Impulse's JSON is read; save others as a table.";

    [GeneratedRegex(@"^@(relation|attribute)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ArffStart();

    [GeneratedRegex(
        @"^@(problemName|timeStamps|missing|univariate|dimensions?|equalLength|seriesLength|classLabel|targetLabel|data)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TsStart();

    [GeneratedRegex(@"^(<[?!]|<html|[\[{]\s*([\[{""]|\z))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MarkupStart();
}
