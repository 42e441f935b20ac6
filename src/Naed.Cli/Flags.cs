using System.CommandLine;
using System.Globalization;

namespace Naed.Cli;

internal static class Flags
{
    public static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>The stock parser would take the comma in 1,5 for a thousands separator, and read 15.</summary>
    public static Option<double?> Number(string name, string value, string description) => new(name)
    {
        HelpName = value,
        Description = description,
        CustomParser = result =>
        {
            if (double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
                return number;
            result.AddError($"{name} needs a number with a decimal point, such as 0.5, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<bool> Json() => Switch("--json", "Print one JSON object.");

    public static Option<bool> Equations() =>
        Switch("--equations", "Print every equation and every class, and not only one screen.");

    public static Option<int?> WarmUp() =>
        Flag<int?>("--warm-up", "N", "The first N targets of a recording may tell its initial state, and are not scored.");

    public static Option<string?> Normal() => Flag<string?>("--normal", "LABEL", "For a detector: the label of normal running.");

    public static Option<bool> Centred() =>
        Switch("--centred", "For a detector and a finished recording: put each score at the middle of what it describes.");

    public static Option<int?> Horizon() =>
        Flag<int?>("--horizon", "N", "For a simulation: forecast each sample from the outputs until N samples before it.");

    /// <summary>An argument in a message, harmless to a terminal.</summary>
    public static string Quote(string text) => $"'{string.Concat(text.Select(c => char.IsControl(c) ? '?' : c))}'";

    /// <summary>Takes a data argument.</summary>
    public static Argument<string> DataArgument(string name, string what) =>
        new(name) { Description = $"{what}: a file, a folder, a quoted pattern such as 'data/{{label}}/*.csv', or -." };

    /// <summary>The items of an option that may be repeated, and may list several between commas.</summary>
    public static string[] Items(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];

    /// <summary>Loads a model, and tells if it has changed places with the data.</summary>
    public static TrainedModel LoadModel(string path, string? data = null) =>
        data is not null && IsModel(data) && !IsModel(path)
            ? throw new InputException($"{data} is the model and {path} is not, so the two seem swapped. Give the model first.")
            : TrainedModel.Load(path);

    /// <summary>Whether the file begins as a model file does.</summary>
    public static bool IsModel(string path)
    {
        try
        {
            // A pipe has no length, and would lose what is read from it.
            if (new FileInfo(path) is not { Exists: true, Length: > 0 })
                return false;
            using var file = File.OpenRead(path);
            Span<byte> start = stackalloc byte[100];
            return file.CanSeek && start[..file.Read(start)].IndexOf("\"naed-model\""u8) >= 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>For an output that is a folder, which cannot be printed.</summary>
    public static string OutputFolder(string path) =>
        path == "-"
            ? throw new InputException("--out is a folder of several files here, so it cannot be -. Name a folder.")
            : path;

    /// <summary>Refuses, before any work, an output that cannot be written or that would replace an input.</summary>
    public static void CheckOutput(string? output, params IEnumerable<string?> inputs)
    {
        if (output is null or "-")
            return;
        string target = string.IsNullOrWhiteSpace(output)
            ? throw new InputException("The output path is empty. Name a file.")
            : Path.GetFullPath(output);
        string? fault = Directory.Exists(target) ? "is a folder. Name a file inside it."
            : !Directory.Exists(Path.GetDirectoryName(target)) ? "its folder does not exist. Create the folder first."
            : inputs.Where(File.Exists).Any(input => Path.GetFullPath(input!) == target)
                ? "is being read, and writing there would destroy it. Choose another name."
            : null;
        if (fault is not null)
            throw new InputException($"{output}: {fault}");
    }
}
