using Naed.Basics;

namespace Naed.Data;

/// <summary>Makes numeric targets of channels and of labels, and views them as channels again.</summary>
internal static class NumericTargets
{
    /// <summary>The one channel, of zeros, of a system that has no input.</summary>
    public const string NoInput = "no input";

    /// <summary>The series without these channels, which become its measured outputs.</summary>
    public static Series FromChannels(Series series, int[] outputs, string[] names)
    {
        int[] inputs = [.. Enumerable.Range(0, series.Channels).Except(outputs)];
        var rest = inputs.Length > 0 ? series.WithChannels(inputs) : series.WithValues(new double[series.Length], 1);
        return rest.With(rest.Facts with { Target = new SampleNumbers(names, series.WithChannels(outputs).Values.ToArray()) });
    }

    public static string[] InputNames(IReadOnlyList<string> channels, int[] outputs) =>
        [.. channels.Where((_, c) => !outputs.Contains(c)).DefaultIfEmpty(NoInput)];

    /// <summary>The series with each of its labels read as a number.</summary>
    public static Series FromLabels(Series series, string name, InputPlace place)
    {
        double Number(string label) => NumberText.IsMissing(label) ? double.NaN
            : SampleRow.Value(label) is var value && double.IsFinite(value) ? value
            : throw place.Error(
                $"the target {Wording.Quote(label)} is not a finite number. Correct it, or use ReadOptions.LabelColumn.");
        if (series.Facts.Spans is { } spans)
        {
            double[] values = [.. Enumerable.Repeat(double.NaN, series.Length)];
            foreach (var span in spans)
                values.AsSpan(span.Start, span.Count).Fill(Number(span.Label));
            return series.With(series.Facts with { Target = new SampleNumbers([name], values) });
        }

        return series.Label is not { } own
            ? series
            : series.With(
                series.Facts with
                {
                    Target = Number(own) is var one and not double.NaN ? new SeriesNumber(name, one) : null,
                });
    }

    /// <summary>Whether it has one output, which never changes.</summary>
    public static bool IsStill(Series series) =>
        series.Facts.Target is SampleNumbers { Outputs.Length: 1 } own
        && own.OfWindow(0, series.Length) is SeriesNumber { Value: var last }
        && !own.Values.Span.ContainsAnyExcept(last, double.NaN);

    /// <summary>
    /// The targets as series of their own, in the order of those that have one; the numbers of all series as one.
    /// </summary>
    public static SeriesSet AsChannels(SeriesSet data)
    {
        if (data.Task == TaskKind.Regression)
        {
            double[] numbers = [.. data.Select(series => series.Target ?? double.NaN)];
            return data.With([new([.. numbers.Select((_, i) => (double)i)], numbers, 1, null)], data.TargetNames);
        }

        Series Outputs(Series series, SampleNumbers own) =>
            series.WithValues(own.Values.ToArray(), own.Outputs.Length).With(series.Facts with { Target = null, Stretch = null });
        return data.With(
            data.Where(series => series.Facts.Target is not null).Select(one => Outputs(one, (SampleNumbers)one.Facts.Target!)),
            data.TargetNames);
    }

    /// <summary>With gaps for wild outputs, and without the series whose one number is wild.</summary>
    public static SeriesSet WithoutWild(SeriesSet data)
    {
        var clean = WildValues.Remove(AsChannels(data), data);
        if (data.Task == TaskKind.Regression)
            return data.With(data.Where((_, i) => !double.IsNaN(clean[0][i, 0])));
        Series Cleaned(Series series, Series outputs) =>
            series.With(series.Facts with { Target = new SampleNumbers([.. data.TargetNames], outputs.Values.ToArray()) });
        return data.With(data.Where(series => series.Facts.Target is not null).Zip(clean, Cleaned));
    }
}
