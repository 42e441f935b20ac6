using System.Diagnostics;
using System.Runtime.Versioning;

namespace Naed.Tests;

[SupportedOSPlatform("linux")]
public sealed class LoaderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public LoaderTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The loader's remedy concerns Linux only.");

    private static byte[] Bridge => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "libLibTorchSharp.so"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_patch_sets_one_flag() =>
        Assert.Equal(
            (0, 2),
            Assert.Single(Bridge.Zip(ElfVersionPatch.Weaken(Bridge, "GLIBCXX_3.4.32")), pair => pair.First != pair.Second));

    [Theory]
    [InlineData("GLIBCXX_3.4.29", "calls a symbol")]
    [InlineData("GLIBCXX_3.4.3", "does not ask")]
    public void The_patch_refuses_a_version_that_is_used_or_absent(string version, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => ElfVersionPatch.Weaken(Bridge, version)).Message);

    [Fact]
    public void The_patch_refuses_a_truncated_library() =>
        Assert.Throws<InvalidDataException>(() => ElfVersionPatch.Weaken(Bridge[..5000], "GLIBCXX_3.4.32"));

    [Fact]
    public void The_cache_is_private_and_mends_a_changed_file()
    {
        Directory.CreateDirectory(folder["cache"]).UnixFileMode = (UnixFileMode)0b111_111_111;
        string path = PrivateCache.Store(folder["cache"], [1, 2, 3]);
        Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(folder["cache"]));
        File.WriteAllBytes(path, [9]);
        Assert.Equal([1, 2, 3], File.ReadAllBytes(PrivateCache.Store(folder["cache"], [1, 2, 3])));
    }

    [Fact]
    public void Doctor_loads_torch_in_a_new_process_with_an_empty_cache()
    {
        var (exitCode, text) = Doctor(AppContext.BaseDirectory);
        Assert.Equal(0, exitCode);
        Assert.Contains(TorchRuntime.PatchedCopy is null ? "loaded as shipped" : folder["cache"], text);
        Assert.Matches("devices +cpu", text);
    }

    [Theory]
    [InlineData("libtorch.so", "TorchSharp-cpu")]
    [InlineData("libc10.so", "libc10.so: cannot open shared object file")]
    public void Doctor_gives_the_real_reason_when_a_library_is_missing(string missing, string reason)
    {
        // Links will not do for what is found relative to its own real path.
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => Path.GetFileName(file) != missing))
        {
            if (new FileInfo(file).Length > 5_000_000)
                File.CreateSymbolicLink(folder[Path.GetFileName(file)], file);
            else
                File.Copy(file, folder[Path.GetFileName(file)]);
        }

        var (exitCode, text) = Doctor(folder.Root);
        Assert.Equal(1, exitCode);
        Assert.Contains(reason, text);
    }

    private (int ExitCode, string Text) Doctor(string programFolder)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(programFolder, "Naed.Cli.dll"), "doctor"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_CACHE_HOME"] = folder["cache"] },
        };
        TorchRuntime.Load();
        using var process = Process.Start(start);
        string text = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, text);
    }
}
