using System.Runtime.InteropServices;

namespace Naed;

/// <summary>Reads a table with one series in each row: UCR text, or wide CSV.</summary>
internal static class WideReader
{
    public static SeriesSet Read(Table table, Columns columns, ReadContext context)
    {
        bool guessed = columns.Label is null && !context.Options.NoLabels;
        if (guessed)
            columns.Label = columns.Take(LabelColumnGuess.Choose(table, columns, context));
        int? label = context.Options.NoLabels ? null : columns.Label;
        if (label is not null)
            context.Note("label column", columns.Describe(label.Value));
        if (label is null && !context.Options.NoLabels && table.Names[0].Length == 0 && !SampleRow.Counts(table.SampleOf(0)))
        {
            context.Warn(
                "index",
                columns.Place,
                "the unnamed first column is left out. If it holds the labels, give --label-column 1.");
        }

        var free = columns.Free.ToHashSet();
        var values = DecimalMarkFinder.Find(table, c => c >= table.Names.Length || free.Contains(c), context);
        var (order, times) = ArrangeSamples(table, columns, values, context);
        var rows = new List<(Series Series, int Line)>();
        var samples = new List<double>();
        foreach (var row in table.Rows())
        {
            CheckLength(row, table, columns, context);
            samples.Clear();
            foreach (int c in order)
                samples.Add(values.Read(row[c], row.Line, c + 1));

            // Without a header, a later row may be longer than those sampled.
            for (int c = table.Names.Length; c < row.Width; c++)
                samples.Add(values.Read(row[c], row.Line, c + 1));
            string? name = columns.Series is { } id ? Label.Check(row.Text(id), "series name", row.Place.At(id + 1)) : null;
            string? text = label is { } column ? row.LabelAt(column) : null;
            rows.Add((context.Factory.FromValues(CollectionsMarshal.AsSpan(samples), times, text, name, row.Place), row.Line));
        }

        if (guessed && label is not null && table.Names[label.Value] is not ("y" or "Y"))
            LabelColumnGuess.Verify(rows, label.Value, context);
        if (rows.TrueForAll(row => row.Series.Length == 1))
        {
            context.Warn(
                "one sample",
                context.File,
                "every series has one sample. If the rows form one series, give --input-format long.");
        }

        return context.Finish(table.Header is null && label == 0 ? DataFormat.Ucr : DataFormat.WideCsv, rows);
    }

    /// <summary>Names that are all numbers or dates are the samples' times, unless they only count the columns.</summary>
    private static (int[] Order, double[] Times) ArrangeSamples(
        Table table,
        Columns columns,
        ValueReader values,
        ReadContext context)
    {
        int[] free = [.. columns.Free];
        if (table.Header is null)
            return ([.. free.SkipWhile(c => c < columns.Label && table.SampleOf(c).All(cell => cell.Length == 0))], []);
        if (free.Length == 0 || !free.All(c => SampleRow.IsNumeric(table.Names[c])))
            return (SampleColumns.Arrange(columns, DataFormat.WideCsv, context), []);

        var reader = new TimeReader(context, values, table.Names);
        var stamps = free.Select(c => (Column: c, Stamp: reader.Read(table.Names[c], columns.Place.At(c + 1)))).ToArray();

        // The grid checks the times, and leaves each column's number at the place of its time.
        var grid = new SampleGrid(context);
        foreach (var (column, stamp) in stamps)
            grid.Add(stamp, 0, [column], columns.Place.Line);
        if (stamps.DistinctBy(entry => entry.Stamp).Count() < stamps.Length)
        {
            throw columns.Place.Error(
                "two columns are named by the same time. Rename one, or leave it out with --ignore-column.");
        }

        var axis = grid.Build(1, null, null, columns.Place);
        int[] order = Array.ConvertAll(axis.Values.ToArray(), column => (int)column);
        return (order, SampleRow.Counts(order.Select(c => table.Names[c])) ? [] : axis.Times.ToArray());
    }

    private static void CheckLength(RowCursor row, Table table, Columns columns, ReadContext context)
    {
        int expected = table.Header is null ? table.Sample[0].Count : table.Names.Length;
        if (table.Header is null ? row.Count == expected : row.Count >= expected)
            return;
        string fault = $"has {Place.Count(row.Count, "cell")}, not {expected}";
        if (columns.Label > columns.Free.FirstOrDefault() && (table.Header is null || columns.Label >= row.Count))
            throw row.Place.Error($"{fault}, so its label is out of place. Pad a short series with empty cells or NaN.");
        context.Warn("ragged", row.Place, $"{fault}, and is read as a series of another length. Check that it is not cut off.");
    }
}
