namespace Naed;

/// <summary>Checks by their names that the free columns are the samples of one channel, and puts them in order.</summary>
internal static class SampleColumns
{
    /// <summary>Naming the format in the options takes the columns as they stand.</summary>
    public static int[] Arrange(Columns columns, DataFormat format, ReadContext context)
    {
        int[] free = [.. columns.Free];
        if (context.Options.Format is not null || free.Length < 2 || free.All(c => columns.Names[c] == columns.Names[free[0]]))
            return free;
        string asTheyStand = $"--input-format {FormatNames.Of(format)}";
        var parts = free.ToDictionary(c => c, c => ColumnNames.SplitNumbered(columns.Names[c]));
        var (stem, count) = parts.Values
            .Where(part => part is not null)
            .CountBy(part => part!.Value.Stem)
            .DefaultIfEmpty()
            .MaxBy(s => s.Value);
        if (count < 2)
        {
            context.Warn(
                "unnumbered",
                columns.Place,
                $"the columns {columns.Describe(free[0])} to {columns.Describe(free[^1])} are read as the samples of one series. "
                    + $"Confirm that with {asTheyStand}; if they are channels, give a table with --series-column.");
            return free;
        }

        foreach (int c in free.Where(c => parts[c]?.Stem != stem))
        {
            throw columns.Place.Error(
                $"the column {columns.Describe(c)} is not named like the numbered samples. Give its part with --label-column, " +
                $"--series-column or --ignore-column, or read it as a sample with {asTheyStand}.");
        }

        // In t-3, t-2, t-1 the numbers count back in time.
        int[] sorted = [.. free.OrderBy(c => parts[c]!.Value.Number * (stem.EndsWith('-') ? -1 : 1))];
        if (!sorted.SequenceEqual(free))
        {
            context.Warn(
                "order",
                columns.Place,
                $"the columns are put in the order of their numbers. Keep the file's with {asTheyStand}.");
        }

        return sorted;
    }
}
