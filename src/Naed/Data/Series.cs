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
}
