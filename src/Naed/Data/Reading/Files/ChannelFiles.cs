using Naed.Basics;

namespace Naed.Data;

/// <summary>Joins the files whose paths differ only in {channel}, series by series.</summary>
internal static class ChannelFiles
{
    /// <summary>The patterns of the channels, if each names such files or their channels, and not what every file has.</summary>
    public static IReadOnlyList<string> Choice(List<DataFile> files, ReadOptions options)
    {
        var patterns = options.Channels.Count > 0 ? options.Channels : options.Remembered.Channels ?? [];
        string[] names = [.. files.Select(file => file.Channel).OfType<string>().Distinct()];
        return patterns.All(own => own != "*" && !TargetReader.IsPosition(own) && names.Any(name => Names(own, name)))
            ? patterns
            : [];
    }

    public static bool Names(string pattern, string file) =>
        ChannelChoice.Match([file], pattern, byNumber: false).Length > 0
            || pattern.StartsWith($"{file} ", StringComparison.OrdinalIgnoreCase);

    /// <summary>A file's name stands for all its channels.</summary>
    public static FileContent Choose(FileContent joined, IReadOnlyList<string> patterns) => joined.WithChannels(
    [
        .. patterns.SelectMany(pattern => ChannelChoice.MatchAll(joined.Channels, [pattern])
            ?? ChannelChoice.MatchAll(joined.Channels, [$"{pattern} *"])
            ?? throw new InputPlace(joined.Source).Error(
                $"has no channel {Wording.Quote(pattern)}. Choose ReadOptions.Channels from: {Wording.List(joined.Channels)}."))
            .Distinct(),
    ]);

    public static List<FilePart> Join(List<FilePart> parts, ReadContext context)
    {
        string[] channels = [.. LabelText.Sort(parts.Select(part => part.File.Channel!).Distinct())];
        return [.. parts.GroupBy(part => part.File.Recording).Select(same => JoinFiles(same.Key, [.. same], channels, context))];
    }

    private static FilePart JoinFiles(string recording, FilePart[] files, string[] channels, ReadContext context)
    {
        var place = new InputPlace(recording);
        foreach (string channel in channels.Where(channel => files.Count(file => file.File.Channel == channel) != 1))
        {
            throw place.Error($"has no single file for the channel {Wording.Quote(channel)}. Give each recording all channels, " +
                "or narrow the pattern.");
        }

        files = [.. files.OrderBy(file => Array.IndexOf(channels, file.File.Channel))];
        var first = files[0].Content;
        foreach (var (_, odd) in files.Where(file => file.Content.Series.Count != first.Series.Count))
        {
            throw new InputPlace(odd.Source).Error(
                $"has {odd.Series.Count} series, but {first.Source} has {first.Series.Count}. Give each channel the same series."
            );
        }

        string[] names =
        [
            .. files.SelectMany(file => file.Content.Channels.Select(inner =>
                file.Content.Channels.Count == 1 ? file.File.Channel! : $"{file.File.Channel} {inner}")),
        ];
        // The joined series take the place of their parts, which the budget has counted.
        var own = new ReadContext(recording, context.Options, new());
        var joined = first.Series.Select((_, s) => JoinSeries(Array.ConvertAll(files, file => file.Content.Series[s]), own));
        var content = own.Finish("", [.. joined.Select(series => (series, 0))], names);
        return new(
            files[0].File with { Channel = "" },
            content with
            {
                Decisions = [.. files.SelectMany(file => file.Content.Decisions)],
                Heeds = first.Heeds,
                Rate = first.Rate,
                RowsAreSamples = first.RowsAreSamples,
                Warnings = [.. files.SelectMany(file => file.Content.Warnings), .. content.Warnings],
            });
    }

    private static Series JoinSeries(Series[] parts, ReadContext context)
    {
        var first = parts[0];
        var place = first.PlaceOf(0, context.Path);
        foreach (var odd in parts.Where(part => !LabelText.Same(part.Label, first.Label) || part.Name != first.Name))
        {
            throw odd.PlaceOf(0, context.Path)
                .Error($"has another label or name than {place}. Give each channel the same series, in order.");
        }

        List<double[]> channels =
        [
            .. parts.SelectMany(part => Enumerable.Range(0, part.Channels).Select(c => part.WithChannels([c]).Values.ToArray())),
        ];
        var longest = parts.MaxBy(part => part.Length)!;
        var facts = longest.Facts with { Origin = longest.Facts.Origin! with { File = context.Path } };
        if (parts.All(part => longest.Times.StartsWith(part.Times) && part.Facts.Origin!.Start == first.Facts.Origin!.Start))
        {
            ChannelCounts.CheckLengths(channels, place, context);
            return context.Factory.FromChannels(channels, longest.Times, null, place).With(facts);
        }

        // Each channel keeps its own times, on the union of all.
        var grid = new SampleGrid(context);
        foreach (
            var (c, (part, values)) in parts.SelectMany(part => Enumerable.Repeat(part, part.Channels)).Zip(channels).Index())
        {
            var spans = part.Facts.Spans ?? [];
            for (int t = 0, s = 0; t < part.Length; t++)
            {
                s += s < spans.Count && t >= spans[s].Start + spans[s].Count ? 1 : 0;
                var stamp = part.Facts.Origin!.Start?.Plus(part.Times[t]) ?? new(StampKind.Number, part.Times[t]);
                grid.Add(
                    stamp,
                    c,
                    [values[t]],
                    part.Facts.Origin.Lines?[t] ?? 0,
                    s < spans.Count && t >= spans[s].Start ? spans[s].Label : null);
            }
        }

        return grid.Build(.., channels.Count, facts, context.File, facts.Origin!.SecondsPerUnit);
    }
}
