namespace Naed;

/// <summary>One time signal: at least one sample, strictly increasing times, and finite values or NaN for a gap.</summary>
public sealed class Series
{
    private readonly double[] times;
    private readonly double[] values;

    /// <summary>Takes the arrays as they are: the caller has checked them, and series may share one array of times.</summary>
    internal Series(double[] times, double[] values, int channels, string? label, string? name = null)
    {
        this.times = times;
        this.values = values;
        Channels = channels;
        Label = label;
        Name = name;
    }

    /// <summary>The series' identifier in its file, if the file gives one.</summary>
    public string? Name { get; }

    /// <summary>The class, or null if the series is unlabelled.</summary>
    public string? Label { get; }

    /// <summary>The number of channels.</summary>
    public int Channels { get; }

    /// <summary>The number of samples.</summary>
    public int Length => times.Length;

    /// <summary>The time of each sample.</summary>
    public ReadOnlySpan<double> Times => times;

    /// <summary>Sample-major: the value of channel c at sample t stands at t * Channels + c.</summary>
    internal ReadOnlySpan<double> Values => values;

    /// <summary>A value, or NaN for a gap.</summary>
    public double this[int sample, int channel] => Values.Slice(sample * Channels, Channels)[channel];

    /// <summary>Copies one channel into a series. NaN is a gap, and trailing gaps are dropped.</summary>
    /// <param name="values">The samples.</param>
    /// <param name="label">The class, if known.</param>
    /// <param name="times">Strictly increasing, one for each sample; 0, 1, 2, ... by default.</param>
    public static Series FromValues(double[] values, string? label = null, double[]? times = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return FromChannels([values], label, times);
    }

    /// <summary>
    /// Copies channels into a series. NaN is a gap, a short channel ends in gaps, and trailing gaps are dropped.
    /// </summary>
    /// <param name="channels">The samples of each channel.</param>
    /// <param name="label">The class, if known.</param>
    /// <param name="times">Strictly increasing, one for each sample of the longest channel; 0, 1, 2, ... by default.</param>
    public static Series FromChannels(IReadOnlyList<double[]> channels, string? label = null, double[]? times = null)
    {
        ArgumentNullException.ThrowIfNull(channels);
        return ArrayReader.ReadSeries(channels, label, times, new Place("The series"));
    }

    internal Series WithLabel(string? label) => label == Label ? this : new(times, values, Channels, label, Name);
}
