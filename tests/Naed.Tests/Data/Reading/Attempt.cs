using System.Text.RegularExpressions;

namespace Naed.Tests;

/// <summary>A reading as a user of the tool meets it, who may then type what the messages offer.</summary>
internal sealed partial class Attempt
{
    private readonly string path;
    private readonly string[] flags;

    public Attempt(string path, params string[] flags)
    {
        (this.path, this.flags) = (path, flags);
        try
        {
            Set = Reads.With(path, flags);
            Said = string.Join('\n', Set.Warnings.Select(Cli.Spelling.AsFlags));
        }
        catch (InputException refusal)
        {
            Said = Cli.Spelling.AsFlags(refusal.Message);
        }
    }

    /// <summary>Null if it was refused.</summary>
    public SeriesSet Set { get; }

    public string Said { get; }

    public IEnumerable<Attempt> Offered(string reading = "") =>
        Offer().Matches(Said).Where(offer => offer.Groups["reading"].Value.Contains(reading)).Select(Follow);

    public override string ToString() => $"{path} {string.Join(' ', flags)}: {Set?.Shape()}\n{Said}";

    [GeneratedRegex(@"If (?<reading>((?! If ).)+?), give (the pattern '(?<pattern>[^']+)'|(?<flags>--.+?))\.(?= |\n|$)")]
    private static partial Regex Offer();

    [GeneratedRegex(@"'(?<word>[^']*)'|(?<word>\S+)")]
    private static partial Regex Word();

    private Attempt Follow(Match offer)
    {
        var words = Word().Matches(offer.Groups["flags"].Value).Where(word => word.Value != "and")
            .Select(word => word.Groups["word"].Value).ToArray();
        bool Replaced(int i) => i >= 0 && flags[i] is ['-', '-', ..] and not "--ignore-column" && words.Contains(flags[i]);
        string[] kept = [.. flags.Where((word, i) => !Replaced(i) && (word is ['-', '-', ..] || !Replaced(i - 1)))];
        return new(offer.Groups["pattern"].Success ? offer.Groups["pattern"].Value : path, [.. kept, .. words]);
    }
}
