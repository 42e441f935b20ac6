namespace Naed.Data;

/// <summary>Records what is assumed of a table of samples that lacks a series, time or label column.</summary>
internal static class RecordingGuess
{
    public static void Record(Table table, ColumnRoles roles, IReadOnlyList<Series> recordings, ReadContext context)
    {
        var (options, columns) = (context.Options, roles.Columns);
        bool expected = context.ExpectsRecording || options.Format is not null || context.LabelsElsewhere
            || options.WantedTargets.Count > 0;
        bool wantsLabels = !options.ForPrediction && !options.EachSample;
        void Assume(string aspect, string choice, string reason, IEnumerable<Rival?> rivals) => context.Decide(
            new(aspect, choice) { Place = columns.Place, Reason = reason, Rivals = [.. rivals.OfType<Rival>().Take(3)] });
        var names = columns.Spare.Where(c => columns.Series.Count == 0 && table[c].IsCode).Take(3);
        var cut = recordings.Where(recording => recording.Facts.Spans is not null && wantsLabels).ToList();
        int pieces = cut.Sum(recording => recording.Facts.Spans!.Count);
        if (cut.Sum(recording => (long)recording.Length) < 1.5 * pieces)
        {
            throw columns.Ask(
                "its label changes at nearly every row, so the rows are no samples of one recording.",
                "Give ReadOptions.SeriesColumn if several series take turns.",
                [.. names.Select(c => columns.As(Role.Series, c)), RowLayout.Wide]);
        }

        var asSeries = names.Where(c => table[c] is { HasRuns: true, Changes: > 0 }).Select(c => columns.As(Role.Series, c));
        if (pieces > 0 && options.Window is null)
        {
            Assume("series column", "none",
                $"is cut where the label changes, into {pieces} series. Give ReadOptions.Window for " +
                "pieces of equal length.", asSeries);
        }
        else if (pieces == 0 && columns is { Series: [], Group: null } && recordings.Count == 1 && !expected)
        {
            string[] all = [.. columns.Free.Select(c => table.Names[c])];
            bool alike = all.CountBy(ColumnReader.LabelOf).All(own => own.Value > 1) && !ColumnNames.AreSensors(all);
            Assume("series column", "none", "has no series column, so all rows form one series, which ReadOptions.Window cuts.",
                [.. asSeries, alike ? Advice.Format(DataFormat.Columns).If("each column is a series") : null]);
        }

        var clocks = columns.Spare.Where(c => columns.Free.Count() > 1 && table[c] is { Steps.Length: >= 8, RisesEvenly: true });
        if (columns.Time is null && (options.Rate ?? options.Remembered.Rate ?? table.Rate) is null && !expected)
        {
            Assume("time column", "none", "has no time column, so the rows are taken in order; ReadOptions.Rate or " +
                "ReadOptions.TimeColumn gives them times.", clocks.Select(c => columns.As(Role.Time, c)));
        }

        if (columns.Label is null && context.GuessesLabels && wantsLabels)
        {
            Assume("label column", "none", "has no label column. Give ReadOptions.LabelColumn or ReadOptions.LabelFile, or " +
                "confirm with ReadOptions.NoLabels.", roles.LabelRivals());
        }
    }
}
