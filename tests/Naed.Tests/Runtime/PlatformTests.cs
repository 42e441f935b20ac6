using System.Runtime.InteropServices;

namespace Naed.Tests;

public class PlatformTests
{
    [Theory]
    [InlineData("LINUX", false, 6, false, "x64 alone")]
    [InlineData("LINUX", true, 6, false, "none")]
    [InlineData("OSX", false, 14, true, "macOS 15")]
    [InlineData("OSX", false, 15, false, "brew install libomp")]
    [InlineData("OSX", false, 26, true, "none")]
    public void A_platform_without_torch_is_told_why(string system, bool isX64, int version, bool hasLibomp, string said) =>
        Assert.Contains(said, Platforms.ObstacleOn(OSPlatform.Create(system), isX64, version, hasLibomp) ?? "none");

    [Fact]
    public void What_doctor_says_works_without_libtorch_does()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The tool is linked into place, which Windows does not allow every user.");
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["tool"]);
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            // The runtime follows a link to the tool or to TorchSharp back to their folder.
            string name = Path.GetFileName(file), copy = folder[$"tool/{name}"];
            if (name.StartsWith("Naed.", StringComparison.Ordinal) || name == "TorchSharp.dll")
                File.Copy(file, copy);
            else if (name.EndsWith(".dll", StringComparison.Ordinal))
                File.CreateSymbolicLink(copy, file);
        }

        Toy.Model("bank:6").Save(folder["m.json"]);
        Toy.Awkward().Write(folder["d.csv"]);
        Tool Run(string line) => Shell.Run(["dotnet", "tool/Naed.Cli.dll", .. line.Split(' ')], folder: folder.Root);
        string[] lines =
        [
            "predict m.json d.csv",
            "evaluate m.json d.csv",
            "export m.json --format c --out -",
            "inspect d.csv",
            "convert d.csv -",
            "generate oscillator --train-size 9 --test-size 9 --out g",
        ];
        Assert.All(lines, line => Assert.NotEmpty(Run(line).Output));
        var doctor = Run("doctor");
        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains(Platforms.WithoutTorch, doctor.Out);
    }
}
