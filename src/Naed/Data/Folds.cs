using Naed.Basics;

namespace Naed.Data;

/// <summary>What a split keeps together, and what an interval counts as independent.</summary>
internal enum SplitUnit
{
    /// <summary>A series that is a recording of its own, with one target.</summary>
    Series,

    Recording,

    Group,

    /// <summary>Samples in a row, where no class has a second recording.</summary>
    Stretch,
}

/// <summary>The one splitter. No sample is on both sides of a fold, and every class is on its training side.</summary>
/// <remarks>It holds out whole groups if it can, else whole recordings, and divides only the sole recording of a class.</remarks>
internal sealed class Folds
{
    /// <summary>A single hold-out is one of this many folds.</summary>
    public const int HoldOutShare = 5;

    // One hold-out of fewer units gives an interval that says next to nothing.
    private const int FewestUnits = 8;

    private const int ShortestStretch = 16;

    private readonly Cut[] cuts;

    private Folds(SeriesSet data, SplitUnit unit, Cut[] cuts, IReadOnlyList<int[]> held, string[] divided) =>
        (Data, Unit, this.cuts, Held, DividedClasses) = (data, unit, cuts, held, divided);

    public SeriesSet Data { get; }

    public SplitUnit Unit { get; }

    /// <summary>What each fold holds out; none is empty. Unless samples have the targets, these are indices of series.</summary>
    public IReadOnlyList<int[]> Held { get; }

    /// <summary>The keys of the classes whose sole recording is on both sides. Numbers have the one class "".</summary>
    public string[] DividedClasses { get; }

    public static void Check(int folds)
    {
        if (folds is < 1 or > 1000)
            throw new InputException($"The number of folds is {folds}, but must be from 2 to 1000, or 1 to hold out a fifth.");
    }

    /// <summary>Without a number of folds: one hold-out, or each fold in turn if that would have too few units.</summary>
    public static Folds ForValidation(SeriesSet data, int? folds, int seed)
    {
        Check(folds ?? 1);

        // Events come in bursts, so labels are held out in several places.
        Folds Split(int count) => Of(data, count, new(seed), turns: data.Task == TaskKind.Segmentation ? 4 : 1);
        var all = Split(folds > 1 ? folds.Value : HoldOutShare);
        if (folds > 1)
            return all;
        int units = all.Held[0].Select(i => all.UnitOf(all.cuts[i].Piece)).OfType<object>().Distinct().Count();
        if (folds == 1 || all.Unit == SplitUnit.Stretch || units >= FewestUnits)
            return new(data, all.Unit, all.cuts, [all.Held[0]], all.DividedClasses);

        // A fold that lacks a class leaves the training side with too many of it, which biases the figure downwards.
        int balanced = all.Held.SelectMany(all.ClassesOf).CountBy(key => key).Max(own => own.Value);
        return balanced > 1 && balanced < all.Held.Count ? Split(balanced) : all;
    }

    /// <summary>All of some data that a model has not seen, in the units that a split would have.</summary>
    public static Folds Unseen(SeriesSet data) =>
        OrNull(data, HoldOutShare, new(0)) ?? new(data, SplitUnit.Series, [], [], []);

    /// <inheritdoc cref="OrNull"/>
    public static Folds Of(SeriesSet data, int count, Rng rng, int turns = 1) =>
        OrNull(data, count, rng, turns) ?? throw new InputException(data.Task.IsEachSample()
            ? $"{data.Source}: is too short for a part to be held out. Give longer recordings."
            : $"{data.Source}: every class has one series, or only windows that overlap, so none can be held out for " +
                "validation. Give more series, or cut long ones with ReadOptions.Window.");

    /// <summary>There may be fewer folds than are asked for.</summary>
    /// <param name="data">Series with targets.</param>
    /// <param name="count">The folds that are wanted.</param>
    /// <param name="rng">Deals the units.</param>
    /// <param name="turns">Where samples have the targets: the stretches of a divided recording that each fold holds out.</param>
    public static Folds? OrNull(SeriesSet data, int count, Rng rng, int turns = 1)
    {
        Cut[] whole = [.. data.Select(series => new Cut(series, 0, series.Length))];
        if (data.Any(series => series.Group is not null)
            && Gather(data, SplitUnit.Group, whole, Deal(whole, GroupOf, count, rng), []) is { } byGroup)
        {
            return byGroup;
        }

        if (data.Task.IsEachSample() || data.Any(series => series.Facts.Stretch is not null))
            return ByRecording(data, whole, count, rng, turns);
        var classes = rng.Permutation(data.Count).GroupBy(i => data[i].Stratum).Where(same => same.Count() > 1);
        return Gather(data, SplitUnit.Series, whole, classes.SelectMany(same => same).Select((i, at) => (i, at % count)), []);
    }

    /// <summary>The unit of a held-out series; null if it is part of a divided recording.</summary>
    public object? UnitOf(Series series) =>
        Unit == SplitUnit.Group ? GroupOf(series)
        : Classes(series).Any(own => DividedClasses.Contains(own.Key)) ? null
        : series.Recording;

    /// <summary>Each fold's two sides. A window that shares a sample with a held-out one is on neither.</summary>
    public IEnumerable<(SeriesSet Train, SeriesSet Held)> Sides() => Held.Select(held => (Side(Rest(cuts, held)), Side(held)));

    private static object GroupOf(Series series) => series.Group is { } group ? LabelText.Key(group) : series.Recording;

    /// <summary>How much the series has of each class; nothing if it has no target.</summary>
    private static KeyValuePair<string, int>[] Classes(Series series) => series.Facts.Target switch
    {
        SampleLabels own => [.. own.Spans.AggregateBy(span => LabelText.Key(span.Label), 0, (sum, span) => sum + span.Count)],
        SampleNumbers own => own.Values.Span.ContainsAnyExcept(double.NaN) ? [new("", series.Length)] : [],
        null => [],
        _ => [new(series.Stratum, 1)],
    };

    private static Folds? ByRecording(SeriesSet data, Cut[] whole, int count, Rng rng, int turns)
    {
        string[] sole =
        [
            .. whole.SelectMany(cut => cut.Classes, (cut, own) => (own.Key, cut.Source.Recording)).Distinct()
                .CountBy(own => own.Key).Where(own => own.Value == 1).Select(own => own.Key),
        ];
        bool IsDivided(Cut cut) => cut.Classes.Any(own => sole.Contains(own.Key));

        // The first fold has the end of a divided recording.
        int FoldOf(int part, int parts) => (parts - 1 - part) % count;
        IEnumerable<(Cut Cut, int Fold)> Stretches(Cut cut)
        {
            int parts = IsDivided(cut) ? Math.Clamp(cut.To / ShortestStretch, 1, count * turns) : 1;
            int Edge(int part) => (int)((long)part * cut.To / parts);
            return Enumerable.Range(0, parts).Select(p => (new Cut(cut.Source, Edge(p), Edge(p + 1)), FoldOf(p, parts)));
        }

        IEnumerable<(int, int)> Runs(int[] windows) => Math.Min(count, windows.Length) is var parts
            ? windows.Select((i, at) => (i, FoldOf((int)((long)at * parts / windows.Length), parts)))
            : [];
        var pieces = data.Task.IsEachSample() ? whole.SelectMany(Stretches).ToList() : null;
        var cuts = pieces?.Select(piece => piece.Cut).ToArray() ?? whole;
        var divided = Enumerable.Range(0, cuts.Length).Where(i => IsDivided(cuts[i]));
        var ofStretches = pieces is not null
            ? divided.Select(i => (i, pieces[i].Fold))
            : divided.GroupBy(i => data[i].Stratum)
                .SelectMany(same => Runs([.. same.OrderBy(i => data[i].Facts.Stretch?.Offset)]));
        var ofRecordings = Deal(cuts, series => series.Recording, count, rng);
        var unit = ofRecordings.Count > 0 ? SplitUnit.Recording : SplitUnit.Stretch;
        return Gather(data, unit, cuts, [.. ofRecordings, .. ofStretches], sole);
    }

    // The largest unit first, each to the fold that has least of its classes so far. The only unit of a class is not dealt.
    private static List<(int, int)> Deal(Cut[] cuts, Func<Series, object> unitOf, int count, Rng rng)
    {
        IEnumerable<KeyValuePair<string, long>> Total(IEnumerable<Cut> some) =>
            some.SelectMany(cut => cut.Classes).AggregateBy(own => own.Key, 0L, (sum, own) => sum + own.Value);
        var sizes = Total(cuts).ToDictionary();
        if (cuts.All(cut => unitOf(cut.Source).Equals(unitOf(cuts[0].Source))))
            return [];
        var units = rng.Permutation(cuts.Length)
            .GroupBy(i => unitOf(cuts[i].Source))
            .Select(members => (Members: members.ToArray(), Classes: Total(members.Select(i => cuts[i])).ToArray()))
            .Where(unit => unit.Classes.Length > 0 && unit.Classes.All(own => own.Value < sizes[own.Key]))
            .OrderByDescending(unit => unit.Classes.Sum(own => own.Value))
            .ToList();
        int[] order = rng.Permutation(Math.Min(count, units.Count));
        var shares = Array.ConvertAll(order, _ => new Dictionary<string, double>());
        List<(int, int)> dealt = [];
        foreach (var (members, classes) in units)
        {
            double Clash(int fold) => classes.Sum(own => shares[fold].GetValueOrDefault(own.Key) * own.Value / sizes[own.Key]);
            int chosen = order.MinBy(fold => (Clash(fold), shares[fold].Values.Sum()));
            foreach (var (key, number) in classes)
                shares[chosen][key] = shares[chosen].GetValueOrDefault(key) + ((double)number / sizes[key]);
            dealt.AddRange(members.Select(i => (i, chosen)));
        }

        return dealt;
    }

    private static Folds? Gather(
        SeriesSet data, SplitUnit unit, Cut[] cuts, IEnumerable<(int Cut, int Fold)> dealt, string[] sole)
    {
        var folds = new Folds(data, unit, cuts, [], sole);

        // A unit with a class that the training side would lack stays on that side.
        int[] Spared(IEnumerable<int> fold)
        {
            int[] held = [.. fold.Order()];
            var known = folds.ClassesOf(Rest(cuts, held)).ToHashSet();
            object Key(int i) => folds.UnitOf(cuts[i].Piece) ?? i;
            var needed = held.Where(i => cuts[i].Classes.Any(own => !known.Contains(own.Key))).Select(Key).ToHashSet();
            return needed.Count == 0 ? held : Array.FindAll(held, i => !needed.Contains(Key(i)));
        }

        var all = dealt.GroupBy(own => own.Fold, own => own.Cut).OrderBy(fold => fold.Key).Select(Spared)
            .Where(held => folds.ClassesOf(held).Any());

        // A single hold-out is the first fold, so one that has every class goes there.
        int[][] ordered = [.. unit == SplitUnit.Series || data.Task.IsEachSample() ? all : all.OrderByDescending(ClassCount)];
        return ordered.Length > 0 ? new(data, unit, cuts, ordered, sole) : null;

        int ClassCount(int[] held) => folds.ClassesOf(held).Count();
    }

    private static IEnumerable<int> Rest(Cut[] cuts, int[] held)
    {
        // For each recording, the starts of its held-out parts in order, and the furthest end up to each.
        var taken = held.Select(i => cuts[i].Piece).Where(series => series.Facts.Stretch is not null)
            .GroupBy(series => series.Recording).ToDictionary(own => own.Key, own =>
            {
                var parts = own.Select(s => (Start: s.Facts.Stretch!.Value.Offset, s.Length)).Order().ToArray();
                int furthest = 0;
                return (
                    Starts: Array.ConvertAll(parts, part => part.Start),
                    Ends: Array.ConvertAll(parts, part => furthest = Math.Max(furthest, part.Start + part.Length)));
            });
        bool Overlaps(Series series)
        {
            if (series.Facts.Stretch is not { } own || !taken.TryGetValue(own.Recording, out var parts))
                return false;
            int found = Array.BinarySearch(parts.Starts, own.Offset + series.Length - 1);
            return found >= 0 || (~found > 0 && parts.Ends[~found - 1] > own.Offset);
        }

        return Enumerable.Range(0, cuts.Length).Except(held).Where(i => !Overlaps(cuts[i].Piece));
    }

    private IEnumerable<string> ClassesOf(IEnumerable<int> some) =>
        some.SelectMany(i => cuts[i].Classes).Select(own => own.Key).Distinct();

    // Neighbouring stretches are joined again.
    private SeriesSet Side(IEnumerable<int> indices)
    {
        List<Cut> joined = [];
        foreach (var next in indices.Select(i => cuts[i]))
        {
            if (joined is [.., var last] && last.Source == next.Source && last.To == next.From)
                joined[^1] = new(last.Source, last.From, next.To);
            else
                joined.Add(next);
        }

        return Data.With(joined.Where(cut => cut.Classes.Length > 0).Select(cut => cut.Piece));
    }

    /// <summary>A series, or a stretch of one whose samples have the targets.</summary>
    private sealed record Cut(Series Source, int From, int To)
    {
        public Series Piece { get; } = To - From == Source.Length ? Source : Source.Piece(From, To - From);

        public KeyValuePair<string, int>[] Classes => field ??= Folds.Classes(Piece);
    }
}
