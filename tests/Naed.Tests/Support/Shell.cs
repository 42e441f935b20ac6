using System.Diagnostics;
using System.Text;

namespace Naed.Tests;

/// <summary>Other programs.</summary>
internal static class Shell
{
    /// <summary>The words that start the tool as a process of its own.</summary>
    public static string[] Naed { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "Naed.Cli.dll")];

    /// <summary>The words that start a C compiler which lets nothing doubtful pass.</summary>
    public static string[] StrictC => [Need("cc", "gcc", "clang"), "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];

    /// <summary>The first of these programs on the PATH. Without one, the calling test skips, or fails in CI.</summary>
    public static string Need(params string[] names)
    {
        var candidates =
            from name in names
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            select Path.Combine(folder, name);
        string found = candidates.FirstOrDefault(File.Exists);
        Needs(found is not null, $"{names[0]} is not installed.");
        return found;
    }

    /// <summary>The first python3 on the PATH that has a module.</summary>
    public static string PythonWith(string module)
    {
        string found = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "python3"))
            .FirstOrDefault(python => File.Exists(python) && Run([python, "-c", $"import {module}"]).ExitCode == 0);
        Needs(found is not null, $"No python3 has {module}.");
        return found;
    }

    public static void Needs(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(present, reason);
    }

    public static Process Start(string[] words, string folder = null) => Process.Start(new ProcessStartInfo(words[0], words[1..])
    {
        WorkingDirectory = folder,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        StandardInputEncoding = new UTF8Encoding(false),
        StandardOutputEncoding = Encoding.UTF8,
    });

    public static Tool Run(string[] words, string input = "", string folder = null)
    {
        using var process = Start(words, folder);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Waits for something that another process does.</summary>
    public static void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(100))
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), "It never happened.");
    }
}
