namespace Naed.Data;

/// <summary>Finds the parts of a table's columns that options and usual names leave open, by their names and content.</summary>
internal sealed class ColumnRoles
{
    private const int RowsToJudge = 8;

    private readonly Table table;
    private readonly ReadContext context;

    /// <summary>Finds what the layout depends on: row numbers and the time.</summary>
    public ColumnRoles(Table table, ReadContext context)
    {
        (this.table, this.context) = (table, context);
        Columns = new(table.Names, context.Line((table.Header ?? table.Sample[0]).Line), context, FindIndexAndBlanks());
        TimeColumns.Take(table, Columns, context);
    }

    public Columns Columns { get; }

    /// <summary>Naed's own long form is never in doubt.</summary>
    public bool IsOwnForm => table.Names is ["series", "label", "time", ..];

    /// <summary>For a table with a series in each row.</summary>
    public void TakeLabelAndPerson()
    {
        if (Columns.FreeNamed(ColumnNames.WideChannel) is [int channel] && !table.SampleOf(channel).Any(ListReader.IsList)
            && context.Options.Format is null && table.SampleOf(channel).Distinct().Count() < table.Sample.Count)
        {
            Columns.Channel = Columns.Take(channel);
            if (Columns.Series.Count == 0)
                Columns.Series.AddRange(SeriesCandidates().Select(c => Columns.Take(c)!.Value));
        }

        Columns.ReadTargetAsLabel();
        if (context.Options.Format is null)
            TakePerson();
        TakeText([]);
        Columns.ChooseChannels();
    }

    /// <summary>For a table with a sample in each row.</summary>
    public void TakeForSamples()
    {
        if (Columns.FreeNamed(ColumnNames.Channel) is [int channel] && Columns.FreeNamed(["value"]).Length == 1)
            Columns.Channel = Columns.Take(channel);
        TakePerson();
        if (IsOwnForm)
        {
            TakeText([]);
            Columns.ChooseChannels();
            return;
        }

        DropRowNumbersAsSeries();
        int[] candidates = Columns.Series.Count == 0 && context.Options.Format != DataFormat.Columns ? SeriesCandidates() : [];
        TakeText(candidates);
        TimeColumns.LeaveOutOthers(table, Columns, context);
        LeaveOutLabelCopies();
        foreach (int c in candidates.Intersect(Columns.Free).Where(_ => Columns.Free.Count() > 1))
        {
            Columns.Series.Add(
                TakeWithWarning(c, "is read as the name of the series. Confirm that with ReadOptions.SeriesColumn ="));
        }

        RefuseInterleaved();
        Columns.ChooseChannels();
    }

    private static bool IsCode(string cell) => SampleRow.IsText(cell) || double.IsInteger(SampleRow.Value(cell));

    private bool HoldsWords(int column) =>
        table.SampleOf(column).Where(cell => !NumberText.IsMissing(cell)).ToArray() is { Length: > 0 } filled
        && filled.All(cell => SampleRow.IsText(cell) && (char.IsLetter(cell[0]) || cell.Count(char.IsLetter) > 3))
        && ColumnNames.SplitNumbered(table.Names[column]) is null;

    private bool[] FindIndexAndBlanks()
    {
        bool[] notData = new bool[table.Names.Length];
        if (table.Header is null)
            return notData;
        for (int c = 0; c < notData.Length; c++)
        {
            bool unnamed = table.Names[c].Length == 0;
            notData[c] =
                (unnamed && c == 0)
                || (
                    (unnamed || ColumnNames.Is(table.Names[c], ColumnNames.Remark))
                    && table.SampleOf(c).All(cell => cell.Length == 0));
        }

        // R names its row numbers X when it reads them back.
        notData[0] |= table.Names[0] == "X" && table.Sample.Count > 1 && SampleRow.CountsFrom(1, table.SampleOf(0));
        return notData;
    }

    private int TakeWithWarning(int column, string verdict, bool inList = false)
    {
        string value = inList ? $"[{Columns.AsOption(column)}]" : Columns.AsOption(column);
        Columns.LeftOutNumbers |= !HoldsWords(column);
        context.Warn(
            $"column {column}", Columns.Place, $"the column {Columns.Describe(column)} {verdict} {value}.");
        return Columns.Take(column)!.Value;
    }

    // People's names are the labels if nothing else is.
    private void TakePerson()
    {
        foreach (int c in Columns.Spare.Where(c => ColumnNames.IsPerson(table.Names[c]) && table.SampleOf(c).All(IsCode)))
        {
            if (Columns.Label is null && context.GuessesLabels && HoldsWords(c) && Columns.Free.Count(HoldsWords) == 1)
                return;
            if (Columns.Group is not null)
            {
                TakeWithWarning(
                    c, "names people or groups, and is left out. If it is a measurement, give ReadOptions.Channels with");
            }
            else if (IsOwnForm && c == 3)
            {
                (Columns.Group, Columns.LeftOutNumbers) = (Columns.Take(c), true);
            }
            else
            {
                Columns.Group = TakeWithWarning(
                    c,
                    "is read as whose recording it is, not as data. Confirm that with ReadOptions.GroupColumn =");
            }
        }
    }

    private int[] SeriesCandidates() =>
    [
        .. Columns.Spare.Where(c => ColumnNames.MayNameSeries(table.Names[c]) && table.SampleOf(c).All(IsCode)
            && 2 * table.SampleOf(c).Distinct().Count() <= table.Sample.Count),
    ];

    // An id that differs in every row of a running clock, or beside a better one, only counts the rows.
    private void DropRowNumbersAsSeries()
    {
        if (Columns is not { SeriesWasNamed: false, Series: [int id], Time: { } time } || table.Sample.Count < 4
            || table.SampleOf(id).Distinct().Count() < table.Sample.Count)
        {
            return;
        }

        bool oneRecording =
            TimeColumns.CountsRows(table, id)
            && TimeColumns.Rises(table, time)
            && !ColumnNames.AreNumberedSamples([.. Columns.Free.Select(c => table.Names[c])])
            && table.Sample.Count >= RowsToJudge;
        if (SeriesCandidates().Length == 0 && !oneRecording)
            return;
        Columns.Series.Clear();
        context.Warn(
            "row numbers",
            Columns.Place,
            $"the column {Columns.Describe(id)} differs in every row, so it names no series.");
    }

    /// <summary>A lone column of words holds the labels; beside labels, one is a remark.</summary>
    private void TakeText(int[] reserved)
    {
        if (table.Header is null
            && Columns.Time is null
            && !context.ExpectsRecording
            && context.Options.Format != DataFormat.LongCsv)
        {
            return;
        }

        int[] words = [.. Columns.Free.Where(HoldsWords)];
        int[] unreserved = [.. words.Except(reserved)];
        if (Columns.Label is null && context.GuessesLabels && unreserved is [int first, .. var others])
        {
            if (others is [int second, ..])
            {
                throw Columns.Place.Error(
                    $"both {Columns.Describe(first)} and {Columns.Describe(second)} may hold the labels. Name one with " +
                    "ReadOptions.LabelColumn.");
            }

            Columns.Label = Columns.Take(first);
            context.Warn(
                "label column",
                Columns.Place,
                $"the text in column {Columns.Describe(first)} is read as the labels. Settle it with ReadOptions.LabelColumn " +
                "or " +
                "ReadOptions.NoLabels.");
            return;
        }

        foreach (int c in unreserved)
            TakeWithWarning(c, "holds text and is left out. If it holds the labels, give ReadOptions.LabelColumn =");
    }

    private void LeaveOutLabelCopies()
    {
        if (Columns.Label is not { } label || table.Sample.Count < RowsToJudge)
            return;
        foreach (
            int c in Columns.Spare.Where(c => Columns.Free.Count() > 1 && table.SampleOf(c).All(IsCode) && Mirrors(c, label)))
        {
            TakeWithWarning(
                c, "is a copy of the label, and is left out. Confirm that with ReadOptions.IgnoreColumns =", inList: true);
        }
    }

    /// <summary>Whether each of several labels goes with one value of the column, and no other does.</summary>
    private bool Mirrors(int column, int label)
    {
        var values = new Dictionary<string, string>();
        var lookup = values.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var row in table.Rows())
        {
            if (!lookup.TryGetValue(row[label], out string? value))
                lookup[row[label]] = row[column].ToString();
            else if (!row[column].SequenceEqual(value))
                return false;
        }

        return values.Count > 1 && values.Values.Distinct().Count() == values.Count;
    }

    // Series that take turns share their times, and must not be taken for one with a coarse clock.
    private void RefuseInterleaved()
    {
        if (Columns is not { Time: { } time, Channel: null })
            return;
        int[] key = [.. Columns.Series, .. new[] { Columns.Group, Columns.Clock }.OfType<int>()];
        var moments = table.Sample.GroupBy(row => string.Join('\n', key.Append(time).Select(c => row[c]))).ToList();
        int turns = moments.Max(rows => rows.Count());
        if (turns < 2 || moments.Count < 2 || table.Sample[0][time] != table.Sample[1][time])
            return;
        foreach (int c in Enumerable.Range(0, table.Names.Length).Except(key).Where(c => table.SampleOf(c).All(IsCode)))
        {
            if (table.SampleOf(c).Distinct().Count() == turns
                && moments.All(rows => rows.DistinctBy(row => row[c]).Count() == rows.Count()))
            {
                string names = string.Join(", ", Columns.Series.Append(c).Select(Columns.AsOption));
                throw Columns.Place.Error(
                    $"has {turns} rows for each time, which the column {Columns.Describe(c)} tells apart. "
                        + (
                            c == Columns.Label && Columns.Series.Count == 0
                                ? $"Give ReadOptions.GroupColumn = {Columns.AsOption(c)}."
                                : $"Give ReadOptions.SeriesColumns = [{names}]."));
            }
        }
    }
}
