namespace Naed.Data;

/// <summary>The formats' names on the command line.</summary>
internal static class FormatNames
{
    public static IReadOnlyDictionary<string, DataFormat> All { get; } = new Dictionary<string, DataFormat>
    {
        ["ucr"] = DataFormat.Ucr,
        ["ts"] = DataFormat.Ts,
        ["arff"] = DataFormat.Arff,
        ["wide"] = DataFormat.WideCsv,
        ["long"] = DataFormat.LongCsv,
        ["columns"] = DataFormat.Columns,
    };

    public static string Of(DataFormat format) => All.First(entry => entry.Value == format).Key;
}
