using TorchSharp;

namespace Naed.Modules;

/// <summary>
/// Keeps libtorch's operations on the calling thread until disposed. Its threaded sums round differently for each thread
/// count, and its idle workers spin on the cores that the kernel needs.
/// </summary>
/// <remarks>
/// The count is one for each thread, but a new thread starts from the last that any has set. So only the first of several
/// users at once sees the host's own count, and all go back to that.
/// </remarks>
internal sealed class SerialTorch : IDisposable
{
    private static readonly Lock Gate = new();
    private static int users, hostThreads;

    [ThreadStatic]
    private static int depth;

    public SerialTorch()
    {
        TorchRuntime.Load();
        if (depth++ > 0)
            return;
        lock (Gate)
        {
            // Asking also settles a new thread's count, which would otherwise replace ours at its first operation.
            int present = torch.get_num_threads();
            hostThreads = users++ == 0 ? present : hostThreads;
            torch.set_num_threads(1);
        }
    }

    public void Dispose()
    {
        if (--depth > 0)
            return;
        lock (Gate)
        {
            users--;
            torch.set_num_threads(hostThreads);
        }
    }
}
