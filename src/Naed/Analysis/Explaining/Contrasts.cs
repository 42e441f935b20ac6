using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>A series, and a like one of the other side.</summary>
/// <param name="Own">The series to explain.</param>
/// <param name="Other">Null for a flat signal.</param>
/// <param name="Score">The score that should be high for the own series.</param>
/// <param name="Rival">The score that it is measured against; -1 for none.</param>
internal sealed record Contrast(Series Own, Series? Other, int Score, int Rival);

/// <summary>Gathers <see cref="Evidence"/> from pairs of series.</summary>
internal static class Contrasts
{
    // Points on the line between the two. Their number is even, so that the noise that a mean loses cancels.
    private const int Points = 4;

    /// <summary>Of each pair for which the solution does not blow up.</summary>
    public static IEnumerable<(Contrast Pair, Evidence Evidence)> Weigh(
        FittedModel model, IEnumerable<Contrast> pairs, int threads)
    {
        var (bank, preprocessing) = (model.Bank, model.Preprocessing);
        float[] Even(Series series) => EvenGrid.Of(preprocessing.Apply(series), preprocessing.GridStep);
        Contrast[] all = [.. pairs.OrderBy(pair => pair.Own.Length)];
        long NumbersIn(int p) => (long)Points * all[p].Own.Length * (bank.Inputs + bank.Blocks.Count) / 4;
        foreach (int[] batch in Batching.Split(Enumerable.Range(0, all.Length), NumbersIn, mostSeries: 16))
        {
            // The other series is cut or repeated to the own one's length.
            float[][] own = Array.ConvertAll(batch, p =>
                Even(all[p].Own) is var grid && grid.Length > bank.Inputs ? grid : [.. grid, .. grid]);
            float[][] other =
            [
                .. batch
                    .Select(p => all[p].Other is { } series ? Even(series) : [0])
                    .Zip(own, (values, like) => like.Select((_, i) => values[i % values.Length]).ToArray()),
            ];
            Signal Between(int p, float share) => new(
                [0, .. Enumerable.Repeat((float)preprocessing.GridStep, (own[p].Length / bank.Inputs) - 1)],
                [.. other[p].Zip(own[p], (from, to) => float.Lerp(from, to, share))]);
            float[] Lead(Contrast pair) =>
                [.. bank.Bias.Select((_, k) => ((k == pair.Score ? 1f : 0) - (k == pair.Rival ? 1 : 0)) / Points)];
            var points = Enumerable.Range(0, batch.Length * Points);
            float[][] gradients = ScoreGradients.Of(
                bank,
                [.. points.Select(i => Between(i / Points, ((i % Points) + 0.5f) / Points))],
                [.. points.Select(i => Lead(all[batch[i / Points]]))],
                threads);

            var found = new Evidence?[batch.Length];
            Workers.For(batch.Length, threads, p =>
            {
                float[] mean = gradients.Skip(p * Points).Take(Points).Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);
                found[p] = mean.All(float.IsFinite) ? Evidence.Of(preprocessing, own[p], other[p], mean) : null;
            });
            foreach (var (p, evidence) in batch.Zip(found).Where(entry => entry.Second is not null))
                yield return (all[p], evidence!);
        }
    }
}
