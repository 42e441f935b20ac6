using Naed.Basics;

namespace Naed.Data;

/// <summary>One row of a stream. Its values are those of the feed until the next is read.</summary>
/// <param name="Series">The name of its recording.</param>
/// <param name="StartsAnew">Whether it is the first of a recording.</param>
/// <param name="Time">As a file's reader would give it.</param>
/// <param name="Values">The model's channels and then any outputs, with NaN for a gap.</param>
internal readonly record struct FedSample(string Series, bool StartsAnew, double Time, double[] Values);

/// <summary>Reads a table of samples for a model, and gives each row before it asks for the next.</summary>
/// <remarks>
/// It cannot look ahead as a file's reader does, so the model's channels and its training table settle the columns.
/// </remarks>
internal sealed class SampleFeed(Preprocessing model, IReadOnlyList<string> outputs, ReadOptions options, Action<string> warn)
{
    private const string Source = "standard input";

    private readonly ReadContext context = new(Source, options, new());
    private readonly double interval = model.Step / model.TimeScale;
    private readonly double? rate = options.Rate ?? options.Remembered.Rate;
    private readonly bool trainedWithTimes = options.Remembered.Layout?.Contains("time") != false;
    private readonly string[] wanted = [.. model.Channels.Where(name => name != NumericTargets.NoInput), .. outputs];
    private string[]? header;
    private char separator;
    private int told;

    /// <summary>Whether the input that begins so is a table, and no other format.</summary>
    public static bool Suits(ReadOnlySpan<byte> start) =>
        !start.ContainsAny(TextFile.BinaryBytes)
        && start.TrimStart(" \r\n"u8) is not [(byte)'@' or (byte)'%', ..]
        && start.IndexOf("\n@"u8) < 0;

    public IEnumerable<FedSample> Read(TextReader text)
    {
        double[] sample = new double[model.Channels.Count + outputs.Count];
        (int[] Channels, int? Time, int? Series)? columns = null;
        (ValueReader Values, TimeReader Times)? readers = null;
        (string Name, Stamp First, double Time, long Count) last = default;
        foreach (var (cells, place) in Rows(text))
        {
            var (channels, timeColumn, seriesColumn) = columns ??= Find(cells, place);
            var (values, times) = readers ??= Readers(cells);
            string Cell(int column) => column < cells.Length ? cells[column] : "";
            if (cells.Length <= Math.Max(channels.Max(), timeColumn ?? 0))
            {
                context.Warn("ragged", place, "has too few cells, and is left out, as are any more like it.");
                continue;
            }

            for (int c = 0; c < wanted.Length; c++)
                sample[^(wanted.Length - c)] = values.Read(Cell(channels[c]), place.Line, channels[c] + 1);
            string name = seriesColumn is { } named ? Cell(named) : "0";
            bool anew = name != last.Name;
            var stamp = timeColumn is { } own
                ? times.Read(Cell(own), place.At(own + 1))
                : new(StampKind.Number, (anew ? 0 : last.Count) / (rate ?? (trainedWithTimes ? 1 / interval : 1)));
            double time = stamp.ToTime(anew ? stamp : last.First);
            if (!anew && time <= last.Time)
            {
                // A coarse clock repeats its times, and a logger that restarts sets them back.
                anew = time < last.Time - (Intervals.PauseFactor * interval);
                context.Warn(
                    $"time {anew}",
                    place,
                    anew
                        ? "the time goes back, so a new recording starts."
                        : "the time does not advance, so the usual interval is taken.");
                time = anew ? stamp.ToTime(stamp) : last.Time + interval;
            }

            last = (name, anew ? stamp : last.First, time, anew ? 1 : last.Count + 1);
            foreach (var warning in model.KnownRange.Warnings(new([time], sample, model.Channels.Count, null), model.Channels))
                context.Warn(warning.Kind, place, warning.Message);
            Tell();
            yield return new(name, anew, time, sample);
        }

        Tell();
        if (last.Name is null)
            throw context.File.Error("holds no samples. Send a row for each, with or without a header.");
    }

    private void Tell()
    {
        while (told < context.Warnings.Count)
            warn(context.Warnings[told++].Text);
    }

    private (ValueReader, TimeReader) Readers(string[] first)
    {
        bool commas =
            first.Any(cell => cell.Contains(',') && NumberText.TryParse(cell, ',', out _))
            || (separator == ';' && !first.Any(cell => cell.Contains('.')));
        var values = new ValueReader(context, options.DecimalMark ?? (commas ? ',' : '.'));
        return (values, new(context, values, first));
    }

    // Text before the first row of numbers is a banner or the header, which may come again.
    private IEnumerable<(string[] Cells, InputPlace Place)> Rows(TextReader text)
    {
        bool started = false;
        for (int number = 1; text.ReadLine() is { } line; number += number < int.MaxValue ? 1 : 0)
        {
            line = line.Trim('\ufeff', ' ', '\r');
            if (line.Length == 0 || line is ['#', ..] or ['/', '/', ..] || number < options.HeaderLine)
                continue;
            if (!started)
                separator = options.Separator ?? "\t;|,".FirstOrDefault(line.TrimEnd(';').Contains, ' ');
            string[] cells = Cells(separator == ';' ? line : line.TrimEnd(';'));
            if (!started && (number == options.HeaderLine || !cells.Any(SampleRow.IsNumeric)))
            {
                header = header is not null && ChannelChoice.Find(header, wanted) is not null ? header : cells;
                continue;
            }

            started = true;
            if (header is null || !cells.SequenceEqual(header))
                yield return (cells, context.Line(number));
        }
    }

    private string[] Cells(string line)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int at = 0, start = 0; at <= line.Length; at++)
        {
            quoted ^= at < line.Length && line[at] == '"';
            if (at < line.Length && (quoted || line[at] != separator))
                continue;
            var cell = line.AsSpan(start..at).Trim();
            if (separator != ' ' || !cell.IsEmpty)
                cells.Add(cell is ['"', .. var inner, '"'] ? inner.ToString().Replace("\"\"", "\"") : cell.ToString());
            start = at + 1;
        }

        return [.. cells];
    }

    private (int[] Channels, int? Time, int? Series) Find(string[] first, InputPlace place)
    {
        // R's row names have no header.
        string[]? names = header is not null && first.Length == header.Length + 1 && first[^1] != "" ? ["", .. header] : header;
        string[] trained = options.Remembered.Layout ?? [];
        string[][] layouts =
        [
            trained,
            [.. trained.Where(part => part != "label")],
            [.. model.Channels],
            ["time", .. model.Channels],
        ];
        string[]? layout = Array.Find(layouts, own => own.Length == first.Length && outputs.Count == 0);
        bool named = names is not null && ChannelChoice.Find(names, wanted) is not null;
        if (!named && header is not null && layout is not null && ChannelChoice.AreNamed(model.Channels))
        {
            context.Warn(
                "names",
                place,
                $"the columns are not named like the model's channels, so they are taken as {Wording.List(layout)}.");
        }

        int[] channels = ChannelChoice.Find((named ? names : layout) ?? [], wanted) ?? throw place.Error(
            $"has {Wording.Count(first.Length, "cell")}, and the model takes {Wording.List(wanted)}. " +
            $"Send a header with those names{(outputs.Count == 0 ? ", or the columns of the training data" : "")}.");

        int? Column(string? given, string? remembered, string[] usual, string part)
        {
            int? Where(IEnumerable<string> all, Func<string, bool> fits) =>
                all.Index()
                    .Where(own => !channels.Contains(own.Index) && fits(own.Item))
                    .Select(own => (int?)own.Index)
                    .FirstOrDefault();
            int? ByName(string? called) => Where(names ?? [], name => name.Equals(called, StringComparison.OrdinalIgnoreCase));
            if (given is not null)
            {
                return ByName(given) ?? (int.TryParse(given, out int number) && number >= 1 && number <= first.Length
                    ? number - 1
                    : throw place.Error($"has no column {Wording.Quote(given)}. Give a name of its header, or a number from 1."));
            }

            return ByName(remembered) ?? Where(names ?? [], name => ColumnNames.Is(name, usual))
                ?? (!named || names!.Length == trained.Length ? Where(layout ?? [], name => name == part) : null);
        }

        var recipe = options.Remembered;
        int? time = Column(options.TimeColumn, recipe.TimeColumn, [.. ColumnNames.Time, .. ColumnNames.TimeIfAlone], "time");
        return (
            channels,
            time,
            Column(options.AllSeriesColumns is [var own, ..] ? own : null, recipe.SeriesColumns?[0], ColumnNames.Series, "series")
        );
    }
}
