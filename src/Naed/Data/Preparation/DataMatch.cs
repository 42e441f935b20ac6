using Naed.Basics;

namespace Naed.Data;

/// <summary>Whether new data is of the kind that a model was trained on.</summary>
internal static class DataMatch
{
    /// <summary>
    /// The data with the model's channels in the model's order: by name if it has them all, and otherwise as they stand.
    /// </summary>
    public static SeriesSet Aligned(SeriesSet data, IReadOnlyList<string> channels)
    {
        var names = data.ChannelNames;
        if (names.SequenceEqual(channels, StringComparer.OrdinalIgnoreCase))
            return data;
        if ((names.Count == channels.Count || ChannelChoice.AreNamed(channels))
            && ChannelChoice.Find(names, channels) is { } source)
        {
            return data.With(data.Select(series => series.WithChannels(source)), channels);
        }

        if (names.Count == channels.Count)
            return data;

        // A model may have been trained on a column that the reader takes for bookkeeping.
        if (data.ReadWithColumns?.Invoke(channels) is { } whole && whole.Count == data.Count)
            return Aligned(whole, channels);
        throw new InputException(
            $"{data.Source}: has {Wording.Count(names.Count, "channel")}, but the model takes {channels.Count} " +
            $"({Wording.List(channels)}). Give data with the channels of the training data.");
    }

    /// <summary>What could be read from aligned data, but suggests a mistake.</summary>
    public static IEnumerable<string> Warnings(SeriesSet data, Preprocessing trained)
    {
        if (trained.Channels.Count > 1 && ChannelChoice.AreNamed(data.ChannelNames) && ChannelChoice.AreNamed(trained.Channels)
            && ChannelChoice.Find(data.ChannelNames, trained.Channels) is null)
        {
            yield return $"{data.Source}: its channels ({Wording.List(data.ChannelNames)}) are not named like the " +
                $"model's ({Wording.List(trained.Channels)}), so they are taken in the order in which they stand.";
        }

        var range = trained.KnownRange;
        var warnings = data.SelectMany((series, i) => range.Warnings(series, trained.Channels).Select(warning => (i, warning)));
        foreach (var same in warnings.GroupBy(entry => entry.warning.Kind))
        {
            // A unit holds for a whole file, so a few quiet or unevenly sampled series say nothing of it.
            var ((i, warning), count) = (same.First(), same.Count());
            if (warning.Kind == "value" || 10 * count >= data.Count)
            {
                yield return warning.Describe(data[i], i) +
                    (count > 1 ? $" The like holds for {count} of the {data.Count} series." : "");
            }
        }
    }
}
