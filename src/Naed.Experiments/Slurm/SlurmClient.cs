using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Experiments;

/// <summary>A task that has not ended.</summary>
/// <param name="Job">The number of its array.</param>
/// <param name="State">Such as PENDING or RUNNING.</param>
/// <param name="Reason">Why it waits.</param>
internal sealed record QueuedTask(string Job, string State, string Reason);

/// <summary>Why a command of Slurm's failed.</summary>
internal enum SlurmFault
{
    /// <summary>The request is wrong, and will stay so.</summary>
    Refused,

    /// <summary>The controller did not answer.</summary>
    Silent,

    /// <summary>The user or the cluster has too many jobs.</summary>
    Full,

    /// <summary>An unnamed limit: on the number of jobs, or on their size or time.</summary>
    Policy,
}

/// <summary>What a command printed; with a fault, its complaint.</summary>
internal sealed record SlurmAnswer(string Text, SlurmFault? Fault = null);

/// <summary>Slurm's own commands, started without a shell.</summary>
/// <param name="call">Runs the words in a folder.</param>
internal sealed partial class SlurmClient(Func<string[], string?, SlurmAnswer> call)
{
    private const int DefaultArrayLimit = 1001;

    // These would hide tasks from the queue's listing, or overrule the script.
    private static readonly string[] Inherited = ["SQUEUE_", "SBATCH_JOB_NAME", "SBATCH_ARRAY_INX", "SBATCH_WAIT"];

    public static SlurmClient Real { get; } = new(Start);

    public static SlurmFault FaultOf(string complaint) =>
        FullWords().IsMatch(complaint) ? SlurmFault.Full
        : SilentWords().IsMatch(complaint) ? SlurmFault.Silent
        : complaint.Contains("job submit limit", StringComparison.Ordinal) && !NamedLimit().IsMatch(complaint) ? SlurmFault.Policy
        : SlurmFault.Refused;

    /// <summary>
    /// The most tasks in one array; Slurm's default where no cluster answers, since scripts may be written elsewhere.
    /// </summary>
    public int ArrayLimit()
    {
        int limit = Limits().Matches(call(["scontrol", "show", "config"], null).Text)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArrayLimit)
            .Min();
        return limit > 0
            ? limit
            : throw new InputException(
                "This cluster has job arrays turned off. Submit shards as plain jobs, with Experiment.RunShard.");
    }

    /// <summary>The answer is the job's number. The logs go beside the script.</summary>
    public SlurmAnswer Submit(string script, IReadOnlyList<string> after)
    {
        string[] order = after.Count == 0 ? [] : [$"--dependency=afterany:{string.Join(':', after)}"];

        // Slurm reads the whole path as a pattern, in which a backslash has no escape.
        string folder = Path.GetDirectoryName(script)!;
        if (folder.Contains('\\', StringComparison.Ordinal))
        {
            throw new InputException(
                $"{folder}: Slurm cannot write logs to a path with a backslash. Choose another folder for the results.");
        }

        string logs = $"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log";
        var answer = call(["sbatch", "--parsable", logs, .. order, script], folder);
        return answer.Fault is null ? new(answer.Text.Trim().Split('\n')[^1].Split(';')[0]) : answer;
    }

    public (SlurmAnswer Answer, QueuedTask[] Tasks) Queue(string jobName)
    {
        var answer = call(["squeue", "--noheader", "--all", "--array", "--format=%F|%T|%r", $"--name={jobName}"], null);
        var rows = answer.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => $"{line}||".Split('|'));
        return (answer, [.. rows.Select(cells => new QueuedTask(cells[0], cells[1], cells[2].Trim()))]);
    }

    private static SlurmAnswer Start(string[] words, string? folder)
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (string name in start.Environment.Keys.Where(name => Inherited.Any(name.StartsWith)).ToList())
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var output = process.StandardOutput.ReadToEndAsync();
            List<string> complaints = [];
            while (process.StandardError.ReadLine() is { } line)
            {
                complaints.Add(line);

                // On a full cluster sbatch would offer the same array for two minutes, though a smaller one may fit.
                if (line.Contains("sleeping and retrying", StringComparison.Ordinal))
                {
                    process.Kill(entireProcessTree: true);
                    break;
                }
            }

            process.WaitForExit();
            string complaint = string.Join(' ', complaints).TrimEnd('.');
            return process.ExitCode == 0 ? new(output.Result) : new($"{words[0]} failed: {complaint}", FaultOf(complaint));
        }
        catch (Win32Exception)
        {
            return new(
                $"{words[0]} cannot be started. Where there is no Slurm, Experiment.WriteSlurmScripts writes the scripts",
                SlurmFault.Refused);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex Limits();

    [GeneratedRegex("SubmitJob|queue full|temporarily (unable|unavailable|disabled)")]
    private static partial Regex FullWords();

    [GeneratedRegex("Unable to contact|timed out|Zero Bytes|standby mode|Connection (refused|reset)|not connected")]
    private static partial Regex SilentWords();

    [GeneratedRegex(@"\b(QOS|Assoc)(Max|Min|Grp)")]
    private static partial Regex NamedLimit();
}
