using Naed.Basics;

namespace Naed.Front;

/// <summary>What a stream refuses of a sample.</summary>
internal static class SampleChecks
{
    /// <summary>The time since the last sample; 0 for the first.</summary>
    public static double Elapsed(double time, double? last) => double.IsFinite(time) && !(time <= last)
        ? time - last ?? 0
        : throw new InputException(
            "The sample's time is not finite, or not later than the last. Give increasing times, or reset.");

    public static void Values(ReadOnlySpan<double> values, int count, string of)
    {
        if (values.Length != count)
        {
            throw new InputException(
                $"The sample has {Wording.Count(values.Length, "value")}. Give one for each of {count} {of}s.");
        }
        foreach (double value in values)
        {
            if (Math.Abs(value) > 1e300)
                throw new InputException("The sample has an infinite value. Give NaN for a gap.");
        }
    }
}
