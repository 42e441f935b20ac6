using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>The usual names of columns, whatever their case, punctuation or unit.</summary>
internal static partial class ColumnNames
{
    public static readonly string[] Label =
        ["label", "labels", "class", "classlabel", "classname", "classid", "classval", "classvals", "target", "category"];

    public static readonly string[] Series =
    [
        "series",
        "seriesid",
        "id",
        "case",
        "caseid",
        "instance",
        "instances",
        "instanceid",
        "uniqueid",
        "itemid",
        "sampleid",
        "trial",
        "trialid",
        "recording",
        "recordingid",
        "sequence",
        "sequenceid",
    ];

    public static readonly string[] Time =
        ["time", "times", "timems", "timesec", "timestamp", "datetime", "date", "timepoint", "timepoints", "seconds", "elapsed"];

    /// <summary>Taken for the time only where no column has a plainer name: t may also be a temperature.</summary>
    public static readonly string[] TimeIfAlone = ["t", "ds"];

    /// <summary>Sample counters: the time if there is no other, and otherwise not data.</summary>
    public static readonly string[] Counter = ["step", "timestep", "frame", "readingid"];

    public static readonly string[] Channel = ["channel", "dimension", "dim", "dimid", "variable", "kind"];

    /// <summary>Names the channel of each row only beside numbered samples.</summary>
    public static readonly string[] WideChannel = [.. Channel, "channels", "feature", "feat", "axis", "sensor", "signal"];

    public static readonly string[] Remark = ["comment", "comments", "note", "notes", "remark", "remarks"];

    public static bool Is(string name, string[] usual) => usual.Contains(Plain(name));

    /// <summary>Whether the name gives its column a part other than holding values.</summary>
    public static bool HasRole(string name) => Plain(name) is var plain
        && (Label.Contains(plain) || Series.Contains(plain) || Time.Contains(plain) || Counter.Contains(plain));

    /// <summary>Whether pandas, R or a spreadsheet would put this over row numbers.</summary>
    public static bool IsIndex(string name) => Index().IsMatch(name);

    /// <summary>Whether pandas, R or MATLAB would make this up for a column that had no name.</summary>
    public static bool IsMadeUp(string name) => MadeUp().IsMatch(name);

    public static bool IsPerson(string name) => Person().IsMatch(Plain(name));

    /// <summary>Such as gesture_id, run or file: less sure than the usual names, so the content must agree.</summary>
    public static bool MayNameSeries(string name) => Identifier().IsMatch(name.Trim());

    /// <summary>Such as time_ms, UTC time or millis: a clock if its content agrees.</summary>
    public static bool MayBeClock(string name) => SplitNumbered(name) is null && Clock().IsMatch(Plain(name));

    /// <summary>Such as packet_no or header.seq: a count of the rows if its content agrees.</summary>
    public static bool MayCountRows(string name) => RowCount().IsMatch(Plain(name[(name.LastIndexOfAny(['.', '/']) + 1)..]));

    /// <summary>Whether most names are those of sensors, such as accX, ch3 or Fp1, and so not of moments.</summary>
    public static bool AreSensors(IReadOnlyList<string> names) =>
        2 * names.Count(name => Sensor().IsMatch(Plain(name))) > names.Count && !IsOneRunOfElectrodeLetter(names);

    /// <summary>Whether most names are one stem with a number, such as t0, t1, t2.</summary>
    public static bool AreNumberedSamples(IReadOnlyList<string> names) => names.Count > 1 && !AreSensors(names)
        && 2 * names.Select(SplitNumbered).Where(part => part is not null).CountBy(part => part!.Value.Stem)
            .Select(stem => stem.Value).DefaultIfEmpty().Max() > names.Count;

    /// <summary>Splits t12 into t and 12.</summary>
    public static (string Stem, double Number)? SplitNumbered(string name)
    {
        var number = LastNumber().Match(name);
        return number.Success
            ? (name.Remove(number.Index, number.Length).ToLowerInvariant(),
                double.Parse(number.Value.Replace(',', '.'), CultureInfo.InvariantCulture))
            : null;
    }

    /// <summary>ax for ax_12; the name itself if nothing else is left.</summary>
    public static string WithoutNumber(string name) =>
        LastNumber().Replace(name, "", 1).Trim('_', '-', '.', ' ', '[', ']', '(', ')') is { Length: > 0 } stem ? stem : name;

    // f1, f2, f3 and t3, t4, t5 are features and moments, though each is an electrode's name too.
    private static bool IsOneRunOfElectrodeLetter(IReadOnlyList<string> names) =>
        names.Select(name => SplitNumbered(name)?.Stem).Where(stem => stem is not null).Distinct().ToArray() is [{ Length: 1 }]
        && names.Count(name => SplitNumbered(name) is not null) > 1;

    private static string Plain(string name) => Decoration().Replace(name, "").ToLowerInvariant();

    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]|[\W_]")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^(unnamed: ?0(\.[0-9]+)?|\.\.\.1|#|index|idx|level_0|row|rownames|row\.names|no\.?|nr\.?)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Index();

    [GeneratedRegex(@"^(V|X|Var|[Cc]olumn[ _]?)?[0-9]+\z")]
    private static partial Regex MadeUp();

    [GeneratedRegex(@"[0-9]+([.,][0-9]+)?", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();

    [GeneratedRegex(@"^(subject|subj|user|person|participant|patient|volunteer|speaker|group)(id|no|nr|number|name)?\z")]
    private static partial Regex Person();

    [GeneratedRegex(
        @"[\W_](?i:id)\z|[a-z](Id|ID)\z|^(?i:(run|rep|repetition|take|segment|session|experiment|window|sample|record|file)" +
        @"[\W_]?(id|no|nr|number|name)?)\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(
        @"time|stamp|elapsed|clock|^(date|utc|epoch|millis|micros|nanos|ms|secs?|second|xvalue|xaxis|t[mnu]?s|tsec)\z"
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^(sample|packet|row|line|seq|count|counter|tick|index|idx|n|i)(s|no|nr|num|number|index|idx|count|counter)?\z"
    )]
    private static partial Regex RowCount();

    [GeneratedRegex(
        """
            ^((ch|chan|channel|sensor|adc|ai|emg|eeg|ecg|eog|lead|axis|electrode)[0-9]*
              | [agm]?[xyz] | [xyz](acc|gyr|mag|axis).* | (acc|gyr|mag|rot|grav|useracc|temp|pressure|humid|volt|current).*[a-z]
              | acc | roll | pitch | yaw | (fp|af|f|fc|ft|cp|tp|p|po|o)(z|[0-9]{1,2}) | cz | [ct][3-8])\z
            """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Sensor();
}
