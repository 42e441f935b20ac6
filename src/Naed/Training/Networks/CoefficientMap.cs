using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A number for each coefficient of a bank, such as its step size, in arrays of the same shapes.</summary>
internal sealed record CoefficientMap(IReadOnlyList<BlockMap> Blocks, float[] Bias)
{
    /// <summary>A function of each coefficient's value.</summary>
    public static CoefficientMap Of(Bank bank, Func<float, float> number)
    {
        float[] Each(float[] values) => [.. values.Select(number)];
        return new(
            [.. bank.Blocks.Select(block => new BlockMap(Each(block.Beta), Each(block.B), Each(block.A)))],
            Each(bank.Bias));
    }

    /// <summary>These numbers, but zero in the blocks wherever the other map is.</summary>
    public CoefficientMap Where(CoefficientMap kept)
    {
        static float[] Each(float[] own, float[] mask) => [.. own.Zip(mask, (value, keep) => keep == 0 ? 0 : value)];
        return this with
        {
            Blocks = [.. Blocks.Zip(kept.Blocks, (a, b) => new BlockMap(Each(a.Beta, b.Beta), Each(a.B, b.B), Each(a.A, b.A)))],
        };
    }

    /// <summary>
    /// As the optimiser has them: every block's beta, every block's B, then A [scores, blocks, outputs] and the bias.
    /// </summary>
    public float[] Flatten()
    {
        int width = Blocks[0].A.Length / Bias.Length;
        return
        [
            .. Blocks.SelectMany(block => block.Beta),
            .. Blocks.SelectMany(block => block.B),
            .. Bias.SelectMany((_, k) => Blocks.SelectMany(block => block.A[(k * width)..((k + 1) * width)])),
            .. Bias,
        ];
    }
}

internal sealed record BlockMap(float[] Beta, float[] B, float[] A);
