using System.CommandLine;

namespace Naed.Cli;

internal static class Flags
{
    public static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    /// <summary>Refuses, before any work, an output that cannot be written or that would replace an input.</summary>
    public static void CheckOutput(string? output, params IEnumerable<string?> inputs)
    {
        if (
            output is not null
            && inputs.Where(File.Exists).Select(input => Path.GetFullPath(input!)).Contains(AtomicFile.CheckTarget(output)))
        {
            throw new InputException($"{output}: is being read, and writing there would destroy it. Choose another name.");
        }
    }
}
