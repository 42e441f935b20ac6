using System.Runtime.Versioning;
using System.Security.Cryptography;
using Naed.Basics;

namespace Naed.Modules;

/// <summary>Keeps native code in a folder that only the user can write, named by its content.</summary>
[SupportedOSPlatform("linux")]
internal static class PrivateCache
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>$XDG_CACHE_HOME/naed/native, or ~/.cache/naed/native.</summary>
    public static string DefaultFolder
    {
        get
        {
            string? root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME");
            if (!Path.IsPathRooted(root))
                root = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
            return Path.IsPathRooted(root)
                ? Path.Combine(root, "naed", "native")
                : throw new IOException("there is no home folder; set XDG_CACHE_HOME");
        }
    }

    /// <summary>The path of a file in <paramref name="folder"/> that holds exactly <paramref name="content"/>.</summary>
    public static string Store(string folder, byte[] content)
    {
        Directory.CreateDirectory(folder, OwnerOnly);

        // Only the owner may change the mode, so this also refuses a folder that belongs to someone else.
        File.SetUnixFileMode(folder, OwnerOnly);
        string path = Path.Combine(folder, Convert.ToHexStringLower(SHA256.HashData(content)) + ".so");
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
            AtomicFile.Write(path, stream => stream.Write(content));
        return path;
    }
}
