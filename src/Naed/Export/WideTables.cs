using Naed.Dynamics;

namespace Naed.Export;

/// <summary>Wide blocks as the tables of exported C. Blocks of one window share their step.</summary>
internal sealed class WideTables
{
    public WideTables(Bank bank)
    {
        var (filters, step) = (bank.Filters, bank.Wide?.Step ?? 0);
        Filter[] windows = [.. filters.DistinctBy(own => own.Window)];
        Paces = [.. filters.Select(own => (own.Stride, own.Keep(step))).Distinct()];
        Steps =
            Array.ConvertAll(windows, own => own.StepRows(step).SelectMany(row => row).Select(value => (float)value).ToArray());
        Levels = filters.Select(own => own.LevelCount).DefaultIfEmpty().Max();
        foreach (var own in filters)
        {
            float[] WeightsOf(int output) => [.. own.A.Chunk(own.OutputCount).Select(row => row[output])];
            foreach (var (p, c) in own.Projections.Chunk(Filter.States).Index())
            {
                // One with fewer levels than others is padded with ramps that nothing reads.
                int[] ramps = [.. Enumerable.Range(p * own.LevelCount, own.LevelCount)];
                int spare = Levels - ramps.Length;
                OfProjections.Add((
                    c,
                    [.. ramps.Select(f => own.Levels[f]), .. new float[spare]],
                    [.. ramps.SelectMany(WeightsOf), .. new float[spare * bank.ScoreCount]]));
            }

            OfShapelets.AddRange(own.Shapelets.Chunk(Filter.States).Select((s, j) => (s, WeightsOf(own.Levels.Length + j))));
            int window = Array.FindIndex(windows, other => other.Window == own.Window);
            int pace = Array.IndexOf(Paces, (own.Stride, own.Keep(step)));
            Blocks.Add((own.Number, own.Mix, [window, pace, own.Normalises ? 1 : 0, Projections, Shapelets]));
        }
    }

    public (int Stride, float Keep)[] Paces { get; }

    public float[][] Steps { get; }

    public int Levels { get; }

    public List<(int Number, float[] Mix, int[] Indices)> Blocks { get; } = [];

    public List<(float[] C, float[] Levels, float[] Weights)> OfProjections { get; } = [];

    public List<(float[] State, float[] Weights)> OfShapelets { get; } = [];

    public int Projections => OfProjections.Count;

    public int Shapelets => OfShapelets.Count;

    public (string, int)[] Sizes =>
    [
        ("wide_blocks", Blocks.Count), ("wide_states", Filter.States), ("paces", Paces.Length), ("levels", Levels),
        ("shapelets", Shapelets),
    ];

    /// <summary>Of four bytes, in all tables.</summary>
    public int Words =>
        (2 * Paces.Length) + Steps.Sum(rows => rows.Length) + Blocks.Sum(own => own.Mix.Length + own.Indices.Length)
        + OfProjections.Sum(own => own.C.Length + own.Levels.Length + own.Weights.Length)
        + OfShapelets.Sum(own => own.State.Length + own.Weights.Length);
}
