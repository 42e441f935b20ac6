using Naed.Basics;

namespace Naed.Data;

/// <summary>Tries advice before it is given: reads the data with the option, and looks whether the result is sensible.</summary>
internal sealed class Tryouts(ReadRequest request, DataSources sources)
{
    private const int MostTryouts = 32;
    private const int FewestToJudge = 8;

    private int made;

    /// <summary>The decision with only its live rivals.</summary>
    public Decision Judge(Decision decision) => decision with { Rivals = Live(decision.Rivals, decision.Place) };

    /// <summary>The refusal with the options that would settle it.</summary>
    public InputException Answer(InputException refusal) => new(
        OpenQuestion.Behind(refusal).Aggregate(refusal.Message, (text, own) => own.Offering(text, Live(own.Rivals, own.Place))),
        refusal.InnerException);

    // Series of one sample, or nearly as many classes as series, are the marks of a wrong reading.
    private static bool IsSensible(SeriesSet set, bool partial) =>
        set.Count < FewestToJudge
        || (2 * set.Count(series => series.Length > 1) >= set.Count && (partial || set.Labels.Count <= 0.75 * set.Count));

    private List<Rival> Live(IEnumerable<Rival> rivals, InputPlace place)
    {
        List<Rival> live = [];
        foreach (var rival in rivals)
        {
            if (!live.Exists(other => other.Reading == rival.Reading) && Passes(rival, request, place, mayAskAgain: true))
                live.Add(rival);
        }

        return live;
    }

    private bool Passes(Rival rival, ReadRequest before, InputPlace place, bool mayAskAgain)
    {
        if (++made > MostTryouts)
            return false;
        var changed = rival.Advice.Apply(before);
        var tryout = new Tryout(place.Source, rival.Advice);
        try
        {
            var set = new DataSetReader(changed, sources, tryout).Read();
            return IsSensible(set, tryout.HasFewerRows) && (rival.Fits is null || tryout.HasFewerRows || rival.Fits(set));
        }
        catch (InputException error)
        {
            // An option may answer one question and leave a second, if that has an answer too.
            return mayAskAgain && OpenQuestion.Behind(error).FirstOrDefault() is { } next
                && next.Rivals.Any(second => Passes(second with { Fits = rival.Fits }, changed, next.Place, false));
        }
    }
}

/// <summary>One reading that is tried. Of large data it takes a few recordings, and only the start of each.</summary>
/// <param name="focus">The file in question, which is among them.</param>
/// <param name="advice">What is tried.</param>
internal sealed class Tryout(string focus, Advice advice)
{
    private const int MostRecordings = 12, MostValues = 48_000, FewestRows = 24;

    private int values = MostValues;

    public bool HasFewerFiles { get; private set; }

    public bool HasFewerRows { get; private set; }

    /// <summary>The files of some recordings, spread evenly over all.</summary>
    public static List<DataFile> Spread(List<DataFile> files, string focus = "")
    {
        var all = files.GroupBy(file => file.Recording).ToList();
        bool IsChosen(int i) => (long)i * MostRecordings % all.Count < MostRecordings;
        return [.. all.Where((own, i) => IsChosen(i) || own.Any(file => file.Path == focus)).SelectMany(own => own)];
    }

    public List<DataFile> Choose(List<DataFile> files)
    {
        var chosen = advice.NeedsAllData ? files
            : advice.NeedsAllRows && files.Find(file => file.Path == focus) is { Channel: null } one ? [one]
            : Spread(files, focus);
        (HasFewerFiles, values) = (chosen.Count < files.Count, MostValues / chosen.Count);
        return chosen;
    }

    /// <summary>How many to read of so many rows of a width.</summary>
    public int Limit(int rows, long width)
    {
        bool whole = advice.NeedsAllData || advice.NeedsAllRows;
        int kept = whole ? rows : (int)Math.Min(rows, Math.Max(FewestRows, values / Math.Max(1, width)));
        if (kept < rows)
            HasFewerRows = true;
        return kept;
    }
}
