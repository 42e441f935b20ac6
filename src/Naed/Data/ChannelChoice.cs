using System.IO.Enumeration;

namespace Naed.Data;

/// <summary>Finds channels, columns or variables by their names, in any letter case.</summary>
internal static class ChannelChoice
{
    /// <summary>x1, x2, ...: the names of channels that have none.</summary>
    public static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(c => $"x{c}")];

    public static bool AreNamed(IReadOnlyList<string> names) => !names.SequenceEqual(Numbered(names.Count));

    /// <summary>A name that comes again gets a number: a, a 2, a 3.</summary>
    public static string[] MadeDistinct(IEnumerable<string> names)
    {
        HashSet<string> used = [];
        Dictionary<string, int> counts = [];
        string Next(string name) => (counts[name] = counts.GetValueOrDefault(name) + 1) is var count
            && (count == 1 ? name : $"{name} {count}") is var numbered && used.Add(numbered) ? numbered : Next(name);
        return [.. names.Select(Next)];
    }

    /// <summary>The position of each wanted name; null if one is missing or stands twice.</summary>
    public static int[]? Find(IReadOnlyList<string> names, IReadOnlyList<string> wanted)
    {
        var positions = names.Index().ToLookup(name => name.Item, name => name.Index, StringComparer.OrdinalIgnoreCase);
        return wanted.All(name => positions[name].Count() == 1) && wanted.Select(name => positions[name].First()).ToArray() is
            var found && found.Distinct().Count() == found.Length ? found : null;
    }

    /// <summary>
    /// The positions that a pattern with * and ? matches; failing that, the one that it gives as a number from 1.
    /// </summary>
    public static int[] Match(IReadOnlyList<string> names, string pattern, bool byNumber = true)
    {
        var positions = Enumerable.Range(0, names.Count);
        int[] named = [.. positions.Where(c => names[c].Length > 0 && FileSystemName.MatchesSimpleExpression(pattern, names[c]))];
        return named.Length > 0 || !byNumber ? named : [.. positions.Where(c => Csv.Number(c + 1) == pattern)];
    }

    /// <summary>The matches of each pattern in turn; null if a pattern has none.</summary>
    public static int[]? MatchAll(IReadOnlyList<string> names, IReadOnlyList<string> patterns, bool byNumber = true)
    {
        int[][] matches = [.. patterns.Select(pattern => Match(names, pattern, byNumber))];
        return matches.Length > 0 && matches.All(own => own.Length > 0) ? [.. matches.SelectMany(own => own).Distinct()] : null;
    }
}
