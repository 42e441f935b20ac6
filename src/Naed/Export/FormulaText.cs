using System.Globalization;
using Naed.Dynamics;
using Formulas = Naed.Dynamics.OutputFormulas<string, Naed.Export.FormulaText>;

namespace Naed.Export;

/// <summary>Arithmetic as text that is Python, and C but for the names of its functions and the suffix of its numbers.</summary>
internal readonly struct FormulaText : ILanes<string>
{
    /// <summary>The functions that the templates of wide blocks call.</summary>
    public static IEnumerable<(string Name, string[] Arguments, string Value)> OfOutputs =>
    [
        ("ramp", ["z", "level"], Formulas.Ramp("z", "level")),
        ("shape_scale", ["square"], Formulas.ShapeScale("square")),
        ("nearer", ["least", "keep", "now"], Formulas.Nearer("least", "keep", "now")),
        ("distance", ["square"], Formulas.Distance("square")),
    ];

    public static string Of(float value) =>
        value.ToString(Math.Abs(value) is > 0 and < 1e-4f ? "0.0e0" : "0.0######", CultureInfo.InvariantCulture);

    public static string Subtract(string a, string b) => b[0] == '-' ? $"({a} + {b[1..]})" : $"({a} - {b})";

    public static string MultiplyAdd(string a, string b, string c) => $"({a} * {b} + {c})";

    public static string Divide(string a, string b) => $"({a} / {b})";

    public static string Sqrt(string a) => $"sqrt({a})";

    public static string Min(string a, string b) => $"min({a}, {b})";

    public static string Max(string a, string b) => $"max({a}, {b})";
}
