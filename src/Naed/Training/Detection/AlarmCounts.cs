namespace Naed.Training;

/// <summary>Samples by their label and their alarm.</summary>
/// <param name="Normal">The normal ones.</param>
/// <param name="False">Those of them with an alarm.</param>
/// <param name="Faults">The others that have a label.</param>
/// <param name="Hits">Those of them with an alarm.</param>
/// <param name="FalseSpans">The spans of alarms that have normal samples and no fault.</param>
/// <param name="Apart">The false alarms in those spans. The others linger after a fault.</param>
internal readonly record struct AlarmCounts(long Normal, long False, long Faults, long Hits, long FalseSpans, long Apart)
{
    /// <summary>So many quiet samples end a span, so that a score near the threshold does not flicker.</summary>
    public const int QuietToEnd = 16;

    public static AlarmCounts Of(bool?[] isNormal, bool[] alarms)
    {
        long Count(bool normal, bool raised) => isNormal.Where((own, t) => own == normal && (alarms[t] || !raised)).LongCount();
        Range[] apart = [.. Spans(alarms).Where(span => isNormal[span].Contains(true) && !isNormal[span].Contains(false))];
        int inside = apart.Sum(span => isNormal[span].Zip(alarms[span]).Count(own => own is (true, true)));
        return new(Count(true, false), Count(true, true), Count(false, false), Count(false, true), apart.Length, inside);
    }

    public static IEnumerable<Range> Spans(bool[] alarms)
    {
        for (int first = Array.IndexOf(alarms, true), last; first >= 0; first = Array.IndexOf(alarms, true, last + 1))
        {
            last = first;
            for (int t = first + 1; t < alarms.Length && t <= last + QuietToEnd; t++)
                last = alarms[t] ? t : last;
            yield return first..(last + 1);
        }
    }

    public AlarmCounts Plus(AlarmCounts other) => new(
        Normal + other.Normal, False + other.False, Faults + other.Faults, Hits + other.Hits, FalseSpans + other.FalseSpans,
        Apart + other.Apart);
}
