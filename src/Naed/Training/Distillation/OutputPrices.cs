using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// The parameters that each feature would add: its weights, its own numbers, and its block unless that is there.
/// </summary>
internal sealed class OutputPrices
{
    private readonly (int Block, int Price)[] features;
    private readonly int[] blocks;

    /// <param name="bank">The model.</param>
    /// <param name="stepping">What a wide block is charged beside its numbers, for the work of stepping it.</param>
    public OutputPrices(Bank bank, int stepping = 0)
    {
        static int Numbers(float[] rows, int row) => Filter.States - rows.AsSpan(row * Filter.States, Filter.States).Count(0f);
        static int Own(Filter filter, int f) => f < filter.Levels.Length
            ? 1 + Numbers(filter.Projections, f / filter.LevelCount)
            : Numbers(filter.Shapelets, f - filter.Levels.Length);
        features =
        [
            .. bank.Blocks.SelectMany((_, g) => Enumerable.Repeat((g, bank.ScoreCount), bank.Form.Outputs.Count)),
            .. bank.Filters.SelectMany((filter, g) =>
                Enumerable.Range(0, filter.OutputCount).Select(f => (bank.Blocks.Count + g, bank.ScoreCount + Own(filter, f)))),
        ];
        blocks =
        [
            .. bank.Blocks.Select(block => block.Beta.Concat(block.B).Count(value => value != 0)),
            .. bank.Filters.Select(filter => filter.ParametersOfEquations + stepping),
        ];
    }

    /// <summary>Beyond any budget once it is paid.</summary>
    public int Of(int feature) => features[feature].Price + blocks[features[feature].Block];

    public int Pay(int feature)
    {
        int price = Of(feature);
        (features[feature].Price, blocks[features[feature].Block]) = (int.MaxValue, 0);
        return price;
    }
}
