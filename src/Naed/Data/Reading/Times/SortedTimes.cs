namespace Naed.Data;

internal static class SortedTimes
{
    /// <summary>The index of the first time that is not before this one; the length if there is none.</summary>
    public static int FirstFrom(ReadOnlySpan<double> times, double time) =>
        times.BinarySearch(time) is var found && found < 0 ? ~found : found;
}
