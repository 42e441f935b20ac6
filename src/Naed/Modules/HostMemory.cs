using System.Runtime.InteropServices;
using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>Between float32 tensors and spans.</summary>
internal static class HostMemory
{
    /// <summary>The memory of a contiguous tensor on the CPU, valid while the tensor lives.</summary>
    public static Span<float> Floats(this Tensor tensor) => MemoryMarshal.Cast<byte, float>(tensor.bytes);

    /// <summary>Copies tensors on any device to the start of one vector.</summary>
    public static void Read(IEnumerable<Tensor> tensors, Span<float> values)
    {
        using var scope = NewDisposeScope();
        foreach (var tensor in tensors)
        {
            var own = (IsAtHand(tensor) ? tensor : tensor.detach().cpu().contiguous()).Floats();
            own.CopyTo(values);
            values = values[own.Length..];
        }
    }

    /// <summary>Fills tensors on any device from the start of one vector.</summary>
    public static void Write(ReadOnlySpan<float> values, IEnumerable<Tensor> tensors)
    {
        foreach (var target in tensors)
        {
            var own = values[..(int)target.numel()];
            values = values[own.Length..];
            if (IsAtHand(target))
            {
                own.CopyTo(target.Floats());
                continue;
            }

            using Tensor source = tensor(own.ToArray(), target.shape), storage = target.detach();
            storage.copy_(source);
        }
    }

    private static bool IsAtHand(Tensor tensor) => tensor.device_type == DeviceType.CPU && tensor.is_contiguous();
}
