using Naed.Basics;

namespace Naed.Data;

/// <summary>The kinds of option that a file's format or layout leaves something to say.</summary>
[Flags]
internal enum Heeded
{
    None = 0,
    Text = 1,
    Delimiters = 2,
    Header = 4,
    Layout = 8,
    Axes = 16,
    Sheets = 32,
    Labels = 64,
    Variables = 128,
    SeriesNames = 256,
    Dates = 512,
    Columns = Labels | Variables | SeriesNames | Layout,
    Table = Columns | Header | Axes | Dates,
}

/// <summary>Refuses an option that cannot change how any file of the set is read.</summary>
internal static class IdleOptions
{
    public static void Refuse(ReadOptions options, List<FilePart> parts, InputPlace source)
    {
        var heeded = parts.Aggregate(
            options.LabelFile is null ? Heeded.None : Heeded.Text | Heeded.Dates, (all, part) => all | part.Content.Heeds);
        (string Name, bool Given, Heeded Kind)[] all =
        [
            (nameof(options.Encoding), options.Encoding is not null, Heeded.Text),
            (nameof(options.Separator), options.Separator is not null, Heeded.Delimiters),
            (nameof(options.DecimalMark), options.DecimalMark is not null, Heeded.Delimiters | Heeded.Header),
            (nameof(options.HeaderLine), options.HeaderLine is not null, Heeded.Header),
            (nameof(options.DayFirst), options.DayFirst is not null, Heeded.Dates),
            (nameof(options.Format), options.Format is not null, Heeded.Layout),
            (nameof(options.Axes), options.Axes is not null, Heeded.Axes),
            (nameof(options.Sheet), options.Sheet is not null, Heeded.Sheets),
            (nameof(options.LabelColumn), options.LabelColumn is not null, Heeded.Labels),
            (nameof(options.TimeColumn), options.TimeColumn is not null, Heeded.Variables),
            (nameof(options.GroupColumn), options.GroupColumn is not null, Heeded.Variables),
            (nameof(options.IgnoreColumns), options.IgnoreColumns.Count > 0, Heeded.Variables),
            (nameof(options.SeriesColumn), options.AllSeriesColumns.Count > 0, Heeded.SeriesNames),
        ];
        foreach (var (name, _, _) in all.Where(option => option.Given && (option.Kind & heeded) == 0))
        {
            throw source.Error(
                $"is read as {parts[0].Content.Decisions[0].Choice}, on which ReadOptions.{name} has no effect. Leave it out.");
        }
    }
}
