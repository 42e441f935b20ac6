using System.IO.Compression;
using System.Text;
using Naed.Basics;

namespace Naed.Export;

/// <summary>C for a device as a zip file, laid out by Arduino's library specification, revision 2.2.</summary>
internal static class ArduinoLibrary
{
    public const string DefaultName = "naed_model";

    private const int LongestName = 55;

    // A library's folder is searched first, so its header would hide one of these.
    private static readonly string[] Taken =
        ["arduino", "ctype", "math", "stddef", "stdint", "stdio", "stdlib", "string", "time"];

    public static void Write(IDeviceCode code, DeviceNames names, string path)
    {
        string name = names.Prefix;
        if (name.Length > LongestName || Taken.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{Wording.Quote(name)} cannot name an Arduino library: it is a system header's name, or over {LongestName} " +
                "characters. Choose another.");
        }

        (string Path, string Text)[] files =
        [
            ("library.properties", Properties(name)),
            ($"src/{name}.h", code.Header()),
            ($"src/{name}.c", code.Source()),
            ($"examples/{name}_serial/{name}_serial.ino", code.Sketch()),
        ];
        AtomicFile.Write(path, stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            foreach (var file in files)
            {
                using var entry = zip.CreateEntry($"{name}/{file.Path}").Open();
                entry.Write(Encoding.UTF8.GetBytes(file.Text));
            }
        });
    }

    private static string Properties(string name) => $"""
        name={name}
        version=1.0.0
        author=Exported from Naed
        maintainer=Exported from Naed
        sentence=A trained model for sensor data.
        paragraph=It takes one sample at a time, in single precision, and allocates nothing. Its header says how to call it.
        category=Data Processing
        url=
        architectures=*
        includes={name}.h

        """.ReplaceLineEndings("\n");
}
