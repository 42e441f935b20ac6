namespace Naed;

/// <summary>Settles what a data file leaves open. Whatever is not set is worked out from the file.</summary>
/// <remarks>A column is given by its name in any letter case, by its number from 1, or as "last".</remarks>
public sealed record ReadOptions
{
    /// <summary>The layout of the file (--input-format).</summary>
    public DataFormat? Format { get; init; }

    /// <summary>
    /// Reads no labels: a table without a header holds only values, and declared labels are left out (--no-labels).
    /// </summary>
    public bool NoLabels { get; init; }

    /// <summary>The column of labels (--label-column).</summary>
    public string? LabelColumn { get; init; }

    /// <summary>The column that identifies the series (--series-column).</summary>
    public string? SeriesColumn { get; init; }

    /// <summary>The column of times in a long table (--time-column).</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Columns that are not data (--ignore-column).</summary>
    public IReadOnlyList<string> IgnoreColumns { get; init; } = [];

    /// <summary>The line of a table that names its columns, from 1, or 0 if there is none (--header-line).</summary>
    public int? HeaderLine { get; init; }

    /// <summary>What separates cells; a space stands for any run of spaces (--separator).</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark of a table: a point or a comma (--decimal).</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether 01/02/2024 is in February (--date-order).</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The encoding of a file without a byte-order mark, such as "windows-1251" (--encoding).</summary>
    public string? Encoding { get; init; }

    internal static IReadOnlyDictionary<string, char> DecimalMarks { get; } =
        new Dictionary<string, char> { ["point"] = '.', ["comma"] = ',' };

    internal static IReadOnlyDictionary<string, bool> DateOrders { get; } =
        new Dictionary<string, bool> { ["dmy"] = true, ["mdy"] = false };
}
