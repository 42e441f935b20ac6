using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>How wide blocks are drawn, by the same rules for all data. docs/wide.md shows what each is worth.</summary>
internal sealed record WideDesign
{
    // Blocks on x and on its derivative, each with both views, share a window.
    private const int Kinds = 4;

    private const int Row = Filter.States * FilterGroup.Lanes;

    public int Blocks { get; init; } = 96;

    public int Projections { get; init; } = 12;

    public int Shapelets { get; init; } = 36;

    /// <summary>The shortest window, in samples.</summary>
    public double Shortest { get; init; } = 6;

    /// <summary>The longest, in model time: a typical series.</summary>
    public double Longest { get; init; } = PreprocessingFit.Duration;

    /// <summary>For outputs at each sample. Windows take these in turn, or their own length if that is more.</summary>
    public IReadOnlyList<float> Fades { get; init; } = [];

    /// <summary>Outputs take at least this many points in a window, and eight times as many in the longest.</summary>
    public double ReadsInWindow { get; init; } = 8;

    /// <summary>The share of the projections that a constant input does not move.</summary>
    public double Blind { get; init; } = 0.75;

    /// <summary>Half the width of a ramp, in deviations of its projection on one series.</summary>
    public double Softness { get; init; } = 0.05;

    /// <inheritdoc cref="Ridge.Floor"/>
    public double Floor { get; init; } = 0.1;

    /// <inheritdoc cref="Ridge.Emphasis"/>
    public double Emphasis { get; init; } = 4;

    public PreprocessingFit Preprocessing { get; init; } = new() { Derivatives = 1, Asinh = true, PerSeries = null };

    /// <summary>Each block listens to at most this many channels.</summary>
    public int MostMixed { get; init; } = 4;

    /// <summary>Weight that chance gives to a feature seldom changes a class, but is all error in a number.</summary>
    public WideDesign ForNumbers() => this with { Emphasis = 0, Preprocessing = Preprocessing with { Asinh = false } };

    /// <summary>Filters without a read-out, with levels and shapelets from the training series.</summary>
    public FilterBank Draw(TrainingSet data, Rng rng, int threads)
    {
        var preprocessing = data.Preprocessing;
        int count = Blocks, channels = preprocessing.Channels.Count, orders = preprocessing.Derivatives + 1;
        double step = preprocessing.GridStep, shortest = Shortest * preprocessing.Step;
        double range = Math.Max(1, Longest / shortest);
        double WindowAt(double position) => shortest * Math.Pow(range, position / count);
        double[] shifts = [.. Enumerable.Range(0, count).Select(_ => rng.Uniform())];
        Filter One(int g)
        {
            // Those that share a vector share the stride that suits the fastest of them.
            double span = Math.Min(WindowAt(g - (g % FilterGroup.Lanes)) / ReadsInWindow, Longest / (8 * ReadsInWindow));
            int stride = (int)Math.Clamp(span / step, 1, Filter.LongestStride);
            float[] mix = new float[data.Inputs];
            bool constants = preprocessing.PerSeries && g % 16 == 15;
            int first = constants ? orders * channels : g % orders * channels, choices = constants ? channels + 1 : channels;
            foreach (int c in rng.Permutation(choices).Take(1 + rng.Below(Math.Min(choices, MostMixed))))
                mix[first + c] = choices == 1 ? 1 : (float)rng.Normal();
            float[] projections = [.. Enumerable.Range(0, Projections * Filter.States).Select(_ => (float)rng.Normal())];
            for (int p = 0; p < Projections && !constants; p++)
                projections[p * Filter.States] *= rng.Uniform() < Blind ? 0 : 1;
            float window = (float)WindowAt((g / Kinds * Kinds) + (Kinds * shifts[g / Kinds]));
            return new(g + 1, window, stride, mix, projections, new float[Projections * Filter.MostLevels], [])
            {
                Shapelets = new float[Shapelets * Filter.States],
                Normalises = !constants && g % Kinds >= 2,
                Fade = Fades.Count > 0 ? Math.Max(window, Fades[g / Kinds % Fades.Count]) : null,
            };
        }

        Filter[][] groups = [.. Enumerable.Range(0, count).Select(One).Chunk(FilterGroup.Lanes)];
        Rng[] streams = Array.ConvertAll(groups, _ => rng.Fork());
        Workers.For(groups.Length, threads, i => Fit(new(step, groups[i]), data, streams[i]));
        return new(step, [.. groups.SelectMany(group => group)]);
    }

    private void Fit(FilterBank bank, TrainingSet data, Rng rng)
    {
        for (int j = 0; j < Math.Max(Projections, Shapelets); j++)
        {
            using var trace = bank.Groups[0].Trace(EvenGrid.Of(data[rng.Below(data.Count)], bank.Step));
            foreach (var (lane, filter) in bank.Filters.Index())
            {
                if (j < Projections)
                    SetLevels(filter, j, trace.Span[lane..], rng);
                if (j < Shapelets)
                    SetShapelet(filter, j, trace.Span[lane..], bank.Step, rng);
            }
        }
    }

    // The state at a random time at which the window is at least half full.
    private static void SetShapelet(Filter filter, int j, ReadOnlySpan<float> trace, double step, Rng rng)
    {
        int reads = (trace.Length + Row - 1) / Row, first = (int)Math.Min(filter.Window / 2 / step / filter.Stride, reads - 1);
        var state = trace[((first + rng.Below(reads - first)) * Row)..];
        double[] h = new double[Filter.States];
        for (int i = 0; i < h.Length; i++)
            h[i] = state[i * FilterGroup.Lanes];
        foreach (var (i, value) in filter.View(h).Index())
            filter.Shapelets[(j * Filter.States) + i] = (float)value;
    }

    // A projection is scaled by its spread on one series, and gets a random quantile in each third of its values there.
    private void SetLevels(Filter filter, int p, ReadOnlySpan<float> trace, Rng rng)
    {
        const int M = Filter.States, L = Filter.MostLevels, MostValues = 64;
        int reads = (trace.Length + Row - 1) / Row;
        Span<float> values = stackalloc float[Math.Min(reads, MostValues)], c = filter.Projections.AsSpan(p * M, M);
        for (int v = 0; v < values.Length; v++)
        {
            var h = trace[((int)((v + rng.Uniform()) * reads / values.Length) * Row)..];
            for (int i = 0; i < M; i++)
                values[v] += c[i] * h[i * FilterGroup.Lanes];
        }

        values.Sort();
        float scale = (float)(1 / (Softness * Math.Max(TensorPrimitives.StdDev<float>(values), 1e-2)));
        TensorPrimitives.Multiply(c, scale, c);
        for (int l = 0; l < L; l++)
        {
            double position = (l + rng.Uniform()) / L * (values.Length - 1);
            double level = scale * double.Lerp(values[(int)position], values[(int)Math.Ceiling(position)], position % 1);

            // Levels name the outputs, so they are short and differ.
            filter.Levels[(p * L) + l] =
                (float)Math.Round(l == 0 ? level : Math.Max(level, filter.Levels[(p * L) + l - 1] + 0.1), 1);
        }
    }
}
