using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives series the targets that the options ask for.</summary>
/// <remarks>Readers hand over a number for each series as its label, and one for each sample as a channel.</remarks>
internal static class TargetReader
{
    public static bool IsPosition(string column) => column == "last" || column.All(char.IsAsciiDigit);

    /// <summary>Takes the target channels from the others.</summary>
    public static FileContent Split(FileContent content, ReadContext context)
    {
        var (names, wanted) = (content.Channels, context.Options.WantedTargets);
        int[] outputs = [.. Enumerable.Range(names.Count - content.TargetChannels, content.TargetChannels)];
        if (wanted.Count > 0 && content is { Width: null, TargetChannels: 0 }
            && names.Count != context.Options.ModelChannels.Count)
        {
            bool unlabelled = !context.LabelsElsewhere && content.Series[0].Facts.Target is null;
            string[] patterns = [.. wanted.Select(name => name == "last" ? $"{names.Count}" : name)];
            outputs = ChannelChoice.MatchAll(names, patterns, byNumber: unlabelled) ?? [];
        }

        if (outputs.Length == 0)
            return content;
        string[] inputs = NumericTargets.InputNames(names, outputs), targets = Array.ConvertAll(outputs, c => names[c]);
        if (!ChannelChoice.AreNamed(names))
        {
            inputs = outputs.Length < names.Count ? ChannelChoice.Numbered(inputs.Length) : inputs;
            targets = [.. outputs.Select((_, k) => outputs.Length > 1 ? $"y{k + 1}" : "y")];
        }

        return content with
        {
            Series = [.. content.Series.Select(series => NumericTargets.FromChannels(series, outputs, targets))],
            Channels = inputs,
        };
    }

    /// <summary>Once all labels are known: gives each target its final kind.</summary>
    public static List<Series> Settle(List<Series> series, ReadOptions options, InputPlace source)
    {
        if (options.EachSample)
        {
            return series.ConvertAll(one =>
                one.Label is { } label ? one.WithLabels([.. Enumerable.Repeat(label, one.Length)]) : one);
        }

        if (options.WantedTargets is not [var first, ..] wanted)
            return series;
        series = series.ConvertAll(one => NumericTargets.FromLabels(one, IsPosition(first) ? "y" : first, one.PlaceOf(source)));
        if (series.Find(one => one.Facts.Target is not null)?.Facts.Target is not { } found)
        {
            return options.TargetColumns.Count == 0 || options.ForPrediction
                ? series
                : throw source.Error(
                    $"has no target {Wording.Quote(first)}. Name a column or channel with ReadOptions.TargetColumns.");
        }

        if (found.Names.Length > 1 && options.Window is not null)
        {
            throw source.Error(
                "a window has one target. Give one ReadOptions.TargetColumns, or leave out ReadOptions.Window to simulate.");
        }

        if (found.Names.Length < wanted.Count && !options.ForPrediction)
            throw source.Error($"has only the target {Wording.List(found.Names)}. Give a table with a column for each.");
        bool ofSeries = options.Remembered.Task is { } task
            ? task == TaskKind.Regression
            : series.Count > 1 && series.TrueForAll(NumericTargets.IsStill);
        return ofSeries && options.Window is null
            ? series.ConvertAll(one => one.With(one.Facts with { Target = one.Facts.Target?.OfWindow(0, one.Length) }))
            : series;
    }
}
