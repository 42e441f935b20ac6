using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>One time signal: at least one sample, strictly increasing times, and finite values or NaN for a gap.</summary>
public sealed class Series
{
    private readonly double[] times;
    private readonly double[] values;
    private readonly int first;

    /// <summary>Takes the arrays as they are: the caller has checked them, and series may share one array of times.</summary>
    internal Series(double[] times, double[] values, int channels, string? label, string? name = null)
    {
        (this.times, this.values, Length, Channels) = (times, values, times.Length, channels);
        Facts = new(label, name);
    }

    private Series(double[] times, double[] values, int first, int length, int channels, SeriesFacts facts) =>
        (this.times, this.values, this.first, Length, Channels, Facts) = (times, values, first, length, channels, facts);

    /// <summary>The series' identifier in its file, after the file's own name if it is one of many.</summary>
    public string? Name => Facts.Name;

    /// <summary>The class, or null if the series is unlabelled.</summary>
    public string? Label => Facts.Label;

    /// <summary>The number that a <see cref="Regressor"/> should predict, or null.</summary>
    public double? Target => (Facts.Target as SeriesNumber)?.Value;

    /// <summary>Whose recording it is, if that is known. Validation keeps each group on one side of a split.</summary>
    public string? Group => Facts.Group;

    /// <summary>The number of channels.</summary>
    public int Channels { get; }

    /// <summary>The number of samples.</summary>
    public int Length { get; }

    /// <summary>The time of each sample. A window keeps the times that it had in its recording.</summary>
    public ReadOnlySpan<double> Times => times.AsSpan(first, Length);

    /// <summary>Sample-major: the value of channel c at sample t stands at t * Channels + c.</summary>
    internal ReadOnlySpan<double> Values => values.AsSpan(first * Channels, Length * Channels);

    internal SeriesFacts Facts { get; }

    /// <summary>What it was cut from, or else itself.</summary>
    internal Series Recording => Facts.Stretch?.Recording ?? this;

    /// <inheritdoc cref="Data.Target.Stratum"/>
    internal string Stratum => Facts.Target?.Stratum ?? "";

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
        return ArrayReader.ReadSeries(channels, label, times, new InputPlace("The series"));
    }

    /// <summary>
    /// The same series with a label for each sample, for a <see cref="Segmenter"/>. Null leaves one unlabelled.
    /// </summary>
    public Series WithLabels(IReadOnlyList<string?> labels)
    {
        ArgumentNullException.ThrowIfNull(labels);
        if (labels.Count != Length)
        {
            throw new InputException(
                $"There are {Length} samples but {Wording.Count(labels.Count, "label")}. Give one for each.");
        }

        var spans = LabelSpan.Runs(Length, t => string.IsNullOrEmpty(labels[t]) ? null : labels[t]);
        spans = spans.ConvertAll(span => span with { Label = LabelText.Check(span.Label, "label", new($"Sample {span.Start}")) });
        return With(Facts with { Target = new SampleLabels(spans) });
    }

    /// <summary>The label of one sample, or null.</summary>
    public string? LabelAt(int sample) => (Facts.Target as SampleLabels)?.At(sample);

    /// <summary>The measured value of one of <see cref="SeriesSet.TargetNames"/> at a sample; NaN if there is none.</summary>
    public double OutputAt(int sample, int output = 0) =>
        Facts.Target is SampleNumbers own
            ? own.Values.Span.Slice(sample * own.Outputs.Length, own.Outputs.Length)[output]
            : double.NaN;

    internal Series WithLabel(string? label) => label == Label ? this : With(Facts with { Target = ClassLabel.OrNull(label) });

    internal Series With(SeriesFacts facts) => new(times, values, first, Length, Channels, facts);

    internal Series WithValues(double[] others, int channels) =>
        new(
            times.Length == Length ? times : [.. Times],
            others,
            0,
            Length,
            channels,
            channels == Channels ? Facts : Facts with { ChannelNames = null });

    internal Series WithTimes(double[] others) =>
        new(others, times.Length == Length ? values : [.. Values], 0, Length, Channels, Facts);

    /// <summary>Channel c of the result is channel source[c] of this series.</summary>
    internal Series WithChannels(int[] source)
    {
        double[] picked = new double[Length * source.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = this[i / source.Length, source[i % source.Length]];
        var names = Facts.ChannelNames is { } own ? Array.ConvertAll(source, c => own[c]) : null;
        return new(
            times.Length == Length ? times : [.. Times], picked, 0, Length, source.Length, Facts with { ChannelNames = names });
    }

    /// <summary>A window with one target, sharing this series' memory.</summary>
    internal Series Slice(int start, int count, string? label) =>
        Cut(start, count, ClassLabel.OrNull(label) ?? Facts.Target?.OfWindow(start, count));

    /// <summary>Some of the samples with their own targets, sharing this series' memory.</summary>
    internal Series Piece(int start, int count) => Cut(start, count, Facts.Target?.Slice(start, count));

    /// <summary>Where it starts in the input.</summary>
    internal InputPlace PlaceOf(InputPlace fallback) => Facts.Origin is { } origin ? new(origin.File, origin.Line) : fallback;

    /// <summary>Where a sample stands in the input, for a message. The fallback names a series that came from no file.</summary>
    internal InputPlace PlaceOf(int sample, string fallback)
    {
        int position = (Facts.Stretch?.Offset ?? 0) + sample;
        if (Facts.Origin is not { } origin)
            return new($"{fallback}, sample {position + 1}");
        int line = origin.Lines?[position] ?? origin.Line;
        return origin.Lines is not null ? new(origin.File, line)
            : line > 0 ? new($"{origin.File}, line {line}, sample {position + 1}")
            : new($"{origin.File}{(origin.Item > 0 ? $", series {origin.Item}" : "")}, sample {position + 1}");
    }

    private Series Cut(int start, int count, Target? target)
    {
        var whole = Facts.Stretch ?? new(Recording: this, Offset: 0);
        var facts = Facts with { Target = target, Stretch = whole with { Offset = whole.Offset + start } };
        return new(times, values, first + start, count, Channels, facts);
    }
}
