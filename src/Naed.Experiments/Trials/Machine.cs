using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Experiments;

/// <summary>The versions and the hardware that a trial ran on.</summary>
internal sealed record Machine(
    string Naed, string TorchSharp, string Runtime, string System, string Processor, int Cores, int VectorBits, int Threads)
{
    public static Machine This { get; } = new(
        VersionOf(typeof(Classifier)),
        VersionOf(typeof(TorchSharp.torch)),
        RuntimeInformation.FrameworkDescription,
        RuntimeInformation.OSDescription,
        ProcessorName(),
        Environment.ProcessorCount,
        VectorKind.Widest.Bits,
        Environment.ProcessorCount);

    public string Describe() =>
        $"Naed {Naed} on {Processor} with {VectorBits}-bit vectors, {Wording.Count(Threads, "thread")} for each trial";

    private static string VersionOf(Type type) => type.Assembly.GetName().Version?.ToString(3) ?? "";

    // The brand string is in CPUID leaves 0x80000002 to 0x80000004.
    private static string ProcessorName()
    {
        if (!X86Base.IsSupported)
            return RuntimeInformation.ProcessArchitecture.ToString();
        int[] words =
        [
            .. Enumerable
                .Range(int.MinValue + 2, 3)
                .Select(leaf => X86Base.CpuId(leaf, 0))
                .SelectMany(r => new[] { r.Eax, r.Ebx, r.Ecx, r.Edx }),
        ];
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ');
    }
}
