using System.Text;

namespace Naed.Tests;

/// <summary>Reads text as a data file, and spells a set on one line.</summary>
internal static class Reads
{
    public static string Inputs { get; } = Path.Combine(AppContext.BaseDirectory, "Fixtures", "inputs");

    public static string FieldCase(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "field-cases", name);

    public static string Misread(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "misread", name);

    public static string Binary(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "binary", name);

    /// <summary>Series x channels x length, then the label of each series.</summary>
    public static string Shape(this SeriesSet set) =>
        $"{set.Count}x{set.ChannelNames.Count}x{set.Max(s => s.Length)} {string.Join(' ', set.Select(s => s.Label))}".TrimEnd();

    /// <summary>Reads as the tool does with these flags.</summary>
    public static SeriesSet With(string path, params string[] flags)
    {
        var reading = new Cli.ReadFlags(new(TextWriter.Null, TextWriter.Null, false, default));
        var command = new System.CommandLine.Command("read");
        reading.AddTo(command);
        var parsed = command.Parse(flags.Length == 1 ? flags[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) : flags);
        Assert.Empty(parsed.Errors);
        return reading.Read(parsed, path);
    }

    public static SeriesSet Text(string text, string flags)
    {
        using var folder = new TempFolder();
        return With(folder.Write("data", text), flags);
    }

    public static SeriesSet Text(string text, ReadOptions? options = null) => Bytes(Encoding.UTF8.GetBytes(text), options);

    public static SeriesSet Bytes(byte[] bytes, ReadOptions? options = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["data"], bytes);
        return SeriesSet.Read(folder["data"], options);
    }

    /// <summary>Runs <c>naed convert FILE -</c> with flags separated by spaces.</summary>
    public static Tool Convert(string text, string flags = "")
    {
        using var folder = new TempFolder();
        return Tool.Run(["convert", folder.Write("data", text), "-", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }

    /// <summary>Such as "a: 1 ? 3 / 4 5 6 @ 0 2 5 | b: 7": label, channels, and times unless they are 0, 1, 2, ...</summary>
    public static string Spell(this SeriesSet set) =>
        string.Join(
            " | ",
            set.Select(series =>
            {
                var channels = Enumerable
                    .Range(0, series.Channels)
                    .Select(c => Join(Enumerable.Range(0, series.Length).Select(t => series[t, c])));
                string times = Join(series.Times.ToArray()),
                    counting = string.Join(' ', Enumerable.Range(0, series.Length));
                return (series.Label is null ? "" : $"{series.Label}: ")
                    + string.Join(" / ", channels)
                    + (times == counting ? "" : $" @ {times}");
            }));

    private static string Join(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => double.IsNaN(value) ? "?" : FormattableString.Invariant($"{value:R}")));
}
