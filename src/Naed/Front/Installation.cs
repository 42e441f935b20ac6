using System.Runtime.InteropServices;
using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;
using Naed.Storage;
using TorchSharp;

namespace Naed;

/// <summary>What Naed runs on.</summary>
public static class Installation
{
    /// <summary>Versions, the vector width and the devices. Halfway it loads libtorch, and throws if that fails.</summary>
    public static IEnumerable<(string Name, string Value)> Describe()
    {
        yield return (
            "naed", $"{typeof(Installation).Assembly.GetName().Version?.ToString(3)}, model format {ModelFile.Version}");
        yield return (
            "runtime",
            $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, " +
            $"{RuntimeInformation.RuntimeIdentifier}");
        yield return ("kernel", $"{VectorKind.Widest.Bits}-bit vectors, {Wording.Count(Environment.ProcessorCount, "thread")}");
        yield return ("TorchSharp", $"{typeof(torch).Assembly.GetName().Version?.ToString(3)}");
        yield return ("training needs", Platforms.Supported);
        yield return ("without it", Platforms.WithoutTorch);
        TorchRuntime.Load();
        yield return ("libtorch", torch.__version__);
        yield return ("native library", TorchRuntime.PatchedCopy is { } copy
            ? $"libstdc++ lacks GLIBCXX_3.4.32, which is never called; loaded a copy that does not require it: {copy}"
            : "loaded as shipped");
        yield return ("devices", torch.cuda.is_available() ? $"cpu, {torch.cuda.device_count()} cuda" : "cpu");
    }
}
