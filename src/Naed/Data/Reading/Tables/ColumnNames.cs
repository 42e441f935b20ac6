using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed;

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

    public static bool Is(string name, string[] usual) => usual.Contains(Plain(name));

    /// <summary>Whether the name gives its column a part other than holding values.</summary>
    public static bool HasRole(string name) => Plain(name) is var plain
        && (Label.Contains(plain) || Series.Contains(plain) || Time.Contains(plain) || Counter.Contains(plain));

    /// <summary>Whether pandas, R or a spreadsheet would put this over row numbers.</summary>
    public static bool IsIndex(string name) => Index().IsMatch(name);

    /// <summary>Whether pandas, R or MATLAB would make this up for a column that had no name.</summary>
    public static bool IsMadeUp(string name) => MadeUp().IsMatch(name);

    /// <summary>Splits t12 into t and 12.</summary>
    public static (string Stem, double Number)? SplitNumbered(string name)
    {
        var number = LastNumber().Match(name);
        return number.Success
            ? (name.Remove(number.Index, number.Length).ToLowerInvariant(),
                double.Parse(number.Value.Replace(',', '.'), CultureInfo.InvariantCulture))
            : null;
    }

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
}
