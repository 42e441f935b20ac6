using Naed.Basics;

namespace Naed.Data;

/// <summary>Sets the groups that a user names apart.</summary>
internal static class TestGroups
{
    public static (SeriesSet Train, SeriesSet Test) SetApart(SeriesSet data, string[] testGroups)
    {
        string[] known = data.Groups;
        if (known.Length == 0)
        {
            throw new InputException(
                $"{data.Source}: has no groups to test on. Name them with ReadOptions.GroupColumn, or with {{group}} in a " +
                "pattern.");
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
                    ReaderNotes = data.ReaderNotes,
                    Decisions = data.Decisions,
                },
                data.With(sides[true]))
            : throw new InputException($"{data.Source}: the test groups are all of its groups, or none. Name only some.");
    }
}
