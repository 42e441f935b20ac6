using System.CommandLine;
using System.Runtime.InteropServices;
using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;
using Naed.Storage;
using TorchSharp;

namespace Naed.Cli;

internal static class DoctorCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("doctor", "Show versions, how the native library loads, the vector width and the devices.");
        command.SetAction(_ =>
        {
            void Show(string name, string value) => terminal.Out.WriteLine($"{name,-16}{value}");
            Show("naed", $"{typeof(Classifier).Assembly.GetName().Version?.ToString(3)}, model format {ModelFile.Version}");
            Show(
                "runtime",
                $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, " +
                $"{RuntimeInformation.RuntimeIdentifier}");
            Show("kernel", $"{VectorKind.Widest.Bits}-bit vectors, {Wording.Count(Environment.ProcessorCount, "thread")}");
            Show("TorchSharp", $"{typeof(torch).Assembly.GetName().Version?.ToString(3)}");
            Show("training needs", Platforms.Supported);
            Show("without it", Platforms.WithoutTorch);
            TorchRuntime.Load();
            Show("libtorch", torch.__version__);
            Show("native library", TorchRuntime.PatchedCopy is { } copy
                ? $"libstdc++ lacks GLIBCXX_3.4.32, which is never called; loaded a copy that does not require it: {copy}"
                : "loaded as shipped");
            Show("devices", torch.cuda.is_available() ? $"cpu, {torch.cuda.device_count()} cuda" : "cpu");
        });
        return command;
    }
}
