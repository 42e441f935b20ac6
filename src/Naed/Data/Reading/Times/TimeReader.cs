using Naed.Basics;

namespace Naed.Data;

/// <summary>Turns the time cells of one file into stamps of one kind.</summary>
/// <param name="context">The reading under way.</param>
/// <param name="values">Reads times that are numbers.</param>
/// <param name="allTimes">Every time cell of the file; gone through only if a date leaves the place of the day open.</param>
internal sealed class TimeReader(ReadContext context, ValueReader values, IEnumerable<string> allTimes)
{
    private bool? dayFirst = context.Options.DayFirst;
    private (StampKind Kind, string Text)? first;

    public Stamp Read(ReadOnlySpan<char> cell, InputPlace place) =>
        first?.Kind == StampKind.Number && NumberText.TryParsePlain(cell, values.DecimalMark, out double time)
            ? new(StampKind.Number, time)
            : ReadAnyKind(cell.ToString(), place);

    /// <summary>The time of a row: in one column, or as a date and a clock time in two.</summary>
    public static ReadOnlySpan<char> CellOf(RowCursor row, int time, int? clock) =>
        clock is { } second ? $"{row[time]} {row[second]}" : row[time] is [>= '0' and <= '9', ..] plain ? plain : row.Text(time);

    public Stamp Read(RowCursor row, int time, int? clock) =>
        row.Number(time) is var stored && !double.IsNaN(stored)
        && (first ??= (StampKind.Number, row.Text(time))).Kind == StampKind.Number
            ? new(StampKind.Number, stored)
            : Read(CellOf(row, time, clock), row.Place.At(time + 1));

    private Stamp ReadAnyKind(string cell, InputPlace place)
    {
        if (NumberText.IsMissing(cell))
            throw place.Error("the time is missing. Fill it in, or remove the sample.");
        var stamp = NumberText.IsNumber(cell)
            ? new Stamp(StampKind.Number, values.Read(cell, place.Line, place.Column))
            : DateText.Parse(cell, () => dayFirst ??= FindDayFirst(cell, place))
                ?? throw place.Error(
                    $"{Wording.Quote(cell)} is not a valid time. Write a number, or a date as 2024-02-01 13:45:00.");
        if (first is null)
        {
            first = (stamp.Kind, cell);
            context.Note("times", stamp.Kind == StampKind.Number ? "numbers" : "seconds from each series' first stamp");
        }

        if (stamp.Kind != first.Value.Kind)
        {
            throw place.Error(
                $"the time {Wording.Quote(cell)} cannot be compared with the first, {Wording.Quote(first.Value.Text)}. " +
                "Write all times as numbers or all as dates, and give a zone to all or none.");
        }

        return stamp;
    }

    private bool FindDayFirst(string cell, InputPlace place)
    {
        var dates = new HashSet<(int First, int Second)>();
        foreach (var date in allTimes.Select(DateText.DayAndMonth).OfType<(int First, int Second)>())
        {
            if (date.First > 12 || date.Second > 12)
                return date.First > 12;
            dates.Add(date);
        }

        // Within one day, both orders give the same seconds.
        if (dates.Count == 1 || dates.All(date => date.First == date.Second))
            return true;
        throw place.Error(
            $"{Wording.Quote(cell)} may have the day or the month first. Give ReadOptions.DayFirst = true or " +
            "ReadOptions.DayFirst = false.");
    }
}
