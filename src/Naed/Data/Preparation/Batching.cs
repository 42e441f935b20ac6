namespace Naed;

/// <summary>Cuts a pass over many series into batches of bounded memory.</summary>
internal static class Batching
{
    private const int MaxSeries = 256;
    private const long MaxValues = 4_000_000;

    /// <summary>Keeps the order. Sort by length first, and little is spent on padding.</summary>
    public static IEnumerable<int[]> Split(IEnumerable<int> indices, SeriesSet data)
    {
        List<int> batch = [];
        long longest = 0;
        foreach (int index in indices)
        {
            longest = Math.Max(longest, data[index].Values.Length);
            if (batch.Count == MaxSeries || (batch.Count > 0 && (batch.Count + 1) * longest > MaxValues))
            {
                yield return [.. batch];
                batch.Clear();
                longest = data[index].Values.Length;
            }

            batch.Add(index);
        }

        if (batch.Count > 0)
            yield return [.. batch];
    }
}
