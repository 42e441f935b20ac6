using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>Pools the training and the test data, and splits them anew for each seed. Groups and recordings stay whole.</summary>
/// <param name="Given">The data as it is published.</param>
/// <param name="FoldCount">
/// Seed s tests on fold s of so many. If null, it draws sides of the given sizes; seed 0 keeps the given ones.
/// </param>
internal sealed record ResplitSource(DataSource Given, int? FoldCount) : DataSource
{
    public override string Missing => Given.Missing;

    public override int Variant(int seed) => seed;

    public override (SeriesSet Train, SeriesSet Test)? Load(int seed, string? archive)
    {
        if (Given.Load(0, archive) is not var (train, test))
            return null;
        if (train.Task.IsEachSample())
        {
            throw new InputException(
                $"{train.Source}: has {train.Task.Describe()}, and only whole series are split anew. Give a fixed split.");
        }

        var all = train.With([.. train, .. test == train ? [] : DataMatch.Aligned(test, train.ChannelNames).AsEnumerable()]);
        if (FoldCount is { } count)
        {
            var folds = Folds.Of(all, count, new(0));

            // Where there are fewer recordings than folds, the further folds deal them anew.
            var (round, fold) = Math.DivRem(seed, folds.Held.Count);
            return folds.Held.Count == count || folds.Unit == SplitUnit.Recording
                ? (round == 0 ? folds : Folds.Of(all, count, new(round))).Sides().Take(fold + 1).Last()
                : throw new InputException($"{all.Source}: makes only {folds.Held.Count} folds, and not {count}. Ask for fewer.");
        }

        return seed == 0 ? (train, test) : Resample(all, train.Count, new(seed));
    }

    // The first so many series are the given training side.
    private static (SeriesSet Train, SeriesSet Test) Resample(SeriesSet all, int trained, Rng rng)
    {
        if (all.Any(series => series.Group is not null || series.Facts.Stretch is not null))
        {
            // The smaller side is one fold.
            int smaller = Math.Min(trained, all.Count - trained);
            var (rest, fold) = Folds.Of(all, (int)Math.Round((double)all.Count / smaller), rng).Sides().First();
            return smaller == trained ? (fold, rest) : (rest, fold);
        }

        var wanted = all.Take(trained).CountBy(series => series.Stratum).ToDictionary();
        int[] chosen =
        [
            .. rng.Permutation(all.Count)
                .GroupBy(i => all[i].Stratum)
                .SelectMany(same => same.Take(wanted.GetValueOrDefault(same.Key))),
        ];
        return (all.Subset(chosen.Order()), all.Subset(Enumerable.Range(0, all.Count).Except(chosen)));
    }
}
