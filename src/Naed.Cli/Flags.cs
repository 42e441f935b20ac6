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
