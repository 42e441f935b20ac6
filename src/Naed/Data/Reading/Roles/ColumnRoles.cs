namespace Naed.Data;

/// <summary>Guesses the roles that options and usual names leave open, from the evidence on each <see cref="Column"/>.</summary>
internal sealed class ColumnRoles
{
    private readonly Table table;
    private readonly ReadContext context;

    /// <summary>Finds what the layout depends on: row numbers and the time.</summary>
    public ColumnRoles(Table table, ReadContext context)
    {
        (this.table, this.context) = (table, context);
        var notData = Enumerable.Range(0, table.Header is null ? 0 : table.Names.Length).Where(IsIndexOrBlank);
        Columns = new(table.Names, context.Line((table.Header ?? table.Sample[0]).Line), context, notData);
        TakeTime();
    }

    public Columns Columns { get; }

    /// <summary>Naed's own long form is never in doubt.</summary>
    public bool IsOwnForm => table.Names is ["series", "label", "time", ..];

    private DataFormat? Format => context.Options.Format;

    private string[] FreeNames => [.. Columns.Free.Select(c => table.Names[c])];

    /// <summary>For a table with a series in each row.</summary>
    public void TakeForSeries()
    {
        if (Format is null && Columns.FreeNamed(ColumnNames.WideChannel) is [int channel]
            && !table[channel].Cells.Any(ListReader.IsList) && table[channel].Distinct < table.Sample.Count)
        {
            Columns.Channel = Columns.Take(channel);
            Columns.Series.AddRange(Columns.Series.Count > 0 ? [] : SeriesCandidates().Select(c => Columns.Take(c)!.Value));
        }

        Columns.ReadTargetAsLabel();
        if (Format is null)
            TakePeople();
        TakeText([]);
        Columns.ChooseChannels();
    }

    /// <summary>For a table with a sample in each row.</summary>
    public void TakeForSamples()
    {
        if (Columns.FreeNamed(ColumnNames.Channel) is [int channel] && Columns.FreeNamed(["value"]).Length == 1)
            Columns.Channel = Columns.Take(channel);
        TakePeople();
        DropRowNumbersAsSeries();
        int[] candidates = Columns.Series.Count == 0 && Format != DataFormat.Columns ? SeriesCandidates() : [];
        TakeText(candidates);
        foreach (int c in Columns.Spare.Where(_ => !IsOwnForm && Columns.Free.Count() > 1))
        {
            if (Bookkeeping(c) is { } what)
                Columns.Guess(c, Role.Ignored, $"is {what}, and is left out", Columns.As(Role.Channel, c));
        }

        foreach (int c in candidates.Intersect(Columns.Free).Where(_ => Columns.Free.Count() > 1))
        {
            Rival?[] rivals = [Columns.As(Role.Channel, c), Columns.Label is null ? AsLabel(c) : null];
            Columns.Series.Add(Columns.Guess(c, Role.Series, "is read as the name of the series", rivals));
        }

        RefuseInterleaved();
        Columns.ChooseChannels();
    }

    /// <summary>For a recording without labels: the columns that stay at one of a few codes, from the last.</summary>
    public Rival[] LabelRivals() => Columns.Label is not null || Columns.Free.Count() < 2
        ? []
        : [.. Columns.Spare.Reverse().Where(c => table[c].HasRuns).Take(3).Select(AsLabel)];

    private Rival AsLabel(int column) => Columns.As(Role.Label, column)! with { Fits = set => set.Labels.Count > 1 };

    // R names its row numbers X when it reads them back.
    private bool IsIndexOrBlank(int c) => table.Names[c] is var name && (name.Length == 0
        ? c == 0 || table[c].IsEmpty
        : (ColumnNames.Is(name, ColumnNames.Remark) && table[c].IsEmpty)
            || (c == 0 && name == "X" && table.Sample.Count > 1 && SampleRow.CountsFrom(1, table[0].Cells)));

    private void TakeTime()
    {
        if (Columns.Time is null && Columns.FreeNamed(["date"]) is [int date] && Columns.FreeNamed(["time"]) is [int time]
            && DateText.IsDate($"{table.Sample[0][date]} {table.Sample[0][time]}"))
        {
            (Columns.Time, Columns.Clock) = (Columns.Take(date), Columns.Take(time));
        }

        Columns.Time = Columns.TakeByName(ColumnNames.Time, Columns.Time, Role.Time)
            ?? Columns.TakeByName(ColumnNames.TimeIfAlone, null, Role.Time)
            ?? (table.Header is null ? UnnamedClock() : Columns.Take(NamedClock()));
        Columns.Time = Columns.TakeByName(ColumnNames.Counter, Columns.Time, Role.Time);
        if (table.Header is null && Columns is { Time: 2, Group: null, Series: [] } && Columns.Free.Take(2).SequenceEqual([0, 1])
            && table[0].IsWhole && table[1].IsText)
        {
            Columns.Group = Columns.Guess(0, Role.Group, "is read as whose recording it is", Columns.As(Role.Series, 0));
        }
    }

    // One row for each series, with a date beside its samples, is no recording.
    private int? NamedClock()
    {
        bool IsClock(int c) => (ColumnNames.MayBeClock(table.Names[c]) || TimeUnits.OfName(table.Units?[c] ?? "") is not null)
            && table[c].Rises;
        int? clock = Format is not (null or DataFormat.LongCsv or DataFormat.Columns) || FreeNames.Length < 2
            || (ColumnNames.AreNumberedSamples(FreeNames) && table.Units is null
                && !(FreeNames.Length <= RowLayout.MostChannels && table[Columns.Free.First()].RisesEvenly))
            ? null
            : Columns.Spare.Where(IsClock).Cast<int?>().FirstOrDefault();
        Columns.LeftOutNumbers |= clock is not null;
        return clock;
    }

    // A column of dates, or one that rises evenly, first or after a person and a label.
    private int? UnnamedClock()
    {
        int[] free = [.. Columns.Free];
        int at = Array.FindIndex(free, c => !table[c].IsText);
        bool innerText = at == 0 && free.Length > 3 && table[free[1]].IsText;
        at = innerText && !table[free[0]].RisesEvenly ? 2 : at;
        if (Format is not null || at < 0 || at == free.Length - 1 || free.Length == context.Options.ModelChannels.Count)
            return null;

        // Labels are whole numbers, so fractions need less proof. Whole steps of 1 are more often row numbers or classes.
        var own = table[free[at]];
        bool enough = innerText || (at == 0 && !own.IsWhole && own.Steps.Length >= 3)
            || (own.Steps.Length >= Column.RowsToJudge && (context.ExpectsRecording || (at == 0 && own.Steps[0] != 1)));
        return own.IsDates || (enough && own.RisesEvenly && free.Length <= 4 * RowLayout.MostChannels)
            ? Columns.Guess(free[at], Role.Time, "rises evenly, so it is read as the time, and each row as a sample",
                RowLayout.Long with { Reading = "it is a measurement" }, RowLayout.Wide)
            : null;
    }

    // People's names are the labels if nothing else is.
    private void TakePeople()
    {
        foreach (int c in Columns.Spare.Where(c => ColumnNames.IsPerson(table.Names[c]) && table[c].IsCode))
        {
            if (Columns.Label is null && context.GuessesLabels && Columns.Free.Where(o => table[o].HoldsWords).SequenceEqual([c]))
                return;
            Rival?[] rivals = [Columns.As(Role.Channel, c), Columns.Label is null && context.GuessesLabels ? AsLabel(c) : null];
            if (Columns.Group is not null)
                Columns.Guess(c, Role.Ignored, "names people or groups, and is left out", rivals);
            else if (IsOwnForm && c == 3)
                (Columns.Group, Columns.LeftOutNumbers) = (Columns.Take(c), true);
            else
                Columns.Group = Columns.Guess(c, Role.Group, "is read as whose recording it is, not as data", rivals);
        }
    }

    private int[] SeriesCandidates() => Array.FindAll(
        Columns.Spare,
        c => ColumnNames.MayNameSeries(table.Names[c]) && table[c].IsCode && 2 * table[c].Distinct <= table.Sample.Count);

    // An id that differs in every row of a running clock, or beside a better one, only counts the rows.
    private void DropRowNumbersAsSeries()
    {
        if (!IsOwnForm && context.Options.AllSeriesColumns.Count == 0 && Columns is { Series: [int id], Time: { } time }
            && table[id].Distinct is >= 4 and int rows && rows == table.Sample.Count
            && (SeriesCandidates().Length > 0 || (rows >= Column.RowsToJudge && table[id].CountsRows && table[time].Rises
                && !ColumnNames.AreNumberedSamples(FreeNames))))
        {
            Columns.Series.Clear();
            Columns.Guess(id, Role.Ignored, "differs in every row, so it names no series");
        }
    }

    // A lone column of words holds the labels; beside labels, one is a remark. True and false are 1 and 0 if they are no labels.
    private void TakeText(int[] reserved)
    {
        if (table.Header is null && Columns.Time is null && !context.ExpectsRecording && Format != DataFormat.LongCsv)
            return;
        int[] all = [.. Columns.Free.Where(c => table[c].HoldsWords).Except(reserved)];
        int[] words = Array.FindAll(all, c => !table[c].IsBoolean);
        if (Columns.Label is null && context.GuessesLabels
            && (words.Length > 0 || Columns.Free.Count() < 2 ? words : all) is [int first, ..] possible)
        {
            Columns.Label = possible is [_, int second, ..]
                ? throw Columns.Ask(
                    $"both {Columns.Describe(first)} and {Columns.Describe(second)} may hold the labels.",
                    "Name one with ReadOptions.LabelColumn.",
                    possible.Select(c => Columns.As(Role.Label, c)))
                : Columns.Guess(first, Role.Label, "holds text, which is read as the labels", LabelColumnGuess.None);
        }

        foreach (int c in words.Where(c => c != Columns.Label))
        {
            Columns.Guess(c, Role.Ignored, "holds text and is left out",
                context.Options is { LabelColumn: null, NoLabels: false } ? AsLabel(c) : null,
                Columns.Series.Count == 0 && table[c].Changes > 0 ? Columns.As(Role.Series, c) : null);
        }
    }

    private string? Bookkeeping(int c) =>
        table.Header is not null && (table[c].IsDates || (ColumnNames.MayBeClock(table.Names[c]) && table[c].Rises))
            ? "a second clock"
        : ColumnNames.MayCountRows(table.Names[c]) && table[c].CountsRows ? "a count of the rows"
        : Columns.Label is { } label && table[c].IsCode && (table.Sample.Count >= Column.RowsToJudge
            || table.Names[c].Contains(table.Names[label], StringComparison.OrdinalIgnoreCase)) && table.GoTogether(c, label)
            ? "a copy of the label"
        : null;

    // Series that take turns share their times, and must not be taken for one with a coarse clock.
    private void RefuseInterleaved()
    {
        if (IsOwnForm || Columns is not { Time: { } time, Channel: null } || table[time].Cells is not [var a, var b, ..]
            || a != b)
        {
            return;
        }

        int[] key = [.. Columns.Series, .. new[] { Columns.Group, Columns.Clock, time }.OfType<int>()];
        var moments = table.Sample.GroupBy(row => string.Join('\n', key.Select(c => row[c]))).ToList();
        int turns = moments.Max(rows => rows.Count());
        foreach (int c in Enumerable.Range(0, turns > 1 && moments.Count > 1 ? table.Names.Length : 0).Except(key).Where(c =>
            table[c].IsCode && table[c].Distinct == turns
                && moments.All(own => own.CountBy(row => row[c]).All(n => n.Value == 1))))
        {
            throw Columns.Ask(
                $"has {turns} rows for each time, which the column {Columns.Describe(c)} tells apart.",
                "Give each series rows of its own.",
                Columns.Option(Role.Series, [.. Columns.Series, c]).If("these are several series"),
                Columns.Option(Role.Group, c).If("these are several series"));
        }
    }
}
