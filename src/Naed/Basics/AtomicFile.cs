namespace Naed.Basics;

/// <summary>Writes a file whole or not at all.</summary>
internal static class AtomicFile
{
    /// <summary>Writes beside the target, then renames, so a failure leaves any earlier file as it was.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string target = CheckTarget(path);
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".naed-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written ({error.Message}). Choose another place.", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Creates a folder unless it exists, and returns its path as given.</summary>
    public static string CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the folder cannot be made ({error.Message}). Choose another place.", error);
        }
    }

    /// <summary>Refuses a path that cannot take a file, so that callers can find out before long work.</summary>
    /// <returns>The full path.</returns>
    public static string CheckTarget(string path)
    {
        if (string.IsNullOrWhiteSpace(Given.NotNull(path)))
            throw new InputException("The output path is empty. Name a file.");
        string target = Path.GetFullPath(path);
        if (Directory.Exists(target))
            throw new InputException($"{path}: is a folder. Name a file inside it.");
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new InputException($"{path}: its folder does not exist. Create the folder first.");
        return target;
    }
}
