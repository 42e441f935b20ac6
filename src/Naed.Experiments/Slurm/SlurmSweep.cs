using Naed.Basics;

namespace Naed.Experiments;

/// <summary>
/// Feeds a sweep's unfinished trials to the queue as it has room. The records in the shared folder are the only state.
/// </summary>
internal sealed class SlurmSweep(Sweep sweep, SlurmScripts scripts, SlurmOptions options, SlurmClient slurm)
{
    // In seconds. Each look at the queue is a call to the controller, which all users share.
    private const int FirstPause = 2, LongestPause = 60, LongestOutage = 1800, LongestFirstSilence = 60;

    // An unnamed limit that refuses one task so often, with none in the queue, is one of size or time.
    private const int HopelessRefusals = 3;

    private static readonly string[] Holds = ["held", "Never", "Invalid", "Partition", "PerJob", "BadConstraints"];

    private readonly List<Trial> waiting = [], submitted = [];
    private int pause = FirstPause, arraySize, refusals;
    private string reported = "";
    private bool hasAnswered;

    /// <summary>Lets a second pass.</summary>
    public Action Tick { get; init; } = () => Thread.Sleep(1000);

    public void Run(CancellationToken cancellation)
    {
        var tasks = Queue(cancellation);
        if (tasks.Length > 0)
            sweep.Log("tasks of an earlier run are still in the queue; waiting for them first");
        for (; tasks.Length > 0; tasks = Queue(cancellation))
            Rest(tasks, cancellation);

        waiting.AddRange(Pending());
        int arrayLimit = arraySize = slurm.ArrayLimit();
        for (; tasks.Length > 0 || waiting.Count > 0; tasks = Queue(cancellation))
        {
            TopUp(tasks, arrayLimit);
            Rest(tasks, cancellation);
        }
    }

    /// <summary>For a user who submits them.</summary>
    public IReadOnlyList<string> WriteScripts() =>
        [.. Pending().Chunk(Math.Min(slurm.ArrayLimit(), options.MaxQueued ?? int.MaxValue)).Select(scripts.Write)];

    private static bool IsHold(string reason) => Holds.Any(hold => reason.Contains(hold, StringComparison.OrdinalIgnoreCase));

    private IReadOnlyList<Trial> Pending()
    {
        var pending = sweep.Unfinished(sweep.Trials);
        sweep.Log($"{pending.Count} of {Wording.Count(sweep.Trials.Count, "trial")} to run");
        return pending;
    }

    // Few large arrays burden Slurm less than many small ones, so the queue may first run half empty.
    private void TopUp(QueuedTask[] tasks, int arrayLimit)
    {
        int most = options.MaxQueued ?? SlurmOptions.UsualQueue, queued = tasks.Length;
        if (queued > most / 2 && queued + waiting.Count > most)
            return;
        List<string> jobs = [.. tasks.Select(task => task.Job).Distinct()];
        while (Math.Min(Math.Min(waiting.Count, most - queued), arraySize) is > 0 and int count)
        {
            // Slurm limits each array by itself, so under a limit they run one after another.
            string script = scripts.Write(waiting[..count]);
            var answer = slurm.Submit(script, options.Concurrency is null ? [] : jobs);
            if (answer.Fault is null)
            {
                sweep.Log(
                    $"submitted job {answer.Text}, {Wording.Count(count, "task")}, as {scripts.JobName}; " +
                    $"logs are in {scripts.Folder}");
                jobs.Add(answer.Text);
                submitted.AddRange(waiting[..count]);
                waiting.RemoveRange(0, count);
                (queued, refusals, pause, arraySize) = (queued + count, 0, FirstPause, Math.Min(2 * arraySize, arrayLimit));
                continue;
            }

            File.Delete(script);
            bool isStuck = answer.Fault == SlurmFault.Policy && count == 1 && queued == 0 && ++refusals >= HopelessRefusals;
            if (answer.Fault == SlurmFault.Refused || isStuck)
                throw new InputException($"{answer.Text}. Check the cluster and the Slurm options.");
            arraySize = answer.Fault == SlurmFault.Silent ? arraySize : Math.Max(1, count / 2);
            if (count == 1 || queued > 0 || answer.Fault == SlurmFault.Silent)
            {
                sweep.Warn($"{answer.Text}. The rest is submitted when there is room.");
                return;
            }
        }
    }

    // Whatever goes wrong with squeue after it has once answered is taken for an outage.
    private QueuedTask[] Queue(CancellationToken cancellation)
    {
        for (int silent = 0; ; silent += Pause(() => false, cancellation))
        {
            var (answer, tasks) = slurm.Queue(scripts.JobName);
            if (answer.Fault is null)
            {
                hasAnswered = true;
                return tasks;
            }

            if (!hasAnswered && (answer.Fault == SlurmFault.Refused || silent >= LongestFirstSilence))
                throw new InputException($"{answer.Text}. Check the cluster.");
            if (silent >= LongestOutage)
                throw new InputException($"{answer.Text}. The jobs may go on: run this again when the cluster answers.");
            sweep.Warn($"{answer.Text}. Waiting for the controller.");
        }
    }

    private void Rest(QueuedTask[] tasks, CancellationToken cancellation)
    {
        var reasons = tasks.Where(task => task.State == "PENDING").CountBy(task => Escape.Plain(task.Reason)).ToList();
        int pending = reasons.Sum(reason => reason.Value);
        string why = pending == 0 ? "" : $" ({string.Join(", ", reasons.Select(reason => $"{reason.Key} {reason.Value}"))})";
        string progress = $"{tasks.Length - pending} running, {pending} waiting{why}, {waiting.Count} not yet submitted";
        if (progress != reported && tasks.Length > 0)
            sweep.Log(reported = progress);
        foreach (string reason in reasons.Select(own => own.Key).Where(IsHold))
        {
            sweep.Warn(
                $"Slurm holds tasks for the reason '{reason}', which may not pass by itself. See 'scontrol show job'; " +
                $"release them with 'scontrol release', or end them with: scancel --name {scripts.JobName}");
        }

        // Records tell of the end sooner than the queue may be asked.
        bool AllAreDone() => submitted.Count > 0 && submitted.TrueForAll(trial => sweep.RecordOf(trial) is not null);
        Pause(AllAreDone, cancellation);
        if (AllAreDone())
        {
            submitted.Clear();
            pause = FirstPause;
        }
    }

    // Each is longer than the last. Returns its seconds.
    private int Pause(Func<bool> isOver, CancellationToken cancellation)
    {
        int seconds = 0;
        for (; seconds < pause && (seconds < FirstPause || !isOver()); seconds++)
        {
            if (cancellation.IsCancellationRequested)
            {
                sweep.Log(
                    "The jobs go on. Run this again to wait and to submit the rest, " +
                    $"or end them with: scancel --name {scripts.JobName}");
            }

            cancellation.ThrowIfCancellationRequested();
            Tick();
        }

        pause = Math.Min(2 * pause, LongestPause);
        return seconds;
    }
}
