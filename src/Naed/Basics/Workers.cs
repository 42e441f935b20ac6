namespace Naed.Basics;

/// <summary>
/// Runs independent jobs on several threads, without allocating. Results must not depend on which thread runs which.
/// </summary>
/// <remarks>A training step lasts a tenth of a millisecond, about as long as the thread pool takes to wake a thread.</remarks>
internal static class Workers
{
    private static readonly Worker[] Team = [.. Enumerable.Range(1, Environment.ProcessorCount - 1).Select(_ => new Worker())];

    [ThreadStatic]
    private static JobList? spare;

    /// <summary>Uses this thread and whichever workers are free, so calls may nest or come from several threads.</summary>
    /// <param name="jobs">How many there are.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="run">Does the job of a number.</param>
    /// <param name="linger">For training, whose next call comes at once: the workers spin for it, and do not sleep.</param>
    public static void For(int jobs, int threads, Action<int> run, bool linger = false)
    {
        Span<int> hired = stackalloc int[Math.Clamp(Math.Min(threads, jobs) - 1, 0, Team.Length)];
        int count = 0;
        for (int i = 0; i < Team.Length && count < hired.Length; i++)
        {
            if (Team[i].TryHire())
                hired[count++] = i;
        }

        if (count == 0)
        {
            for (int job = 0; job < jobs; job++)
                run(job);
            return;
        }

        (var list, spare) = (spare ?? new JobList(Team.Length + 1), null);
        list.Begin(jobs, count + 1, run);
        for (int i = 0; i < count; i++)
            Team[hired[i]].Offer(list, share: i + 1, linger);
        list.Work(share: 0);
        foreach (int i in hired[..count])
            Team[i].Release();
        spare = list;
        list.End();
    }
}
