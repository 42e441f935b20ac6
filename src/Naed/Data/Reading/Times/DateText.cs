using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>
/// The usual spellings of dates and clock times. DateTime.Parse would guess the day's place and use the machine's zone.
/// </summary>
internal static partial class DateText
{
    private const int LongestDate = 64;
    private const int SecondsInDay = 86_400;

    public static bool IsDate(string text) => Match(text) is not null;

    /// <summary>The first two numbers of a date such as 01/02/2024, either of which could be the day.</summary>
    public static (int First, int Second)? DayAndMonth(string text) =>
        Match(text) is { } date && IsOpenOrder(date) ? (Number(date, "a"), Number(date, "b")) : null;

    /// <summary>Null if the text is no date, or one that the calendar lacks.</summary>
    public static Stamp? Parse(string text, Func<bool> dayFirst)
    {
        if (Match(text) is not { } date || SecondsOfClock(date) is not { } clock)
            return null;
        int nanoseconds = int.Parse(date.Groups["fraction"].Value.PadRight(9, '0').AsSpan(0, 9), CultureInfo.InvariantCulture);
        if (date.Groups["days"].Success)
            return new(StampKind.Duration, (double)Number(date, "days") * SecondsInDay + clock, nanoseconds);
        int offset = (date.Groups["sign"].Value == "-" ? -60 : 60) * (Number(date, "zoneHour") * 60 + Number(date, "zoneMinute"));
        if (!date.Groups["a"].Success)
            return new(StampKind.Clock, clock - offset, nanoseconds);
        if (clock > SecondsInDay || DayNumber(date, dayFirst) is not { } day)
            return null;
        var kind = date.Groups["zone"].Success ? StampKind.ZonedDate : StampKind.Date;
        return new(kind, (double)day * SecondsInDay + clock - offset, nanoseconds);
    }

    private static Match? Match(string text) =>
        text.Length is > 0 and <= LongestDate && Spelling().Match(text) is { Success: true } date ? date : null;

    // Dates with points put the day first wherever they are used.
    private static bool IsOpenOrder(Match date) =>
        date.Groups["a"].Length is 1 or 2 && char.IsAsciiDigit(date.Groups["b"].Value[0]) && date.Groups["mark"].Value != ".";

    private static int? DayNumber(Match date, Func<bool> dayFirst)
    {
        bool monthFirst = char.IsLetter(date.Groups["a"].Value[0]) || (IsOpenOrder(date) && !dayFirst());
        var (yearPart, monthPart, dayPart) =
            monthFirst ? ("c", "a", "b") : date.Groups["a"].Length == 4 ? ("a", "b", "c") : ("c", "b", "a");
        int year = Number(date, yearPart), month = Number(date, monthPart);
        int day = date.Groups[dayPart].Success ? Number(date, dayPart) : 1;
        if (date.Groups[yearPart].Length == 2)
            year += year < 69 ? 2000 : 1900;
        bool exists = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day).DayNumber : null;
    }

    private static int? SecondsOfClock(Match date)
    {
        int hour = Number(date, "hour"), minute = Number(date, "minute"), second = Number(date, "second");
        if (date.Groups["half"].Success)
        {
            if (hour > 12)
                return null;
            hour = hour % 12 + (date.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        return minute < 60 && second < 60 ? hour * 3600 + minute * 60 + second : null;
    }

    /// <summary>A part's digits, the number of a month's English name, or 0.</summary>
    private static int Number(Match date, string part)
    {
        string text = date.Groups[part].Value;
        if (text.Length == 0 || char.IsAsciiDigit(text[0]))
            return text.Length == 0 ? 0 : int.Parse(text, CultureInfo.InvariantCulture);
        string[] months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
        return 1 + Array.FindIndex(months, month => month.StartsWith(text, StringComparison.OrdinalIgnoreCase));
    }

    [GeneratedRegex(
        """
            ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
            (   (?<a>[0-9]{4}) (?<mark>[-/.]) (?<b>[0-9]{1,2}|[a-z]{3,9}) \k<mark> (?<c>[0-9]{1,2})
              | (?<a>[0-9]{4}) - (?<b>[0-9]{2}) \z
              | (?<a>[0-9]{1,2}) (?<mark>[/.]) \s? (?<b>[0-9]{1,2}) \k<mark> \s? (?<c>[0-9]{4}|[0-9]{2})
              | (?<a>[0-9]{1,2}) - (?<b>[0-9]{1,2}) - (?<c>[0-9]{4})
              | (?<a>[0-9]{1,2}) (st|nd|rd|th|\.)? [-/\s]? (?<b>[a-z]{3,9}) [.,]? [-/\s]? (?<c>[0-9]{4}|[0-9]{2})
              | (?<a>[a-z]{3,9}) \.? \s+ (?<b>[0-9]{1,2}) (st|nd|rd|th)? ,? \s+ (?<c>[0-9]{4})
              | (?<a>[0-9]{4}) (?<b>[0-9]{2}) (?<c>[0-9]{2}) (?=T)
              | (?<days>[0-9]{1,6}) \s days?)?
            (   (^|T|,?\s+)
                (   (?<hour>[0-9]{1,3}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]+))? )?
                  | ^ (?<minute>[0-9]{1,2}) : (?<second>[0-9]{2}) [.,] (?<fraction>[0-9]+)
                  | (?<=T) (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]+))?)
                (\s* (?<half>[ap]) \.? m \.?)?
                (\s* (?<zone> Z | UTC | GMT | (UTC|GMT)? (?<sign>[+-]) (?<zoneHour>[0-9]{1,2}) (:? (?<zoneMinute>[0-9]{2}))? ))?
            )?\z
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();
}
