using Naed.Basics;

namespace Naed.Data;

/// <summary>Looks over a file's labels for signs of a slip.</summary>
internal static class LabelChecks
{
    private static readonly string[] Summaries = ["total", "totals", "sum", "mean", "average", "grand total"];

    public static void Run(List<(Series Series, int Line)> rows, ReadContext context)
    {
        if (context.Options.EachSample || context.Options.WantedTargets.Count > 0)
            return;
        int unlabelled = rows.FindIndex(row => row.Series.Facts.Target is null);
        if (unlabelled >= 0 && rows.Exists(row => row.Series.Label is not null))
        {
            throw context.Line(rows[unlabelled].Line).Error(
                "this series has no label, but others have. Label it, remove it, or read no labels with ReadOptions.NoLabels.");
        }

        if (unlabelled >= 0)
            return;
        var seen = new Dictionary<string, string>();
        foreach (var (series, line) in rows.Where(row => row.Series.Label is not null).DistinctBy(row => row.Series.Label))
        {
            string label = series.Label!, quoted = Wording.Quote(label), key = LabelText.Key(label);
            var place = context.Line(line);
            if (!seen.TryAdd(key, label) && LabelText.IsNumber(label) && !LabelText.IsWholeNumber(label))
            {
                context.Warn(
                    "same", place, $"the labels {Wording.Quote(seen[key])} and {quoted} are the same number, so one class.");
            }

            if (label is "NaN" or "nan" or "NA" or "N/A" or "#N/A" or "NULL")
            {
                context.Warn(
                    "missing label",
                    place,
                    $"the label {quoted} is read as a class. If it means unknown, remove the series.");
            }

            if (line == rows[^1].Line && Summaries.Contains(label, StringComparer.OrdinalIgnoreCase))
            {
                context.Warn(
                    "summary",
                    place,
                    $"the last row is read as a series of class {quoted}. If it is a summary, remove it.");
            }
        }
    }
}
