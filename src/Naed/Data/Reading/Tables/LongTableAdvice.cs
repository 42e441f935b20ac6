namespace Naed.Data;

/// <summary>Says what was assumed of a table with a sample in each row, and offers only options that would fit it.</summary>
internal static class LongTableAdvice
{
    public static void Give(Table table, Columns columns, Series[] recordings, ReadContext context)
    {
        var options = context.Options;
        if (options.Format == DataFormat.Columns)
            return;
        bool expected = context.ExpectsRecording || options.Format is not null || context.LabelsElsewhere
            || options.WantedTargets.Count > 0;
        var cut = Array.FindAll(recordings, recording => recording.Facts.Spans is not null);
        int pieces = cut.Sum(recording => recording.Facts.Spans!.Count);
        if (cut.Length > 0 && !options.ForPrediction && !options.EachSample)
        {
            if (cut.Sum(recording => (long)recording.Length) < 1.5 * pieces)
            {
                throw columns.Place.Error(
                    "its label changes at nearly every row, so the rows are no samples of one recording. Give " +
                    "ReadOptions.SeriesColumn " +
                    "if several series take turns, or ReadOptions.Format = DataFormat.WideCsv if each row is a series.");
            }

            if (options.Window is null)
            {
                context.Warn(
                    "label changes",
                    columns.Place,
                    $"is cut where the label changes, into {pieces} series. Give ReadOptions.Window for pieces of equal length.");
            }
        }
        else if (columns.Series.Count == 0 && columns.Group is null && recordings.Length == 1 && !expected)
        {
            context.Warn(
                "no series",
                columns.Place,
                $"has no series column, so all rows form one series. {HowToCut(table, columns)}");
        }

        if (columns.Time is null && !expected && (options.Rate ?? options.Remembered?.Rate) is null)
        {
            string clock = string.Concat(columns.Free.Where(c => TimeColumns.RisesEvenly(table, c)).Take(1)
                .Select(c =>
                    $"If column {columns.Describe(c)} is the time, give ReadOptions.TimeColumn = {columns.AsOption(c)}. "));
            context.Warn("no time", columns.Place, $"has no time column, so the rows are taken in order. " +
                (clock.Length > 0
                    ? clock.TrimEnd()
                    : "Give ReadOptions.Rate, or ReadOptions.TimeColumn if a column holds times."));
        }

        if (columns.Label is null && context.GuessesLabels && !options.ForPrediction && !options.EachSample)
        {
            context.Warn(
                "no label",
                columns.Place,
                "has no label column. Give ReadOptions.LabelColumn or ReadOptions.LabelFile, or confirm with " +
                "ReadOptions.NoLabels.");
        }
    }

    private static string HowToCut(Table table, Columns columns)
    {
        string[] names = [.. columns.Free.Select(c => table.Names[c])];
        bool namedLikeSeries = columns.Label is null && names.Length > 1 && !ColumnNames.AreSensors(names)
            && names.DistinctBy(ColumnReader.LabelOf).Count() < names.Length && names.All(name => name.Length > 2);
        return namedLikeSeries
            ? "If each column is a series, give ReadOptions.Format = DataFormat.Columns."
            : "Give ReadOptions.Window to cut it, or ReadOptions.SeriesColumn if a column tells series apart.";
    }
}
