using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Naed.Basics;

/// <summary>A background thread. If told that more work follows soon, it stays awake for a moment.</summary>
internal sealed class Worker
{
    private static readonly long Alert = Stopwatch.Frequency / 1000;

    private readonly object bell = new();
    private State state;
    private volatile bool asleep;
    private Thread? thread;
    private (JobList List, int Share, bool Linger) task;

    private enum State
    {
        Free,
        Hired,
        Offered,
        Working,
    }

    public bool TryHire() => Move(State.Free, State.Hired);

    public void Offer(JobList list, int share, bool linger)
    {
        task = (list, share, linger);
        Move(State.Hired, State.Offered);
        if (thread is null)
            (thread = new Thread(Serve) { IsBackground = true, Name = "Naed worker" }).UnsafeStart();
        if (!asleep)
            return;
        lock (bell)
            Monitor.Pulse(bell);
    }

    /// <summary>Takes back an offer that was not taken up, or waits for the work to end.</summary>
    public void Release()
    {
        if (Move(State.Offered, State.Free))
            return;
        for (bool done = SpinUntil(State.Hired); !done; done = Read() == State.Hired)
            Thread.Sleep(1);
        Move(State.Hired, State.Free);
    }

    private void Serve()
    {
        for (bool linger = false; ;)
        {
            if (!linger || !SpinUntil(State.Offered))
                Sleep();
            linger = task.Linger;
            if (!Move(State.Offered, State.Working))
                continue;
            task.List.Work(task.Share);
            Move(State.Working, State.Hired);
        }
    }

    private void Sleep()
    {
        lock (bell)
        {
            // Both this and Offer write first and read second, with a fence between, so one of them sees the other.
            asleep = true;
            if (!Move(State.Offered, State.Offered))
                Monitor.Wait(bell);
            asleep = false;
        }
    }

    private bool SpinUntil(State wanted)
    {
        long end = Stopwatch.GetTimestamp() + Alert;
        for (int spin = 1; Read() != wanted; spin++)
        {
            Thread.SpinWait(4);
            if (spin % 512 != 0)
                continue;
            if (Stopwatch.GetTimestamp() > end)
                return false;
            Thread.Yield();
        }

        return true;
    }

    private State Read() => (State)Volatile.Read(ref Unsafe.As<State, int>(ref state));

    private bool Move(State from, State to) => Interlocked.CompareExchange(ref state, to, from) == from;
}
