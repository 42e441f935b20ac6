using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A probe that has learned from all of some normal data, and one for each fold that has not seen that fold.</summary>
/// <param name="Whole">From all of it.</param>
/// <param name="WithoutFold">Cross-fitted.</param>
internal sealed record ProbeFit(Probe Whole, Probe[] WithoutFold)
{
    private const int MostPoints = 6000;

    // A relation must halve the variance on held-out data, and each further partner must take a tenth of what is left.
    private const double MostUnexplained = 0.5, GainOfPartner = 0.1;

    private static IEnumerable<int> Folds => Enumerable.Range(0, NormalData.FoldCount);

    public static ProbeFit Unchanged(Probe probe) => new(probe, [.. Folds.Select(_ => probe)]);

    /// <summary>Adds up to so many stored states.</summary>
    public static ProbeFit OfDistance(NormalRunning model, Probe probe, NormalData data, int count, Rng rng)
    {
        var (points, samples) = (new List<float>(), new List<int>());
        double pace = model.Clocks[probe.Channel].Interval / model.Interval,
            chance = Math.Min(MostPoints * pace / data.Measured.Length, 4.0 / probe.Stride);
        var (before, last) = (new float[Codebook.Width], int.MinValue);

        // Points lie at random moments between samples, because another recording of a cycle is sampled at other phases.
        data.Visit(model, probe, (sample, view) =>
        {
            if (rng.Uniform() < chance)
            {
                float share = sample < last + (1.5 * pace) && Array.BinarySearch(data.Firsts, sample) < 0 ? (float)rng.Uniform()
                    : 1;
                for (int j = 0; j < before.Length; j++)
                    points.Add(float.Lerp(before[j], view[j], share));
                samples.Add(sample);
            }

            view.CopyTo(before);
            last = sample;
        });
        float[][] views = [.. points.Chunk(Codebook.Width)];
        if (probe is { Measure: Measure.Shape, Floor: 0 })
        {
            // Faint noise has no shape.
            probe = probe with
            {
                Floor = (0.1f * views.Select(view => TensorPrimitives.Norm(view)).DefaultIfEmpty().Median())
                + 1e-3f
            };
            Array.ForEach(views, view => TensorPrimitives.Divide(view, TensorPrimitives.Norm(view) + probe.Floor, view));
        }

        // A window that is nearly one of the held-out ones would flatter the fold.
        int guard = (int)Math.Min(pace * probe.Window / 4, data.Folds.Length);
        int FoldAt(int sample) => data.Folds[Math.Clamp(sample, 0, data.Folds.Length - 1)];
        bool IsClear(int sample, int fold) =>
            FoldAt(sample) != fold && FoldAt(sample - guard) != fold && FoldAt(sample + guard) != fold;
        float radius = Math.Max(1e-3f, probe.Indicators[0].Causal.Median + (probe.Indicators[0].Causal.Spread / 2));
        Probe Without(int fold)
        {
            float[][] clear = [.. views.Where((_, i) => IsClear(samples[i], fold))];
            float[] flat = new float[clear.Length * Codebook.Width];
            foreach (var (i, view) in clear.Index())
                view.CopyTo(flat, i * Codebook.Width);
            var codebook = Quantiser.Extend(probe.Codebook, new(flat), count, radius);
            return probe with { Codebook = codebook.Count > 0 ? codebook : new(new float[Codebook.Width]) };
        }

        return new(Without(-1), [.. Folds.Select(Without)]);
    }

    /// <summary>By least squares. A new relation keeps the partners that earn their place, and is null if none does.</summary>
    public static ProbeFit? OfFit(NormalRunning model, Probe probe, NormalData data)
    {
        int size = probe.TermCount;
        Gram[] grams = [.. Folds.Select(_ => new Gram(size))];
        data.Visit(model, probe, (sample, terms) => TensorPrimitives.ConvertChecked(terms, grams[data.Folds[sample]].Next()));
        double[][] sums = Array.ConvertAll(grams, gram => gram.ToArray());
        ProbeFit With(int partners)
        {
            var fewer = probe with { Partners = probe.Partners[..partners] };
            Probe Without(int fold)
            {
                int n = fewer.TermCount;
                double[] moments = probe.Moments.Length > 0 ? [.. probe.Moments] : new double[n * n];
                foreach (double[] own in sums.Where((_, other) => other != fold))
                    TensorPrimitives.Add<double>(moments, Corner(own, size, n), moments);
                return Solved(fewer with { Moments = moments }, model.Samples + data.Measured.Length);
            }

            return new(Without(-1), [.. Folds.Select(Without)]);
        }

        if (probe.Moments.Length > 0 || probe.Measure == Measure.Innovation)
            return With(probe.Partners.Length).CoveringOldData(probe);

        // A relation's second term is 1, so its moments hold the count and the sums.
        (double Count, double Sum, double Squares) Residuals(Probe own, int fold)
        {
            double[] moments = Corner(sums[fold], size, own.TermCount);
            var withOne = moments.AsSpan(own.TermCount, own.TermCount);
            return (withOne[1], TensorPrimitives.Dot(withOne, Coefficients(own)), Squares(own, moments));
        }

        double squares = sums.Sum(own => own[0]) - (Math.Pow(sums.Sum(own => own[1]), 2) / sums.Sum(own => own[size + 1]));
        var (best, wanted) = ((ProbeFit?)null, MostUnexplained * squares);
        foreach (var fit in Enumerable.Range(1, probe.Partners.Length).Select(With))
        {
            // Two channels that both wander seem related for a while, but then the residual wanders too.
            var residuals = fit.WithoutFold.Select(Residuals).ToList();
            double left = residuals.Sum(own => own.Squares);
            if (left < wanted && !(left > 1e-4 * squares && NormalData.Drift(residuals) > NormalData.MostDrift))
                (best, wanted) = (fit, ((1 - GainOfPartner) * left) - (1e-5 * squares));
        }

        return best;
    }

    public ProbeFit With(Indicator[] indicators) =>
        new(Whole with { Indicators = indicators }, Array.ConvertAll(WithoutFold, own => own with { Indicators = indicators }));

    private static double[] Corner(double[] matrix, int size, int n) =>
        [.. Enumerable.Range(0, n * n).Select(i => matrix[(i / n * size) + (i % n)])];

    private static double[] Coefficients(Probe probe) => [1, .. probe.Weights.Select(weight => -(double)weight)];

    private static double Squares(Probe probe, double[] moments) => Coefficients(probe) is var c
        ? Math.Max(0, moments.Chunk(c.Length).Zip(c, (row, weight) => weight * TensorPrimitives.Dot<double>(row, c)).Sum())
        : 0;

    // The small ridge keeps the weights of terms that are nearly alike, or nearly zero, within single precision.
    private static Probe Solved(Probe probe, long samples)
    {
        int n = probe.TermCount - 1;
        double[] normal = [.. probe.Moments.Chunk(n + 1).Skip(1).SelectMany(row => row[1..])];
        for (int i = 0; i < n; i++)
            normal[i * (n + 1)] += 1e-5 * samples;
        Triangular.Factor(normal, n);
        return probe with { Weights = [.. Triangular.Solve(normal, probe.Moments[1..(n + 1)]).Select(weight => (float)weight)] };
    }

    // New weights suit the old data less well, by a factor that its moments tell.
    private ProbeFit CoveringOldData(Probe old)
    {
        float factor = old.Moments.Length == 0 ? 1
            : (float)Math.Sqrt(Math.Max(1, (Squares(Whole, old.Moments) + 1e-2) / (Squares(old, old.Moments) + 1e-2)));
        Norm Widened(Norm norm) => new(factor * norm.Median, factor * norm.Spread);
        return With([.. old.Indicators.Select(own => own with { Causal = Widened(own.Causal), Centred = Widened(own.Centred) })]);
    }
}
