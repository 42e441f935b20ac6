using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Experiments;

/// <summary>Slurm's own commands, started without a shell.</summary>
internal static partial class SlurmClient
{
    private const int DefaultArrayLimit = 1001;

    /// <summary>The most tasks in one array.</summary>
    public static int ArrayLimit()
    {
        int limit = Limits()
            .Matches(Call("scontrol", ["show", "config"]))
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArrayLimit)
            .Min();
        return limit > 0
            ? limit
            : throw new InputException("This cluster has job arrays turned off. Submit 'naed run --shard I/N' as plain jobs.");
    }

    /// <summary>Slurm's default limit where no cluster answers, since scripts may be written elsewhere.</summary>
    public static int ArrayLimitIfKnown()
    {
        try
        {
            return ArrayLimit();
        }
        catch (InputException)
        {
            return DefaultArrayLimit;
        }
    }

    /// <summary>Returns the job's number. The logs go beside the script.</summary>
    public static string Submit(string script, string? after)
    {
        string[] order = after is null ? [] : [$"--dependency=afterany:{after}"];

        // Slurm reads the whole path as a pattern, in which a backslash has no escape.
        string folder = Path.GetDirectoryName(script)!;
        if (folder.Contains('\\', StringComparison.Ordinal))
            throw new InputException($"{folder}: Slurm cannot write logs to a path with a backslash. Choose another --out.");
        string logs = $"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log";
        return Call("sbatch", ["--parsable", logs, .. order, script], folder).Trim().Split(';')[0];
    }

    /// <summary>The state of each task of this name that has not ended, such as PENDING or RUNNING.</summary>
    public static string[] Tasks(string jobName) =>
        Call("squeue", ["--noheader", "--all", "--array", "--format=%T", $"--name={jobName}"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static string Call(string program, string[] arguments, string? folder = null)
    {
        try
        {
            var start = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = folder,
            };
            using var process = Process.Start(start)!;
            var complaint = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new InputException(
                    $"{program} failed: {complaint.Result.Trim().ReplaceLineEndings(" ")}. " +
                    "Check the cluster and the Slurm options."
                );
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{program} cannot be started. Run this on a node that has Slurm, or use --no-submit to write the scripts.",
                error);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex Limits();
}
