using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>What each task asks of the cluster. Null leaves the choice to Slurm.</summary>
/// <param name="Partition">One name, or several with commas.</param>
/// <param name="Time">In Slurm's notation, such as 30 or 1:00:00.</param>
/// <param name="Memory">Such as 4G.</param>
/// <param name="Concurrency">The most tasks that run at once.</param>
internal sealed record SlurmOptions(string? Partition, string? Time, string? Memory, int? Concurrency)
{
    /// <summary>The values go into #SBATCH lines, so nothing but their own notation is let through.</summary>
    public void Validate()
    {
        Require(Partition, @"[\w.,-]+", "partition", "a name");
        Require(Time, "([0-9]+-)?[0-9]+(:[0-9]+){0,2}", "time", "minutes or [DAYS-]HOURS:MINUTES:SECONDS");
        Require(Memory, "[0-9]+[KMGTkmgt]?", "memory", "a size such as 4G");
        Require(Concurrency is { } limit ? Csv.Number(limit) : null, "[1-9][0-9]*", "concurrency", "at least 1");
    }

    private static void Require(string? value, string pattern, string setting, string form)
    {
        if (value is not null && !Regex.IsMatch(value, $@"^{pattern}\z"))
            throw new InputException($"The {setting} is '{Escape.Plain(value)}', but must be {form}.");
    }
}
