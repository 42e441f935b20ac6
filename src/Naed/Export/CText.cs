using System.Text;
using System.Text.RegularExpressions;
using Naed.Data;

namespace Naed.Export;

/// <summary>Numbers, lists and names as C spells them. Without a device it is for one file that takes doubles.</summary>
internal static partial class CText
{
    // Templates say "real" and "naed_", and call the maths functions for doubles.
    public static string Renamed(string line, DeviceNames? device) => Word().Replace(line, word => (word.Value, device) switch
    {
        ("real", _) => device is null ? "double" : "float",
        (_, null) or (['"' or '\'', ..], _) => word.Value,
        ("naed_", _) => $"{device.Prefix}_",
        ("NAED_", _) => $"{device.Prefix.ToUpperInvariant()}_",
        _ => $"{word.Value}f",
    });

    public static string Define(string name, string value) => $"#define NAED_{name.ToUpperInvariant()} {value}";

    public static string Single(float value) => ProgramTemplate.Number(value) + "f";

    // Octal escapes end after three digits, and an escaped question mark cannot start a trigraph.
    public static string Text(string text) => $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(b =>
        (char)b is < ' ' or > '~' or '"' or '\\' or '?' ? $"\\{Convert.ToString(b, 8).PadLeft(3, '0')}" : $"{(char)b}"))}\"";

    public static string Real(double value, DeviceNames? device) =>
        device is null ? ProgramTemplate.Number(value)
        : float.IsFinite((float)value) ? Single((float)value)
        : throw BeyondSingle(value);

    public static string Divisor(double value, DeviceNames? device) =>
        device is null || float.IsNormal((float)value) ? Real(value, device) : throw BeyondSingle(value);

    private static InputException BeyondSingle(double value) =>
        new($"The model scales its data by {Csv.Number(value)}, which single precision cannot hold. " +
            "Train on values and times in a handier unit, or use the plain export to C.");

    public static string List(IEnumerable<string> items) => $"{{{string.Join(", ", items)}}}";

    public static string Matrix(IEnumerable<float> values, int columns) =>
        List(values.Chunk(columns).Select(row => List(row.Select(Single))));

    [GeneratedRegex("""
        "(\\.|[^"\\])*"|'(\\.|[^'\\])'|\breal\b|\bnaed_|(?<=\b|-D)NAED_|\b(asinh|ceil|exp|fmax|fmin|log|sqrt)(?=\()
        """)]
    private static partial Regex Word();
}
