using Naed.Basics;

namespace Naed.Data;

/// <summary>Makes series of the arrays of a NumPy, MATLAB, HDF5 or WAV file.</summary>
internal sealed class ArraySeries(List<StoredArray> arrays, ReadContext context)
{
    private readonly ArrayVariables variables = new(arrays, context);
    private double[] clock = [];

    public FileContent Read(string format)
    {
        string[]? labels = variables.Labels is { } own ? ArrayVariables.AsLabels(own, context) : null;
        string[]? groups = variables.Groups is { } people ? ArrayVariables.AsLabels(people, context) : null;
        int? channelCount = (int?)variables.ChannelNames?.Count
            ?? (variables.Data.Count == 1 && context.Options.ModelChannels.Count is > 0 and int known ? known : null);
        var axes = new ArrayAxes(
            format == "wav" ? context with { Options = new() { Axes = "samples,channels" } } : context,
            labels,
            channelCount);
        variables.Outputs.ForEach(array => ArrayVariables.RequireSamples(array, context));
        List<ArrayView[]> views = [.. variables.Data.Concat(variables.Outputs).Select(array => ViewsOf(array, axes))];
        int count = views[0].Length;
        if (views.Exists(others => others.Length != count))
        {
            throw context.File.Error(
                "the chosen arrays have different numbers of series. Choose others with ReadOptions.Channels, or give " +
                "ReadOptions.Axes.");
        }

        if (format is not ("npy" or "wav"))
            context.Note("variables", Wording.List([.. variables.Data.Select(array => array.Name)]));
        context.Note("axes", views[0][0].Axes);

        List<(Series Series, int Line)> rows = [];
        for (int s = 0, kept = context.Limit(count, (long)views[0][0].Samples * views[0][0].Channels); s < kept; s++)
        {
            var series = Build([.. views.Select(parts => parts[s])], count > 1 ? s + 1 : 0);
            var facts = labels is null ? series.Facts
                : labels.Length == count ? series.Facts with { Target = ClassLabel.OrNull(Checked(labels[s], "label")) }
                : count == 1 && labels.Length == views[0][0].Samples
                    ? series.Facts with
                    {
                        Target = new SampleLabels(LabelSpan.Runs(series.Length, t => Checked(labels[t], "label"))),
                    }
                : throw Mismatch(variables.Labels!, count);
            if (groups is not null)
            {
                facts = facts with
                {
                    Group =
                        groups.Length == count || groups.Length == 1
                            ? Checked(groups[s % groups.Length], "group")
                            : throw Mismatch(variables.Groups!, count),
                };
            }

            rows.Add((series.With(facts), 0));
        }

        ChannelCounts.Check(rows, null, context);
        return context.Finish(format, rows, Names(views)) with
        {
            RowsAreSamples = count == 1,
            LayoutIsGuess = axes.Guessed,
            ChannelsChosen = variables.ChannelsChosen,
            TargetChannels = views.Skip(variables.Data.Count).Sum(parts => parts[0].Channels),
            Heeds = format == "wav" ? Heeded.None
                : format == "npy" ? Heeded.Axes
                : Heeded.Axes | Heeded.Labels | Heeded.Variables,
        };
    }

    private InputException Mismatch(StoredArray array, int count) => context.File.Error(
        $"the array {array} does not have one entry for each of the {count} series. Check the reading with ReadOptions.Axes, " +
        "or leave the array out with ReadOptions.IgnoreColumns.");

    private string? Checked(string text, string what) => text.Length == 0 ? null : LabelText.Check(text, what, context.File);

    private ArrayView[] ViewsOf(StoredArray array, ArrayAxes axes)
    {
        if (array.Cells is { } cells)
            return [.. cells.Select(cell => new ArrayView(cell, axes.Of(cell, isOneSeries: true), 0))];
        var parts = axes.Of(array, isOneSeries: false);
        int axis = Array.IndexOf(parts, Axis.Series);
        DataLimits.Check(array.Count, DataLimits.Values, "value", context.File);
        DataLimits.CheckMemory(sizeof(double) * array.Count, context.File);
        DataLimits.Check(axis < 0 ? 1 : array.Shape[axis], DataLimits.SeriesCount, "time signal", context.File);
        return axis < 0
            ? [new(array, parts, 0)]
            : [.. Enumerable.Range(0, array.Shape[axis]).Select(s => new ArrayView(array, parts, s * array.Stride(axis)))];
    }

    private string[]? Names(List<ArrayView[]> views)
    {
        int channels = views.Sum(parts => parts[0].Channels);
        string[] names =
            variables.ChannelNames is { } stored && stored.Count == channels ? ArrayVariables.AsLabels(stored, context)
            : views.Count > 1 || (variables.ChannelsChosen && variables.Data[0].IsVector && variables.Data[0].Cells is null)
                ? [.. variables.DataNames.Concat(variables.Outputs.Select(array => array.Name)).Zip(views)
                    .SelectMany(own => own.Second[0].Channels == 1
                    ? [own.First]
                    : Enumerable.Range(1, own.Second[0].Channels).Select(c => $"{own.First} {c}"))]
            : [];
        return names.Distinct().Count() == channels
            ? Array.ConvertAll(names, name => LabelText.Check(name, "channel name", context.File))
            : null;
    }

    private Series Build(ArrayView[] parts, int item)
    {
        var place = item > 0 ? new InputPlace($"{context.Path}, series {item}") : context.File;
        int length = parts.Max(part => part.Samples), channels = parts.Sum(part => part.Channels);
        DataLimits.CheckShape(length, channels, place);
        var (times, unit) = TimesOf(length, place);
        if (parts.Any(part => part.Samples != length))
            context.Warn("channel lengths", place, "its arrays differ in length, so the shorter are read as ending early.");
        double[] values = new double[context.Limit(length, channels) * channels];
        Array.Fill(values, double.NaN);
        int first = 0;
        foreach (var part in parts)
        {
            part.CopyTo(values.AsSpan(first), channels);
            first += part.Channels;
        }

        if (Array.FindIndex(values, double.IsInfinity) is >= 0 and int infinite)
            throw place.Error($"sample {(infinite / channels) + 1} is infinite. Give a finite value, or NaN for a gap.");
        var origin = new SeriesOrigin(context.Path, 0) { Item = item, SecondsPerUnit = unit };
        return context.Factory.FromSamples(values, channels, times, new() { Origin = origin }, place);
    }

    private (double[] Times, double? SecondsPerUnit) TimesOf(int length, InputPlace place)
    {
        if (variables.Times is { } stored)
        {
            if (stored is not { IsVector: true, Numbers: { } time } || stored.Count != length)
            {
                throw place.Error(
                    $"the times {stored} are not one number for each of its {length} samples. Give ReadOptions.Axes, or " +
                    "ReadOptions.IgnoreColumns.");
            }

            if (clock.Length == 0)
                ArrayReader.CheckTimes(clock = [.. Enumerable.Range(0, length).Select(t => time(t))], length, place);
            return (clock, stored.IsSeconds ? 1 : TimeUnits.OfEpoch(clock[0]));
        }

        if (variables.Rate is not { } rate)
            return ([], null);
        if (clock.Length < length)
            clock = [.. Enumerable.Range(0, length).Select(t => t / rate)];
        return (clock, 1);
    }

    /// <summary>One series within an array, which starts at a position in its storage.</summary>
    private sealed record ArrayView(StoredArray Array, Axis?[] Parts, long Start)
    {
        public int Channels => SizeOf(Axis.Channels);

        public int Samples => SizeOf(Axis.Samples);

        public string Axes => ArrayAxes.Spell(Parts);

        /// <summary>Writes its channels into rows of a width.</summary>
        public void CopyTo(Span<double> rows, int width)
        {
            var (number, samples, channels) = (Array.Numbers!, Math.Min(Samples, (rows.Length + width - 1) / width), Channels);
            var (sampleStride, channelStride) = (StrideOf(Axis.Samples), StrideOf(Axis.Channels));
            for (int t = 0; t < samples; t++)
            {
                for (int c = 0; c < channels; c++)
                    rows[(t * width) + c] = number(Start + (t * sampleStride) + (c * channelStride));
            }
        }

        private int SizeOf(Axis part) => System.Array.IndexOf(Parts, part) is >= 0 and int axis ? Array.Shape[axis] : 1;

        private long StrideOf(Axis part) => System.Array.IndexOf(Parts, part) is >= 0 and int axis ? Array.Stride(axis) : 0;
    }
}
