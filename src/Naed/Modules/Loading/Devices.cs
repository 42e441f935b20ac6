using System.Globalization;
using System.Text.RegularExpressions;
using TorchSharp;

namespace Naed.Modules;

internal static partial class Devices
{
    public static bool IsName(string name) => Pattern().IsMatch(name);

    /// <summary>The device of a valid name, if this machine and build have it.</summary>
    public static torch.Device Find(string name)
    {
        TorchRuntime.Load();
        if (name == "cpu")
            return torch.CPU;
        int index = name == "cuda" ? 0 : int.Parse(name["cuda:".Length..], CultureInfo.InvariantCulture);
        int count = torch.cuda.is_available() ? torch.cuda.device_count() : 0;
        return index < count
            ? new torch.Device(DeviceType.CUDA, index)
            : throw new InputException(
                $"The device '{name}' is not available: libtorch sees {count} CUDA devices. " +
                "Use 'cpu', or build with -p:NaedCuda=true on a machine with an NVIDIA GPU.");
    }

    [GeneratedRegex(@"^(cpu|cuda(:[0-9]{1,3})?)\z")]
    private static partial Regex Pattern();
}
