using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>What each task asks of the cluster. Null leaves the choice to Slurm.</summary>
public sealed class SlurmOptions
{
    internal const int UsualQueue = 500;

    // The tool needs these to find its tasks again, and to go on after submitting.
    private static readonly string[] Reserved =
        ["--array", "-a", "--job-name", "-J", "--wrap", "--wait", "-W", "--clusters", "-M", "--test-only", "--output", "-o"];

    /// <summary>One name, or several with commas.</summary>
    public string? Partition { get; init; }

    /// <summary>In Slurm's notation, such as 30 or 1:00:00.</summary>
    public string? Time { get; init; }

    /// <summary>Such as 4G.</summary>
    public string? Memory { get; init; }

    /// <summary>The most tasks that run at once.</summary>
    public int? Concurrency { get; init; }

    /// <summary>The words that start the command-line tool on a node.</summary>
    public IReadOnlyList<string> Tool { get; init => field = Given.Copy(value); } = ["naed"];

    /// <summary>The most tasks in the queue at once; 500 if null.</summary>
    public int? MaxQueued { get; init; }

    /// <summary>Further options of sbatch.</summary>
    public IReadOnlyList<string> Further { get; init => field = Given.Copy(value); } = [];

    /// <summary>An option as it stands after #SBATCH.</summary>
    internal static string Directive(string option)
    {
        var parts = Regex.Match(option, @"^(?:(?<name>-[A-Za-z])[= ]?|-{0,2}(?<long>[a-z][a-z-]+)(?:[= ]|\z))(?<value>\P{C}*)\z");
        string name = parts.Groups["long"].Success ? $"--{parts.Groups["long"]}" : parts.Groups["name"].Value;
        if (!parts.Success)
        {
            throw new InputException(
                $"SlurmOptions.Further: '{Escape.Plain(option)}' is not understood. Write one option of sbatch, such as " +
                "--qos=short.");
        }

        if (Reserved.Contains(name))
        {
            throw new InputException(
                $"SlurmOptions.Further: {name} would hide the tasks from Naed, which sets it itself. Leave it out.");
        }

        string value = parts.Groups["value"].Value;
        value = Regex.IsMatch(value, @"^[\w.,:=@/%+-]*\z") ? value : $"\"{value.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
        return value == "" ? name : $"{name}{(name.Length == 2 ? ' ' : '=')}{value}";
    }

    /// <summary>The values go into #SBATCH lines, so nothing but their own notation is let through.</summary>
    internal void Validate()
    {
        Require(Partition, @"[\w.,-]+", "partition", "a name");
        Require(Time, "([0-9]+-)?[0-9]+(:[0-9]+){0,2}", "time", "minutes or [DAYS-]HOURS:MINUTES:SECONDS");
        Require(Memory, "[0-9]+[KMGTkmgt]?", "memory", "a size such as 4G");
        Require(Concurrency is { } limit ? Csv.Number(limit) : null, "[1-9][0-9]*", "concurrency", "at least 1");
        Require(MaxQueued is { } most ? Csv.Number(most) : null, "[1-9][0-9]*", "size of the queue", "at least 1");
        foreach (string option in Further)
            Directive(option);
    }

    private static void Require(string? value, string pattern, string setting, string form)
    {
        if (value is not null && !Regex.IsMatch(value, $@"^{pattern}\z"))
            throw new InputException($"The {setting} is '{Escape.Plain(value)}', but must be {form}.");
    }
}
