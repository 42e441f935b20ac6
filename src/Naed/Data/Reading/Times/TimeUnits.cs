using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>The seconds in one unit of a file's times, where the file tells.</summary>
internal static partial class TimeUnits
{
    /// <summary>From a name such as "Time (ms)" or "seconds_elapsed", or a unit by itself.</summary>
    public static double? OfName(string name) => Unit().Match(name) switch
    {
        { Success: false } => null,
        var unit when unit.Groups["milli"].Success => 1e-3,
        var unit when unit.Groups["micro"].Success => 1e-6,
        var unit when unit.Groups["nano"].Success => 1e-9,
        var unit when unit.Groups["minute"].Success => 60,
        _ => 1,
    };

    /// <summary>From a time since 1970 that falls in this century.</summary>
    public static double? OfEpoch(double time) =>
        new double?[] { 1, 1e-3, 1e-6, 1e-9 }.FirstOrDefault(unit => time * unit is > 0.94e9 and < 4.1e9);

    [GeneratedRegex(
        """
            (^|[^a-zµμ]|time|stamp)
            ((?<milli>ms|msecs?|millis|milliseconds?) | (?<micro>[uµμ]s|usecs?|micros|microseconds?)
              | (?<nano>ns|nanos|nanoseconds?) | (?<minute>min|minutes?) | (?<!time|stamp)s | secs? | seconds?)
            ($|[^a-z])
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unit();
}
