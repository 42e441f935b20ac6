using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>The classes of a plain folder: its subfolders, or else the start of each file's name.</summary>
internal static partial class FolderLabels
{
    /// <summary>Files beside the subfolders of the classes join <paramref name="strays"/>.</summary>
    public static (List<DataFile> Files, Decision? Labels) Assign(
        string folder, List<DataFile> files, ReadOptions options, List<DataFile> strays)
    {
        string? Subfolder(DataFile file) =>
            Path.GetRelativePath(folder, file.Path).Split(Path.DirectorySeparatorChar) is [var first, _, ..] ? first : null;
        string[] parts = [.. files.Select(file => Subfolder(file) ?? FileList.Stem(file.Path))];
        if (Array.Find(parts, TrainingPart().IsMatch) is { } train && Array.Find(parts, TestPart().IsMatch) is { } test)
        {
            throw new InputPlace(folder).Error(
                $"holds a training and a test part, such as {Wording.Quote(train)} and {Wording.Quote(test)}. " +
                "Give the first as the data and the second with SeriesSet.ReadTest, each as a file, folder or pattern.");
        }

        if (!options.TakesLabelsFromPaths)
            return (files, null);
        bool nested = 2 * files.Count(file => Subfolder(file) is not null) > files.Count
            || files.Select(Subfolder).OfType<string>().Distinct().Count() > 1;
        strays.AddRange(files.Where(file => Subfolder(file) is null == nested));
        files = files.FindAll(file => Subfolder(file) is null != nested);
        files = Labelled(
            files,
            nested ? [.. files.Select(file => Subfolder(file)!)] : FromNames([.. files.Select(own => FileList.Stem(own.Path))]));
        var paths = new PathRivals(folder, files);
        return (files, nested ? paths.OfFolders() : paths.OfNames());
    }

    private static List<DataFile> Labelled(List<DataFile> files, string[] labels) =>
        [
            .. files.Zip(labels, (file, label) =>
                file with
                {
                    Label = LabelText.Check(label, "label", new(file.Path)),
                    LabelIsGuess = true,
                }),
        ];

    // walk.7f3a, walk_01, walk01 and 3_anna_01 start with their class; sit_down_01 beside walk_01 needs two words.
    private static string[] FromNames(string[] stems)
    {
        if (stems.All(stem => stem.IndexOf('.', StringComparison.Ordinal) > 0)
            && Classes(stems.Select(stem => stem.Split('.')[0])) is { } dotted
            && dotted.Distinct().Count() < dotted.Length)
        {
            return dotted;
        }

        string[] words = [.. stems.Select(stem => Words().Match(stem).Value)],
            firsts = [.. stems.Select(stem => FirstWord().Match(stem).Value)];
        bool sameForm = words.DistinctBy(own => FirstWord().Count(own)).Count() == 1;
        bool firstsRecur = firsts.CountBy(first => first).All(first => first.Value > 1);
        if (sameForm && firstsRecur && Classes(firsts) is not null)
            return firsts;

        bool recur = words.Distinct().Count() < words.Length;
        return (recur ? null : Classes(words.Select(ColumnReader.LabelOf))) ?? words;
    }

    private static string[]? Classes(IEnumerable<string> labels) =>
        labels.ToArray() is var all && all.Distinct().Count() > 1 ? all : null;

    // The first word, and those after it up to one with a digit.
    [GeneratedRegex(@"^[-_. ]*[^-_. ]*([-_ ]+[^-_. 0-9(]+(?![^-_. ]))*")]
    private static partial Regex Words();

    [GeneratedRegex(@"[-_. ]*[^-_. ]+|^.+")]
    private static partial Regex FirstWord();

    [GeneratedRegex(@"(^|[\W_]|data)train(ing)?($|[\W_0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TrainingPart();

    [GeneratedRegex(@"(^|[\W_]|data)test(ing)?($|[\W_0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TestPart();
}
