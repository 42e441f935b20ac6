using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Runtime.Versioning;
using Naed.Modules;
using TorchSharp;

namespace Naed;

/// <summary>Makes TorchSharp load on Linux systems whose libstdc++ predates GCC 13. See environment.md.</summary>
public static class TorchRuntime
{
    private const string Bridge = "LibTorchSharp";
    private const string MarkerVersion = "GLIBCXX_3.4.32";
    private static readonly Lock Gate = new();
    private static nint bridgeHandle;
    private static string? failure;
    private static volatile bool loaded;

    /// <summary>The patched copy of the native bridge, if one had to be used.</summary>
    internal static string? PatchedCopy { get; private set; }

    /// <summary>
    /// Loads TorchSharp now. Naed does this by itself; call it first only in a program that uses <c>torch</c> before
    /// anything of Naed's.
    /// </summary>
    /// <exception cref="DllNotFoundException">It cannot be loaded; the message is the system loader's.</exception>
    public static void Load()
    {
        if (loaded)
            return;

        // TorchSharp's own message blames a missing package for every failure, so ask the loader first.
        if (OperatingSystem.IsLinux() && !NativeLibrary.TryLoad(Bridge, typeof(torch).Assembly, null, out _)
            && Resolve(typeof(torch).Assembly, Bridge) == 0)
        {
            throw new DllNotFoundException($"TorchSharp cannot be loaded: {Platforms.Obstacle ?? failure}");
        }

        try
        {
            torch.InitializeDeviceType(DeviceType.CPU);
        }
        catch (Exception error) when (Platforms.Obstacle is { } obstacle)
        {
            throw new DllNotFoundException($"TorchSharp cannot be loaded: {obstacle}", error);
        }

        loaded = true;
    }

    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "A failed type initialiser is final, so this must precede any torch call.")]
    internal static void Install()
    {
        if (AssemblyLoadContext.GetLoadContext(typeof(torch).Assembly) is { } context)
            context.ResolvingUnmanagedDll += Resolve;
    }

    // Runs only after the normal load has failed.
    private static nint Resolve(Assembly assembly, string name)
    {
        if (name != Bridge || !OperatingSystem.IsLinux())
            return 0;
        lock (Gate)
        {
            if (bridgeHandle != 0 || failure is not null)
                return bridgeHandle;
            try
            {
                bridgeHandle = LoadBridge(assembly);
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
            {
                failure = error.Message.Trim();
            }

            return bridgeHandle;
        }
    }

    [SupportedOSPlatform("linux")]
    private static nint LoadBridge(Assembly torchSharp)
    {
        string bridge = Find(torchSharp, $"lib{Bridge}.so");

        // The copy lies elsewhere and cannot find libtorch by itself.
        NativeLibrary.Load(Find(torchSharp, "libtorch.so"));
        try
        {
            return NativeLibrary.Load(bridge);
        }
        catch (DllNotFoundException refusal)
            when (refusal.Message.Contains($"{MarkerVersion}' not found", StringComparison.Ordinal))
        {
            try
            {
                string copy = PrivateCache.Store(
                    PrivateCache.DefaultFolder,
                    ElfVersionPatch.Weaken(File.ReadAllBytes(bridge), MarkerVersion));
                nint handle = NativeLibrary.Load(copy);
                PatchedCopy = copy;
                return handle;
            }
            catch (Exception error)
                when (error is InvalidDataException or IOException or UnauthorizedAccessException or InputException)
            {
                throw new DllNotFoundException(
                    $"{bridge} needs {MarkerVersion}, and no copy without that need could be made: {error.Message.TrimEnd('.')}. "
                        + "Point XDG_CACHE_HOME at a folder that you can write, or install the libstdc++ of GCC 13 or later.");
            }
        }
    }

    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "Without a location, the program's folder is used.")]
    private static string Find(Assembly torchSharp, string file)
    {
        string beside = Path.GetDirectoryName(torchSharp.Location) ?? AppContext.BaseDirectory;
        string native = Path.Combine("runtimes", $"linux-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant(), "native");
        string[] probed = (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string[] folders = [.. probed, beside, Path.Combine(beside, native)];
        return folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists)
            ?? throw new DllNotFoundException(
                $"{file} is not in {beside}. Reference the TorchSharp-cpu package from the executable.");
    }
}
