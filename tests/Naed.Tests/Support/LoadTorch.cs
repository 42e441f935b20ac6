using System.Runtime.CompilerServices;

namespace Naed.Tests;

/// <summary>Some tests call torch before anything of Naed's.</summary>
internal static class LoadTorch
{
    [ModuleInitializer]
    internal static void BeforeAnyTest() => RuntimeHelpers.RunModuleConstructor(typeof(TorchRuntime).Module.ModuleHandle);
}
