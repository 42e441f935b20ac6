using System.Collections;

namespace Naed;

/// <summary>A data set: one or more series with the same channels.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class SeriesSet : IReadOnlyList<Series>, IDisplayable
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

        var spellings = Label.ChooseSpellings(this.series.Select(s => s.Label).OfType<string>());
        this.series = Array.ConvertAll(this.series, s => s.Label is null ? s : s.WithLabel(spellings[s.Label]));
        Labels = [.. Label.Sort(spellings.Values.Distinct())];
    }

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> ChannelNames { get; }

    /// <summary>Each class once: numbers by value, then text. Empty if no series has one.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>What the reader found odd but could read.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <inheritdoc/>
    public int Count => series.Length;

    /// <summary>What to call the set in a message: its file, if it came from one.</summary>
    internal string Source { get; init; } = "The data set";

    /// <summary>How the file was read, as pairs such as "format" and "ucr". Empty if the set came from no file.</summary>
    internal IReadOnlyList<(string Aspect, string Choice)> Reading { get; init; } = [];

    /// <inheritdoc/>
    public Series this[int index] => series[index];

    /// <summary>Reads UCR text, .ts, ARFF, or wide or long CSV, gzipped or not. The content decides the format.</summary>
    /// <exception cref="InputException">The file is unreadable, malformed, too large, or has two plausible readings.</exception>
    public static SeriesSet Read(string path, ReadOptions? options = null) => DataFileReader.Read(path, options ?? new());

    /// <summary>Copies one-channel series, which may differ in length.</summary>
    /// <param name="values">Indexed by series, then sample. NaN is a gap.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet FromArrays(double[][] values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return ArrayReader.ReadSet(values.Length, i => [values[i]], labels);
    }

    /// <summary>Copies one-channel series.</summary>
    /// <param name="values">Indexed by series, then sample. NaN is a gap, or padding at the end.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet FromArrays(double[,] values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return ArrayReader.ReadSet(values.GetLength(0), i => [ArrayReader.Along(values, 1, t => values[i, t])], labels);
    }

    /// <summary>Copies series of several channels.</summary>
    /// <param name="values">Indexed by series, channel, then sample, as in aeon. NaN is a gap, or padding at the end.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet FromArrays(double[,,] values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return ArrayReader.ReadSet(
            values.GetLength(0),
            i => ArrayReader.Along(values, 1, c => ArrayReader.Along(values, 2, t => values[i, c, t])),
            labels);
    }

    /// <summary>Writes .csv (long), .ts, .arff, or .tsv or .txt (UCR), by the extension; a further .gz compresses.</summary>
    /// <exception cref="InputException">
    /// The format cannot hold the data, or the path cannot be written. No file is changed.
    /// </exception>
    public void Write(string path) => DataFileWriter.Write(this, path);

    /// <inheritdoc/>
    public IEnumerator<Series> GetEnumerator() => series.AsEnumerable().GetEnumerator();

    /// <summary>The numbers of series, samples, channels and classes.</summary>
    public override string ToString()
    {
        int shortest = series.Min(s => s.Length), longest = series.Max(s => s.Length);
        return $"{Count} series of {(shortest == longest ? "" : $"{shortest} to ")}{Place.Count(longest, "sample")}, " +
            $"{Place.Count(ChannelNames.Count, "channel")}, {Place.Count(Labels.Count, "label")}";
    }

    string IDisplayable.ToHtml() =>
        $"<p>{this}</p>\n"
        + new Grid(
            ["class", "series"],
            series.CountBy(s => s.Label ?? "(none)").Take(30).Select(entry => new[] { entry.Key, $"{entry.Value}" })).ToHtml();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal SeriesSet Subset(IEnumerable<int> indices) => new(indices.Select(i => series[i]), ChannelNames) { Source = Source };
}
