using System.Collections;

namespace Naed;

/// <summary>A data set: one or more series with the same channels.</summary>
public sealed class SeriesSet : IReadOnlyList<Series>
{
    private readonly Series[] series;

    /// <summary>Gathers series into a set. Channels are named x1, x2, ... unless names are given.</summary>
    public SeriesSet(IEnumerable<Series> series, IEnumerable<string>? channelNames = null)
    {
        this.series = [.. series];
        if (this.series.Length == 0)
            throw new InputException("The data set is empty. Give at least one series.");
        int channels = this.series[0].Channels;
        ChannelNames = [.. channelNames ?? Enumerable.Range(1, channels).Select(c => $"x{c}")];
        int odd = Array.FindIndex(this.series, s => s.Channels != ChannelNames.Count);
        if (odd >= 0)
        {
            throw new InputException(
                $"Series {odd} has {this.series[odd].Channels} channels, but {ChannelNames.Count} were expected. " +
                "Give every series the same channels.");
        }

        Labels = [.. this.series.Select(s => s.Label).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> ChannelNames { get; }

    /// <summary>The distinct labels, sorted. Empty if no series has one.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>What the reader found odd but could read.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <inheritdoc/>
    public int Count => series.Length;

    /// <summary>What to call the set in a message: its file, if it came from one.</summary>
    internal string Source { get; init; } = "The data set";

    /// <inheritdoc/>
    public Series this[int index] => series[index];

    /// <inheritdoc/>
    public IEnumerator<Series> GetEnumerator() => series.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal SeriesSet Subset(IEnumerable<int> indices) => new(indices.Select(i => series[i]), ChannelNames) { Source = Source };
}
