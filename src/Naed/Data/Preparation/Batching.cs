namespace Naed.Data;

/// <summary>Cuts a pass over many series into batches of bounded memory.</summary>
internal static class Batching
{
    public const int MostSeries = 256;
    public const int SeriesForOneThread = 64;

    private const long MostValues = 4_000_000;

    /// <summary>Keeps the order. Sort by size first, and little is spent on padding.</summary>
    public static IEnumerable<int[]> Split(IEnumerable<int> indices, Func<int, long> valuesOf, int mostSeries = MostSeries)
    {
        List<int> batch = [];
        long longest = 0;
        foreach (int index in indices)
        {
            longest = Math.Max(longest, valuesOf(index));
            if (batch.Count == mostSeries || (batch.Count > 0 && (batch.Count + 1) * longest > MostValues))
            {
                yield return [.. batch];
                batch.Clear();
                longest = valuesOf(index);
            }

            batch.Add(index);
        }

        if (batch.Count > 0)
            yield return [.. batch];
    }
}
