using System.Runtime.InteropServices;

namespace Naed.Modules;

/// <summary>Where TorchSharp 0.107 runs, from its packages and the load commands of their libraries.</summary>
internal static class Platforms
{
    public const string Supported =
        "Linux and Windows on x64, and macOS 15 or later on Arm with Homebrew's libomp; not Linux on Arm";

    public const string WithoutTorch =
        "predict, evaluate, export, inspect, convert, generate and download; the libraries load, predict and stream";

    /// <summary>Why this computer cannot load it, if its platform tells.</summary>
    public static string? Obstacle => ObstacleOn(
        OperatingSystem.IsLinux() ? OSPlatform.Linux : OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Windows,
        RuntimeInformation.ProcessArchitecture == System.Runtime.InteropServices.Architecture.X64,
        Environment.OSVersion.Version.Major,
        File.Exists("/opt/homebrew/opt/libomp/lib/libomp.dylib"));

    public static string? ObstacleOn(OSPlatform system, bool isX64, int version, bool hasLibomp) =>
        system == OSPlatform.Linux && !isX64 ? "it has binaries for Linux on x64 alone. Train there, and predict here."
        : system != OSPlatform.OSX ? null
        : isX64 ? "it has no binaries for macOS on Intel. Train elsewhere, and predict here."
        : version < 15 ? "it needs macOS 15 or later. Upgrade, or train elsewhere and predict here."
        : hasLibomp ? null
        : "it needs Homebrew's OpenMP library. Run: brew install libomp";
}
