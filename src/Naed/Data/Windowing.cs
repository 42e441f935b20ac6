using Naed.Basics;

namespace Naed.Data;

/// <summary>Cuts recordings where their label changes, and into windows. The pieces share their recording's memory.</summary>
/// <param name="window">Null to cut at label changes alone.</param>
/// <param name="stride">The window's length if null.</param>
/// <param name="warn">Hears of what was left out.</param>
internal sealed class Windowing(WindowLength? window, WindowLength? stride, Action<string> warn)
{
    // No window spans an interval this many times the recording's upper quartile.
    private const double Pause = 10;

    private readonly List<Series> pieces = [];
    private (InputPlace First, int Count) tooShort, unlabelled, empty;
    private int longestStretch;
    private long values;

    public static void Check(WindowLength? window, WindowLength? stride)
    {
        if (window is null && stride is not null)
            throw new InputException("ReadOptions.Stride needs ReadOptions.Window. Give the length of the windows too.");
        if (window == default(WindowLength) || stride == default(WindowLength))
            throw new InputException("The window or stride is 0. Give samples, such as 128, or a time, such as 2.5s.");
    }

    public List<Series> Cut(IEnumerable<Series> recordings, InputPlace source)
    {
        foreach (var recording in recordings)
        {
            if (window is null && recording.Facts.Spans is null)
                pieces.Add(recording);
            else
                CutRecording(recording, source);
        }

        if (pieces.Count == 0)
        {
            throw source.Error(window is null || longestStretch == 0
                ? "has no labelled samples. Check the labels, and that their times are in the unit of the data's."
                : $"has no stretch as long as a window of {window}; the longest without a pause or a change of label has " +
                    $"{Wording.Count(longestStretch, "sample")}. Give longer recordings, or train with a shorter " +
                    "ReadOptions.Window.");
        }

        Report(tooShort, "stretch", $"shorter than a window of {window}");
        Report(unlabelled, "stretch", "without a label");
        Report(empty, "piece", "without any value");
        return pieces;
    }

    private void Report((InputPlace First, int Count) left, string noun, string why)
    {
        if (left.Count > 0)
            warn($"{left.First}: a {noun} {why} is left out{(left.Count > 1 ? $", and {left.Count - 1} more like it" : "")}.");
    }

    private void CutRecording(Series recording, InputPlace source)
    {
        var spacing = Intervals.Of([recording]);
        var spans = recording.Facts.Spans?.Select(span => (span.Start, span.Count, (string?)span.Label))
            ?? [(0, recording.Length, recording.Label)];
        void Leave(ref (InputPlace First, int Count) left, int sample) =>
            left = (left.Count == 0 ? recording.PlaceOf(sample, source.Source) : left.First, left.Count + 1);
        void Add(int start, int count, string? label)
        {
            DataLimits.Check(pieces.Count + 1, DataLimits.SeriesCount, "window", source);
            if ((values += (long)count * recording.Channels) > DataLimits.WindowedValues)
            {
                throw source.Error($"its windows are over the limit of {Wording.Count(DataLimits.WindowedValues, "value")}. " +
                    "Give a longer ReadOptions.Stride or a shorter ReadOptions.Window.");
            }

            var piece = recording.Slice(start, count, label);
            if (recording.Facts.Target is SampleNumbers && piece.Target is null)
                Leave(ref unlabelled, start);
            else if (piece.Values.ContainsAnyExcept(double.NaN))
                pieces.Add(piece);
            else
                Leave(ref empty, start);
        }

        int covered = 0;
        foreach (var (start, count, label) in spans)
        {
            if (start > covered)
                Leave(ref unlabelled, covered);
            covered = start + count;
            if (window is not { } length)
            {
                Add(start, count, label);
                continue;
            }

            foreach (var (from, to) in BetweenPauses(recording, start, covered, Pause * spacing.UpperQuartile))
            {
                var ruler = new Ruler(recording, to, spacing.Median, source);
                longestStretch = Math.Max(longestStretch, to - from);
                int at = from;
                for (int end; at < to && (end = ruler.After(at, length)) <= to; at = ruler.After(at, stride ?? length))
                    Add(at, end - at, label);
                if (at == from)
                    Leave(ref tooShort, from);
            }
        }

        if (covered < recording.Length)
            Leave(ref unlabelled, covered);
    }

    private static IEnumerable<(int From, int To)> BetweenPauses(Series recording, int from, int to, double pause)
    {
        for (int t = from + 1; t <= to; t++)
        {
            if (t < to && recording.Times[t] - recording.Times[t - 1] <= pause)
                continue;
            yield return (from, t);
            from = t;
        }
    }

    /// <summary>Measures lengths along a stretch that ends before the sample <paramref name="End"/>.</summary>
    private readonly record struct Ruler(Series Recording, int End, double Interval, InputPlace Source)
    {
        /// <summary>The first sample that lies the length after this one; beyond End if the stretch is too short.</summary>
        public int After(int sample, WindowLength length)
        {
            if (length.Seconds == 0)
                return (int)Math.Min((long)sample + length.Samples, End + 1);

            // Nearly half an interval of slack absorbs a jittery clock.
            var times = Recording.Times[..End];
            double target = times[sample] + (length.Seconds / SecondsPerUnit()) - (0.49 * Interval);
            if (!(target <= times[^1] + Interval))
                return End + 1;
            if (target <= times[sample])
            {
                throw Source.Error(
                    $"{length} is less than the {Digits.Significant(Interval * SecondsPerUnit())} s between its samples. " +
                    "Give a longer ReadOptions.Window and ReadOptions.Stride.");
            }

            int found = times.BinarySearch(target);
            return found >= 0 ? found : ~found;
        }

        // Times of no stated unit that advance by fractions are seconds; whole steps may be samples or milliseconds.
        private double SecondsPerUnit() => Recording.Facts.Origin switch
        {
            { SecondsPerUnit: { } known } => known,
            { } origin when Interval >= 1 => throw new InputPlace(origin.File).Error(
                "has no times in a known unit, so a window cannot be measured in seconds. " +
                "Give the samples in a second with ReadOptions.Rate, or ReadOptions.Window and ReadOptions.Stride in samples."),
            _ => 1,
        };
    }
}
