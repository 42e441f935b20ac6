using Naed.Basics;

namespace Naed.Data;

/// <summary>Splits of recordings whose samples have the targets. No sample and no group is on both sides.</summary>
/// <param name="Sides">Each fold's. Neighbouring stretches on one side are joined again.</param>
/// <param name="Description">What was kept together, in words.</param>
internal sealed record RecordingFolds(IReadOnlyList<(SeriesSet Train, SeriesSet Held)> Sides, string Description)
{
    private const int ShortestStretch = 16;

    /// <summary>
    /// By group, by recording if there is one for each fold, or else by stretches. It may have fewer folds, or none.
    /// </summary>
    /// <param name="data">The recordings.</param>
    /// <param name="count">The folds that are wanted.</param>
    /// <param name="turns">The stretches of a recording that each fold holds out.</param>
    /// <param name="rng">Deals whole groups and recordings.</param>
    public static RecordingFolds Of(SeriesSet data, int count, int turns, Rng rng)
    {
        var groups = rng.Permutation(data.Count).Select(i => data[i]).GroupBy(series => (object?)series.Group ?? series).ToList();
        bool grouped = data.Groups.Length > 1;
        if (grouped || groups.Count >= count)
        {
            var dealt = groups.OrderBy(group => FirstLabel(group.First()), StringComparer.Ordinal);
            var units = dealt.Select((group, g) => new Unit([.. group.Select(one => new Cut(one, 0, one.Length))], g % count));
            if (Deal(data, [.. units], count) is { Count: > 0 } whole)
                return new(whole, grouped ? "by group" : "by recording");
        }

        // The first fold has the end of each recording.
        IEnumerable<Unit> Stretches(Series series)
        {
            int parts = Math.Clamp(series.Length / ShortestStretch, 1, count * turns);
            int Edge(int part) => (int)((long)part * series.Length / parts);
            return Enumerable.Range(0, parts).Select(p => new Unit([new(series, Edge(p), Edge(p + 1))], (parts - 1 - p) % count));
        }

        return new(Deal(data, [.. data.SelectMany(Stretches)], count), "by contiguous stretches that share no sample");
    }

    private static string FirstLabel(Series series) => series.Facts.Spans is [var first, ..] ? first.Label : "";

    private static bool HasTargets(Series series) =>
        series.Facts.Spans?.Count > 0
        || (series.Facts.Target is SampleNumbers own && own.Values.Span.ContainsAnyExcept(double.NaN));

    // A unit with a class that the training side would lack stays on that side.
    private static List<(SeriesSet, SeriesSet)> Deal(SeriesSet data, Unit[] units, int count)
    {
        List<(SeriesSet, SeriesSet)> sides = [];
        for (int fold = 0; fold < count; fold++)
        {
            var known = units.Where(unit => unit.Fold != fold).SelectMany(unit => unit.Classes).ToHashSet();
            var cuts = units.ToLookup(unit => unit.Fold == fold && unit.Classes.All(known.Contains), unit => unit.Cuts);
            List<Series> Side(bool held) => Joined(cuts[held].SelectMany(own => own)).FindAll(HasTargets);
            if ((Side(false), Side(true)) is ({ Count: > 0 } train, { Count: > 0 } held))
                sides.Add((data.With(train), data.With(held)));
        }

        return sides;
    }

    private static List<Series> Joined(IEnumerable<Cut> cuts)
    {
        List<Cut> joined = [];
        foreach (var next in cuts)
        {
            if (joined is [.., var last] && last.Source == next.Source && last.To == next.From)
                joined[^1] = last with { To = next.To };
            else
                joined.Add(next);
        }

        return joined.ConvertAll(cut => cut.Piece);
    }

    private sealed record Cut(Series Source, int From, int To)
    {
        public Series Piece => To - From == Source.Length ? Source : Source.Piece(From, To - From);
    }

    /// <summary>What goes to one side together.</summary>
    private sealed record Unit(Cut[] Cuts, int Fold)
    {
        public string[] Classes { get; } =
            [.. Cuts.SelectMany(cut => cut.Piece.Facts.Spans ?? []).Select(span => span.Label).Distinct().Select(LabelText.Key)];
    }
}
