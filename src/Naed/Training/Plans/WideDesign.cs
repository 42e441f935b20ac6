using System.Numerics.Tensors;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>How wide blocks are drawn, by the same rules for all data. docs/wide.md shows what each is worth.</summary>
internal sealed record WideDesign
{
    public int Blocks { get; init; } = 160;

    public int Projections { get; init; } = 16;

    /// <summary>The shortest window, in samples. The longest is a typical series.</summary>
    public double Shortest { get; init; } = 6;

    /// <summary>Averages take at least this many points in a window.</summary>
    public double ReadsInWindow { get; init; } = 8;

    /// <summary>The share of the projections that a constant input does not move.</summary>
    public double Blind { get; init; } = 0.75;

    /// <summary>Half the width of a ramp, in deviations of its projection on one series.</summary>
    public double Softness { get; init; } = 0.05;

    /// <inheritdoc cref="Ridge.Floor"/>
    public double Floor { get; init; } = 0.1;

    public PreprocessingFit Preprocessing { get; init; } = new() { Derivatives = 1, Asinh = true, PerSeries = null };

    /// <summary>Each block listens to at most this many channels.</summary>
    public int MostMixed { get; init; } = 4;

    /// <summary>Filters without a read-out, with levels from the training series.</summary>
    public FilterBank Draw(TrainingSet data, Rng rng, int threads)
    {
        var preprocessing = data.Preprocessing;
        int count = Blocks, channels = preprocessing.Channels.Count, orders = preprocessing.Derivatives + 1;
        double step = preprocessing.GridStep, shortest = Shortest * preprocessing.Step;
        double range = Math.Max(1, PreprocessingFit.Duration / shortest);
        double WindowAt(double position) => shortest * Math.Pow(range, position / count);
        Filter One(int g)
        {
            // Those that share a vector share the stride that suits the fastest of them.
            double span = Math.Min(WindowAt(g - (g % FilterGroup.Lanes)) / ReadsInWindow, PreprocessingFit.Duration / 64);
            int stride = (int)Math.Clamp(span / step, 1, Filter.LongestStride);
            float[] mix = new float[data.Inputs];
            bool constants = preprocessing.PerSeries && g % 16 == 15;
            int first = constants ? orders * channels : g % orders * channels, choices = constants ? channels + 1 : channels;
            foreach (int c in rng.Permutation(choices).Take(1 + rng.Below(Math.Min(choices, MostMixed))))
                mix[first + c] = choices == 1 ? 1 : (float)rng.Normal();
            float[] projections = [.. Enumerable.Range(0, Projections * Filter.States).Select(_ => (float)rng.Normal())];
            for (int p = 0; p < Projections && !constants; p++)
                projections[p * Filter.States] *= rng.Uniform() < Blind ? 0 : 1;
            return new(
                g + 1,
                (float)WindowAt(g + rng.Uniform()),
                stride,
                mix,
                projections,
                new float[Projections * Filter.LevelCount],
                []);
        }

        Filter[][] groups = [.. Enumerable.Range(0, count).Select(One).Chunk(FilterGroup.Lanes)];
        Rng[] streams = Array.ConvertAll(groups, _ => rng.Fork());
        Workers.For(groups.Length, threads, i => SetLevels(new(step, groups[i]), data, streams[i]));
        return new(step, [.. groups.SelectMany(group => group)]);
    }

    // Each projection is scaled by its spread on one random series, and gets a random quantile in each third of its values there.
    private void SetLevels(FilterBank bank, TrainingSet data, Rng rng)
    {
        const int M = Filter.States, L = Filter.LevelCount, MostValues = 64;
        var group = bank.Groups.Single();
        for (int p = 0; p < Projections; p++)
        {
            float[] points = EvenGrid.Of(data[rng.Below(data.Count)], bank.Step);
            int reads = group.Reads(points.Length / bank.Inputs);
            using Scratch trace = new((long)reads * M * FilterGroup.Lanes), memory = new(group.StateFloats);
            memory.Span.Clear();
            group.Advance(memory.Span, points, first: 0, trace.Span);
            float[] values = new float[Math.Min(reads, MostValues)];
            foreach (var (lane, filter) in bank.Filters.Index())
            {
                var c = filter.Projections.AsSpan(p * M, M);
                for (int v = 0; v < values.Length; v++)
                {
                    var h = trace.Span[(((int)((v + rng.Uniform()) * reads / values.Length) * M * FilterGroup.Lanes) + lane)..];
                    values[v] = 0;
                    for (int i = 0; i < M; i++)
                        values[v] += c[i] * h[i * FilterGroup.Lanes];
                }

                Array.Sort(values);
                float scale = (float)(1 / (Softness * Math.Max(TensorPrimitives.StdDev<float>(values), 1e-2)));
                TensorPrimitives.Multiply(c, scale, c);
                for (int l = 0; l < L; l++)
                {
                    double position = (l + rng.Uniform()) / L * (values.Length - 1);
                    double level = scale * double.Lerp(values[(int)position], values[(int)Math.Ceiling(position)], position % 1);

                    // Levels name the outputs, so they are short and differ.
                    filter.Levels[(p * L) + l] = (float)
                        Math.Round(l == 0 ? level : Math.Max(level, filter.Levels[(p * L) + l - 1] + 0.1), 1);
                }
            }
        }
    }
}
