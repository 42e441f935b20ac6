using TorchSharp;

namespace Naed;

/// <summary>
/// Keeps libtorch's operations on the calling thread until disposed. Its threaded sums round differently for each thread
/// count, and its idle workers spin on the cores that the kernel needs.
/// </summary>
internal sealed class SerialTorch : IDisposable
{
    private readonly int previous;

    public SerialTorch()
    {
        TorchRuntime.Load();
        previous = torch.get_num_threads();
        torch.set_num_threads(1);
    }

    public void Dispose() => torch.set_num_threads(previous);
}
