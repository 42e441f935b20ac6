using System.Runtime.ExceptionServices;

namespace Naed.Basics;

/// <summary>
/// Jobs in even shares. A thread works through its own share, whose data is in its cache, and then helps the others.
/// </summary>
internal sealed class JobList(int mostShares)
{
    // Each counter has a cache line to itself.
    private const int Stride = 32;

    private readonly int[] next = new int[(mostShares + 1) * Stride];
    private int jobs, shares;
    private Action<int>? run;
    private Exception? failure;

    public void Begin(int jobCount, int shareCount, Action<int> action)
    {
        (jobs, shares, run, failure) = (jobCount, shareCount, action, null);
        for (int share = 0; share < shares; share++)
            Counter(share) = First(share) - 1;
    }

    public void Work(int share)
    {
        try
        {
            for (int turn = 0; turn < shares; turn++)
            {
                int owner = (share + turn) % shares, end = First(owner + 1);
                for (int job; failure is null && (job = Interlocked.Increment(ref Counter(owner))) < end;)
                    run!(job);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, error, null);
        }
    }

    /// <summary>Throws what the first job to fail threw.</summary>
    public void End()
    {
        run = null;
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    private int First(int share) => (int)((long)jobs * share / shares);

    private ref int Counter(int share) => ref next[(share + 1) * Stride];
}
