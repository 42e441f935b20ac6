using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>What else the paths in a plain folder could mean, each as the pattern that says so.</summary>
internal sealed partial class PathRivals(string folder, List<DataFile> files)
{
    private const int MostWholeNames = 50;
    private const string Marks = "_-. ";

    private readonly string[][] paths =
        [.. files.Select(file => Path.GetRelativePath(folder, file.Path).Split(Path.DirectorySeparatorChar))];

    private string Extension => field ??= paths.CountBy(own => own[^1][FileList.Stem(own[^1]).Length..]).MaxBy(n => n.Value).Key;

    private int Depth => paths.CountBy(own => own.Length - 1).MaxBy(count => count.Value).Key;

    /// <summary>For files with different channels: each may be one sensor of a recording.</summary>
    public IEnumerable<Rival> AsSensors() => (Depth > 0
        ? [$"{{label}}/{Folders(Depth - 1)}{{channel}}"]
        : UsedMarks().SelectMany(m => new[] { $"{{label}}{m}*{m}{{channel}}", $"{{label}}{m}{{channel}}", $"{{channel}}{m}*" }))
        .Select(rest => Pattern(rest).If("each file is one sensor of a recording"));

    public Decision OfFolders()
    {
        string below = Folders(Depth - 1);
        List<Rival> rivals = [];
        if (Recur(own => FileList.Stem(own[^1])))
        {
            rivals.AddRange(AsSensors());
            rivals.Add(Pattern($"{{label}}/{below}{{group}}").If("the files are named after people"));
            rivals.Add(Classes($"{{group}}/{below}{{label}}", "the files are named after the classes"));
        }
        else if (Recur(own => FirstWord().Match(own[^1]).Value))
        {
            rivals.AddRange(
                UsedMarks().Select(m => Classes($"{{group}}/{below}{{label}}{m}*", "each name starts with its class")));
        }

        if (Depth > 1 && Recur(own => own[1]))
            rivals.Add(Classes($"{{group}}/{{label}}/{Folders(Depth - 2)}*", "the folders below them are the classes"));
        return Decide("the folder names", "", Pattern($"{{label}}/{below}*"), rivals);
    }

    public Decision OfNames()
    {
        var names = files.ConvertAll(file => (Label: file.Label!, Stem: FileList.Stem(file.Path)));
        var shortened = names.FindAll(name => name.Label != name.Stem);
        if (shortened is not [var (label, stem), ..])
            return Decide("the file names", "", Pattern("{label}"), []);
        List<Rival> rivals = files.Count > MostWholeNames || names.DistinctBy(name => name.Label).Count() == names.Count
            ? []
            : [Pattern("{label}").If("the whole name is the class")];
        foreach (char mark in UsedMarks().Where(mark => names.TrueForAll(name => name.Stem.Contains(mark))))
        {
            string[] tails = [.. names.Select(name => name.Stem[(name.Stem.LastIndexOf(mark) + 1)..])];
            string? tail = tails.All(own => own.Length > 0 && own.All(char.IsAsciiDigit)) ? "{#}"
                : tails.All(own => own.Length == tails[0].Length) ? new('?', tails[0].Length)
                : null;
            if (tail is not null && names.Exists(name => name.Stem.LastIndexOf(mark) > name.Label.Length))
                rivals.Add(Pattern($"{{label}}{mark}{tail}").If("all but its last part is"));
            else if (names.Exists(name => name.Stem.IndexOf(mark) > name.Label.Length))
                rivals.Add(Classes($"{{label}}{mark}*", $"all before '{mark}' is"));
            bool several = names.TrueForAll(name => name.Stem.AsSpan().Count(mark) > 1);
            rivals.Add(Classes(several ? $"*{mark}{{label}}{mark}*" : $"*{mark}{{label}}", "a later part is"));
        }

        var confirm = UsedMarks()
            .Where(mark => names.TrueForAll(name => name.Stem.Split(mark) is [var first, _, ..] && first == name.Label))
            .Select(mark => Pattern($"{{label}}{mark}*")).FirstOrDefault();
        string dropped = Wording.List(
            [.. shortened.Select(name => name.Stem[Math.Min(name.Label.Length, name.Stem.Length)..]).Distinct().Take(4)]);
        return Decide("the file names", $": {Wording.Quote(label)} for {Wording.Quote(stem)}, without endings such as {dropped}",
            confirm, rivals);
    }

    private static string Folders(int count) => string.Concat(Enumerable.Repeat("*/", Math.Max(0, count)));

    // Numbers are doubtful as classes if they are years or dates, or if each has one file.
    private Decision Decide(string source, string dropped, Advice? confirm, List<Rival> rivals)
    {
        string[] labels = [.. files.Select(file => file.Label!).Distinct()];
        bool dates = labels.All(DateLike().IsMatch);
        bool numbers = dates || (labels.Length == files.Count && labels.All(label => label.Any(char.IsAsciiDigit)));
        string doubt = numbers
            ? $", though {Wording.List(labels)} may be {(dates ? "dates" : "the numbers of the recordings")}"
            : "";
        return new("labels", source)
        {
            Place = new(folder),
            Reason = $"the classes are taken from {source}{dropped}{doubt}.",
            Confirm = confirm,
            Rivals = rivals,
            QuietIfUnrivalled = !numbers && dropped.Length == 0,
        };
    }

    // Whether several words, not only numbers, come again in every folder.
    private bool Recur(Func<string[], string> name) =>
        paths.GroupBy(own => own[0], name).Select(own => own.ToHashSet()).ToList() is [var first, _, ..] all
        && first.Where(word => all.TrueForAll(own => own.Contains(word)))
            .DistinctBy(word => string.Concat(word.Where(char.IsLetter))).Count() > 1;

    private IEnumerable<char> UsedMarks() => Marks.Where(mark => paths.Any(own => FileList.Stem(own[^1]).Contains(mark)));

    private Advice Pattern(string rest) => Advice.Pattern(Path.Join(folder, rest + Extension));

    private Rival Classes(string rest, string reading) => Pattern(rest).If(reading) with
    {
        Fits = set => set.Labels.Count > 1 && set.Labels.Count < set.Count && set.Labels.Any(label => label.Any(char.IsLetter)),
    };

    [GeneratedRegex(@"^[^-_. ]*")]
    private static partial Regex FirstWord();

    [GeneratedRegex(@"^((19|20)[0-9]{2}([-_.]?[0-9]{2}){0,2}([-_T ].*)?|1[0-9]{9,12})\z")]
    private static partial Regex DateLike();
}
