using System.CommandLine;

namespace Naed.Cli;

/// <summary>Writes data for generate and convert, and says what other programs will make of it.</summary>
internal sealed class DataOutput(Terminal terminal)
{
    private bool warned;

    public Option<bool> NoTimes { get; } =
        Flags.Switch("--no-times", "Leave the times out, so that aeon and sktime read a .ts file.");

    public SeriesSet AsAsked(ParseResult parsed, SeriesSet set)
    {
        if (!parsed.GetValue(NoTimes) || HasCountingTimes(set))
            return set;
        double usual = set.Summary.TypicalInterval ?? 1;
        bool IsEven(Series series) =>
            Enumerable
                .Range(1, series.Length - 1)
                .All(t => Math.Abs(series.Times[t] - series.Times[t - 1] - usual) < 0.01 * usual);
        WarnOnce(set.All(IsEven)
            ? $"The times are left out. To train as before, give --rate {1 / usual:g7}."
            : "The times are left out, and they were uneven, so the signals are distorted. A .csv file would hold them.");
        return set.WithoutTimes();
    }

    public void Write(SeriesSet set, string path)
    {
        set.Write(path);
        string[] stamped = [".ts", ".ts.gz"];
        if (stamped.Any(end => path.EndsWith(end, StringComparison.OrdinalIgnoreCase)) && !HasCountingTimes(set))
        {
            WarnOnce(
                $"{path}: has time stamps, which aeon misreads without a word, and sktime refuses if they have fractions. " +
                "For those programs, add --no-times.");
        }
    }

    private static bool HasCountingTimes(SeriesSet set) =>
        set.All(series => Enumerable.Range(0, series.Length).All(t => series.Times[t] == t));

    private void WarnOnce(string message)
    {
        if (!warned)
            terminal.Warn(message);
        warned = true;
    }
}
