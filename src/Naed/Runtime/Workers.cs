using System.Runtime.ExceptionServices;

namespace Naed;

/// <summary>Runs independent jobs on several threads. Results must not depend on which thread runs which.</summary>
internal static class Workers
{
    public static void For(int jobs, int threads, Action<int> run)
    {
        if (threads <= 1 || jobs <= 1)
        {
            for (int job = 0; job < jobs; job++)
                run(job);
            return;
        }

        int next = -1;
        try
        {
            Parallel.For(0, Math.Min(threads, jobs), _ =>
            {
                for (int job; (job = Interlocked.Increment(ref next)) < jobs;)
                    run(job);
            });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
