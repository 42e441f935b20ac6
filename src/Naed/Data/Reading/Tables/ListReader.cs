using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads a table with a series in each row, and each channel as a list in one cell, as pandas writes it.</summary>
internal static partial class ListReader
{
    public static bool IsList(string cell) => cell.Length > 2 && cell.AsSpan().ContainsAny(" [{(;") && Start().IsMatch(cell);

    public static bool Applies(Table table, Columns columns) =>
        columns.Free.Any(c => table.SampleOf(c).Any(IsList) && table.SampleOf(c).All(cell => IsList(cell) || cell is "" or "[]"));

    public static FileContent Read(Table table, Columns columns, ReadContext context)
    {
        int[] lists = [.. columns.Free.Where(c => table.SampleOf(c).Any(IsList))];
        if (columns.Label is null
            && context.GuessesLabels
            && table.Header is null
            && columns.Free.Except(lists).ToArray() is [int lone])
        {
            columns.Label = columns.Take(lone);
        }

        foreach (int c in columns.Free.Except(lists).ToArray())
            columns.Guess(c, Role.Ignored, "holds no lists and is left out", columns.As(Role.Label, c));

        var values = new ValueReader(context);
        int? time = columns.Time is { } column && table.SampleOf(column).All(IsList) ? column : null;
        List<(Series Series, int Line)> rows = [];
        foreach (var row in table.Rows())
        {
            List<double[]> channels = [.. lists.SelectMany(c => Channels(row.Text(c), values, row.Place))];
            ChannelCounts.CheckLengths(channels, row.Place, context);
            string? label = context.Options.NoLabels || columns.Label is not { } own ? null : row.LabelAt(own);
            double[]? times = time is { } t ? Channels(row.Text(t), values, row.Place)[0] : null;
            var series = ArrayReader.ReadSeries(channels, label, times, row.Place, context.Factory);
            rows.Add(
                (
                    series.With(series.Facts with { Name = row.NameAt(columns.Series), Group = row.GroupAt(columns.Group) }),
                    row.Line));
        }

        ChannelCounts.Check(rows, null, context);
        string[] names = [.. lists.Select(c => table.Names[c])];
        bool named =
            table.Header is not null && rows[0].Series.Channels == names.Length && names.Distinct().Count() == names.Length;
        return context.Finish(
            "lists",
            rows,
            named ? [.. names.Select(name => LabelText.Check(name, "column name", columns.Place))] : null);
    }

    /// <summary>One channel for a flat list. In a list of lists, the channels are along the shorter axis.</summary>
    private static double[][] Channels(string cell, ValueReader values, InputPlace place)
    {
        cell = NumPyScalar().Replace(cell, "$1");
        double[] Numbers(string list) =>
            values.ReadList(Separator().Replace(list.Trim().Trim(',').Trim(), ","), place.Line);
        double[][] lists = [.. Innermost().Matches(cell).Select(list => Numbers(list.Groups[1].Value))];
        if (lists.Length == 0)
            return [Numbers(cell)];
        int width = lists[0].Length;
        return lists.Length > width && lists.All(list => list.Length == width)
            ? [.. Enumerable.Range(0, width).Select(c => Array.ConvertAll(lists, list => list[c]))]
            : lists;
    }

    // A bracket and a number, or three numbers with a fraction among them and only spaces or semicolons between.
    [GeneratedRegex(
        @"^(array\()?[\[{][\[(\s]*(np\.\w+\()?([-+.]*[0-9]|nan|None|null).*[\]})]\z|^\((?=.*,.*,)[-+.0-9eE,\s]+\)\z" +
        @"|^(?=.*\..*\.)[-+.]*[0-9][-+.0-9eE]*([ ;]+[-+.]*[0-9][-+.0-9eE]*){2,}\z",
        RegexOptions.Singleline)]
    private static partial Regex Start();

    [GeneratedRegex(@"np\.\w+\(([^()]*)\)")]
    private static partial Regex NumPyScalar();

    [GeneratedRegex(@"[\[({]([^\[\](){}]*)[\])}]")]
    private static partial Regex Innermost();

    [GeneratedRegex(@"\s*[,;]\s*|\s+")]
    private static partial Regex Separator();
}
