namespace Naed.Data;

/// <summary>The columns that hold the samples of one channel, in order.</summary>
internal sealed record WideChannel(string Name, int[] Columns)
{
    /// <summary>Null for a lone channel, which needs no name.</summary>
    public static string[]? Names(WideChannel[] channels) =>
        channels.Length > 1 ? Array.ConvertAll(channels, own => own.Name) : null;
}

/// <summary>Sorts the free columns of a wide table into channels by their names, and puts each channel's in order.</summary>
internal static class SampleColumns
{
    /// <summary>Naming the format in the options takes the columns as they stand.</summary>
    public static WideChannel[] Arrange(Columns columns, DataFormat format, ReadContext context)
    {
        int[] free = [.. columns.Free];
        if (context.Options.Format is not null || free.Length < 2 || free.All(c => columns.Names[c] == columns.Names[free[0]]))
            return [new("", free)];
        return ByStem(columns, free) ?? [new("", OfOneChannel(columns, free, format, context))];
    }

    /// <summary>For names such as ax_0, ax_1, ay_0, ay_1: several stems, each with the same numbers. Otherwise null.</summary>
    public static WideChannel[]? ByStem(Columns columns, int[] free)
    {
        var parts = free.Select(c => (Column: c, Name: ColumnNames.SplitNumbered(columns.Names[c]))).ToList();
        if (parts.Exists(part => part.Name is null))
            return null;
        var stems = parts
            .GroupBy(part => part.Name!.Value.Stem)
            .Select(stem => stem.OrderBy(part => part.Name!.Value.Number).ToArray())
            .ToList();
        var numbers = stems.ConvertAll(stem => Array.ConvertAll(stem, part => part.Name!.Value.Number));
        if (stems.Count < 2 || numbers[0].Distinct().Count() < 2 || !numbers.TrueForAll(own => own.SequenceEqual(numbers[0])))
            return null;
        string NameOf(int column) =>
            LabelText.Check(ColumnNames.WithoutNumber(columns.Names[column]), "column name", columns.Place);
        return [.. stems.Select(stem => new WideChannel(NameOf(stem[0].Column), Array.ConvertAll(stem, part => part.Column)))];
    }

    private static int[] OfOneChannel(Columns columns, int[] free, DataFormat format, ReadContext context)
    {
        var (asTheyStand, asChannels) = (Advice.Format(format), RowLayout.Long with { Reading = "they are channels" });
        var parts = free.ToDictionary(c => c, c => ColumnNames.SplitNumbered(columns.Names[c]));
        var (stem, count) = parts.Values
            .Where(part => part is not null)
            .CountBy(part => part!.Value.Stem)
            .DefaultIfEmpty()
            .MaxBy(s => s.Value);
        if (count < 2)
        {
            context.Decide(new("rows", "series")
            {
                Place = columns.Place,
                Reason = $"the columns {columns.Describe(free[0])} to {columns.Describe(free[^1])} are read as the samples of " +
                    "one series.",
                Confirm = asTheyStand,
                Rivals = [asChannels],
            });
            return free;
        }

        foreach (int c in free.Where(c => parts[c]?.Stem != stem))
        {
            throw columns.Ask(
                $"the column {columns.Describe(c)} is not named like the numbered samples.",
                "Leave it out with ReadOptions.IgnoreColumns, or give ReadOptions.Format.",
                columns.Label is null ? columns.As(Role.Label, c) : null,
                columns.As(Role.Ignored, c),
                RowLayout.Long with { Reading = "the columns are channels" },
                asTheyStand.If("all are samples of one channel"));
        }

        // In t-3, t-2, t-1 the numbers count back in time.
        int[] sorted = [.. free.OrderBy(c => parts[c]!.Value.Number * (stem.EndsWith('-') ? -1 : 1))];
        if (!sorted.SequenceEqual(free))
        {
            context.Decide(new("order", "by number")
            {
                Place = columns.Place,
                Reason = "the columns are put in the order of their numbers.",
                Rivals = [asTheyStand.If("the file's order is right")],
            });
        }

        return sorted;
    }
}
