using Naed.Basics;

namespace Naed.Data;

/// <summary>Splits of labelled data in which no sample and no group is on both sides.</summary>
/// <param name="Data">The data.</param>
/// <param name="Kind">What is kept together.</param>
/// <param name="Held">For each fold, the indices of the series that it holds out. None is empty.</param>
internal sealed record Folds(SeriesSet Data, SplitKind Kind, IReadOnlyList<int[]> Held)
{
    /// <summary>Whatever is the only example of a class always trains, so there may be fewer folds than asked for.</summary>
    public static Folds Of(SeriesSet data, int count, Rng rng) => OrNull(data, count, rng) ?? throw new InputException(
        $"{data.Source}: every class has one series, or only windows that overlap, so none can be held out for " +
        "validation. Give more series, or cut long ones with --window.");

    public static Folds? OrNull(SeriesSet data, int count, Rng rng)
    {
        if (ByGroup(data, count, rng) is { Length: > 0 } groups)
            return new(data, SplitKind.Groups, groups);
        bool cut = data.Any(series => series.Facts.Stretch is not null);
        int[][] held = cut ? ByStretch(data, count, rng) : BySeries(data, count, rng);
        return held.Length > 0 ? new(data, cut ? SplitKind.Stretches : SplitKind.Series, held) : null;
    }

    public static (SeriesSet Train, SeriesSet Test) SetApart(SeriesSet data, string[] testGroups)
    {
        string[] known = data.Groups;
        if (known.Length == 0)
        {
            throw new InputException(
                $"{data.Source}: has no groups to test on. Name them with --group-column, or with {{group}} in a pattern.");
        }

        // Files are often numbered 01, 02, ...
        static string Key(string group) =>
            LabelText.Key(group.All(char.IsAsciiDigit) ? group.TrimStart('0').PadLeft(1, '0') : group);
        var wanted = testGroups.Select(group => Key(group.Trim())).ToHashSet();
        var chosen = known.Where(group => wanted.Contains(Key(group))).ToHashSet();
        foreach (string group in testGroups.Where(group => !known.Any(other => Key(other) == Key(group.Trim()))))
            throw new InputException($"{data.Source}: has no group {Wording.Quote(group)}. Choose from: {Wording.List(known)}.");
        var sides = data.ToLookup(series => series.Group is { } group && chosen.Contains(group));
        return sides.Count == 2
            ? (
                new(sides[false], data.ChannelNames)
                {
                    Source = data.Source,
                    Recipe = data.Recipe,
                    ReadingWarnings = data.ReadingWarnings,
                },
                data.With(sides[true]))
            : throw new InputException($"{data.Source}: the test groups are all of its groups, or none. Name only some.");
    }

    /// <summary>Each fold's two sides. A window that shares a sample with a held-out one is on neither.</summary>
    public IEnumerable<(SeriesSet Train, SeriesSet Validation)> Sides() =>
        Held.Select(held => (Data.Subset(Rest(Data, held)), Data.Subset(held)));

    private static int[][] BySeries(SeriesSet data, int count, Rng rng)
    {
        var classes = rng.Permutation(data.Count).GroupBy(i => data[i].Stratum).Where(same => same.Count() > 1);
        return Gather(classes.SelectMany(same => same).Select((i, position) => (i, position % count)));
    }

    // The largest group first, each to the fold that has least of its classes so far.
    private static int[][] ByGroup(SeriesSet data, int count, Rng rng)
    {
        if (data.All(series => series.Group is null))
            return [];
        var sizes = data.CountBy(series => series.Stratum).ToDictionary();
        var groups = rng.Permutation(data.Count)
            .GroupBy(i => data[i].Group is { } group ? LabelText.Key(group) : (object)i)
            .Select(members => (Members: members.ToArray(), Classes: members.CountBy(i => data[i].Stratum).ToArray()))
            .Where(group => group.Classes.All(own => own.Value < sizes[own.Key]))
            .OrderByDescending(group => group.Members.Length)
            .ToList();
        int[] order = rng.Permutation(Math.Min(count, groups.Count));
        var shares = Array.ConvertAll(order, _ => new Dictionary<string, double>());
        List<(int, int)> dealt = [];
        foreach (var (members, classes) in groups)
        {
            double Clash(int fold) => classes.Sum(own => shares[fold].GetValueOrDefault(own.Key) * own.Value / sizes[own.Key]);
            int chosen = order.MinBy(fold => (Clash(fold), shares[fold].Values.Sum()));
            foreach (var (label, number) in classes)
                shares[chosen][label] = shares[chosen].GetValueOrDefault(label) + ((double)number / sizes[label]);
            dealt.AddRange(members.Select(i => (i, chosen)));
        }

        return [.. Gather(dealt).Where(held => LeavesEnough(data, held))];
    }

    // A class with a recording for each fold keeps them whole. Otherwise its windows, in order, are cut into equal runs.
    private static int[][] ByStretch(SeriesSet data, int count, Rng rng)
    {
        List<(int, int)> dealt = [];
        foreach (var same in Enumerable.Range(0, data.Count).GroupBy(i => data[i].Stratum).Where(same => same.Count() > 1))
        {
            var recordings = same.GroupBy(i => RecordingOf(data[i])).ToArray();
            recordings = Array.ConvertAll(rng.Permutation(recordings.Length), r => recordings[r]);
            int[] inOrder = [.. recordings.SelectMany(own => own.OrderBy(i => data[i].Facts.Stretch?.Offset))];
            dealt.AddRange(recordings.Length >= count
                ? recordings.SelectMany((own, r) => own.Select(i => (i, r % count)))
                : inOrder.Select((i, position) => (i, (int)((long)position * Math.Min(count, inOrder.Length) / inOrder.Length))));
        }

        int[][] folds = [.. Gather(dealt).Where(held => LeavesEnough(data, held))];

        // A single hold-out is the first fold, so one that has every class goes there.
        return [.. rng.Permutation(folds.Length).Select(f => folds[f]).OrderByDescending(ClassCount)];

        int ClassCount(int[] held) => held.DistinctBy(i => data[i].Stratum).Count();
    }

    private static object RecordingOf(Series series) => series.Facts.Stretch?.Recording ?? series;

    private static int[][] Gather(IEnumerable<(int Index, int Fold)> dealt) =>
        [.. dealt.GroupBy(entry => entry.Fold, entry => entry.Index).OrderBy(fold => fold.Key).Select(f => f.Order().ToArray())];

    private static bool LeavesEnough(SeriesSet data, int[] held) =>
        Rest(data, held).DistinctBy(i => data[i].Stratum).Take(2).Count() == data.DistinctBy(s => s.Stratum).Take(2).Count();

    private static IEnumerable<int> Rest(SeriesSet data, int[] held)
    {
        // For each recording, the starts of its held-out windows in order, and the furthest end up to each.
        var taken = held.Select(i => data[i]).Where(series => series.Facts.Stretch is not null).GroupBy(RecordingOf).ToDictionary(
            own => own.Key,
            own =>
            {
                var windows = own.Select(s => (Start: s.Facts.Stretch!.Value.Offset, s.Length)).Order().ToArray();
                int furthest = 0;
                return (
                    Starts: Array.ConvertAll(windows, window => window.Start),
                    Ends: Array.ConvertAll(windows, window => furthest = Math.Max(furthest, window.Start + window.Length)));
            });
        bool Overlaps(Series series)
        {
            if (series.Facts.Stretch is not { } own || !taken.TryGetValue(own.Recording, out var windows))
                return false;
            int found = Array.BinarySearch(windows.Starts, own.Offset + series.Length - 1);
            return found >= 0 || (~found > 0 && windows.Ends[~found - 1] > own.Offset);
        }

        return Enumerable.Range(0, data.Count).Except(held).Where(i => !Overlaps(data[i]));
    }
}

/// <summary>What a split keeps together.</summary>
internal enum SplitKind
{
    /// <summary>Single series, drawn evenly from each class.</summary>
    Series,

    /// <summary>Whole groups.</summary>
    Groups,

    /// <summary>Whole recordings, or contiguous stretches of them.</summary>
    Stretches,
}
