using System.Text;
using System.Text.RegularExpressions;

namespace Naed.Cli;

/// <summary>The library's messages name an option as C# does. The tool spells it as its flag.</summary>
internal static partial class Spelling
{
    // Most flags are their property's name in lower case with hyphens. These are not.
    private static readonly Dictionary<string, string> Flags = new()
    {
        ["ReadOptions.Format"] = "--input-format",
        ["ReadOptions.LabelFile"] = "--labels",
        ["ReadOptions.TargetColumns"] = "--target-column",
        ["ReadOptions.SeriesColumns"] = "--series-column",
        ["ReadOptions.IgnoreColumns"] = "--ignore-column",
        ["ReadOptions.DecimalMark"] = "--decimal",
        ["ReadOptions.DayFirst"] = "--date-order",
        ["TrainingOptions.KeepWildValues"] = "--keep-wild",
        ["TrainingOptions.Augment"] = "--no-augment",
        ["ArchiveCache.Address"] = "--url",
        ["ArchiveCache.Folder"] = "--data",
        ["ArchiveCache.FetchAsync"] = "'naed download'",
        ["ExperimentOptions.DataFolder"] = "--data",
        ["Experiment.RunShard"] = "'naed run --shard I/N'",
        ["Experiment.WriteSlurmScripts"] = "--no-submit",
        ["SlurmOptions.Further"] = "--sbatch",
        ["SeriesSet.ReadTest's labelFile"] = "--test-labels",
        ["SeriesSet.ReadTest"] = "--test",
        ["TrainedModel.Save"] = "'naed train --out'",
    };

    public static string AsFlags(string message) => Mention().Replace(message, match =>
    {
        string option = match.Groups["option"].Value;
        string flag = Flags.GetValueOrDefault(option)
            ?? $"--{System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(option.Split('.')[1])}";
        string[] words = [.. match.Groups["value"].Captures.Select(value => Word(flag, value.Value))];
        if (flag is "--channels" or "--label-columns" && words.Length > 0)
            words = [string.Join(',', words)];
        return string.Join(' ', words.Select(word => $"{flag} {ForShell(word)}".TrimEnd()).DefaultIfEmpty(flag));
    });

    private static string Word(string flag, string value) => (flag, value) switch
    {
        ("--input-format", _) => WordFor(ReadFlags.Formats, Enum.Parse<DataFormat>(value.Split('.')[1])),
        ("--decimal", _) => WordFor(ReadFlags.DecimalMarks, value[1]),
        ("--date-order", _) => WordFor(ReadFlags.DateOrders, value == "true"),
        (_, "true" or "false") => "",
        (_, "Sparsity.Auto") => "auto",
        _ => value.Trim('"'),
    };

    private static string ForShell(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "_-+.,/:".Contains(c)) ? word : $"'{word.Replace("'", @"'\''")}'";

    private static string WordFor<T>(Dictionary<string, T> meanings, T meaning) =>
        meanings.First(entry => Equals(entry.Value, meaning)).Key;

    [GeneratedRegex(
        """
        \b(?<option> (Read|Training|Prediction|Experiment|Slurm)Options\.[A-Z]\w+ | ArchiveCache\.[A-Z]\w+ | TrainedModel\.Save\b
            | Experiment\.(RunShard|WriteSlurmScripts) | SeriesSet\.ReadTest('s[ ]labelFile)? )
        ( [ ]=[ ] ( (?<value> "[^"\n]*" | '.' | [0-9]+(\.[0-9]+)?(E[-+][0-9]+)? | true | false | Sparsity\.Auto
                | DataFormat\.(Ucr|Ts|Arff|WideCsv|LongCsv|Columns) )
            | \[ ((?<value>"[^"\n]*") (,[ ])?)+ \] ) )?
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Mention();

    /// <summary>Passes on what is written to it, with options spelled as flags.</summary>
    public sealed class Writer(TextWriter inner) : TextWriter
    {
        public override Encoding Encoding => inner.Encoding;

        public override void Write(char value) => inner.Write(value);

        public override void WriteLine(string? value) => inner.WriteLine(AsFlags(value ?? ""));
    }
}
