using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lane = System.Numerics.Vector<float>;
using Vector = System.Numerics.Vector;

namespace Naed.Dynamics;

/// <summary>
/// A <see cref="FadingModel"/> along one signal, with its blocks across the lanes. It allocates nothing for a step.
/// </summary>
/// <remarks>Nothing is summed without fading, so rounding errors fade too.</remarks>
internal sealed class FadingState
{
    // The rows of beta: two states, over h1, h2 and 1
    private const int BetaSize = 6;

    private readonly Bank bank;
    private readonly FilterState? filters;
    private readonly float[] features;
    private readonly (int Coordinate, float Level)[] steps;
    private readonly float[] fades, shares;
    private readonly int inputs, outputs;

    // For each vector of blocks: [beta, B], the read-out [scores, outputs], the outputs, and c + B x at the last node.
    private readonly Lane[] equations, weights, state, forcing;

    public FadingState(Bank bank)
    {
        var form = bank.Form.Outputs;
        (this.bank, inputs, outputs, fades) = (bank, bank.Inputs, form.Count, [.. form.Fades!]);
        (filters, features) = (bank.Wide is null ? null : new(bank.Wide), new float[bank.Wide?.FeatureCount ?? 0]);
        steps = [.. form.Averages.Select(term => (term.Factors[0].Coordinate, (float)term.Factors[0].Parameter))];

        // Spare lanes repeat the first block, without a read-out.
        int vectors = (bank.Blocks.Count + Lane.Count - 1) / Lane.Count;
        Lane[] Across(int size, Func<Block, int, float> entry, bool padded)
        {
            var table = new Lane[vectors * size];
            var floats = MemoryMarshal.Cast<Lane, float>(table.AsSpan());
            for (int g = 0; g < (padded ? vectors * Lane.Count : bank.Blocks.Count); g++)
            {
                for (int i = 0; i < size; i++)
                {
                    floats[(((g / Lane.Count * size) + i) * Lane.Count) + (g % Lane.Count)] = entry(
                        bank.Blocks[g < bank.Blocks.Count ? g : 0], i);
                }
            }

            return table;
        }

        equations = Across(
            BetaSize + (2 * inputs), (block, i) => i < BetaSize ? block.Beta[i] : block.B[i - BetaSize], padded: true);
        weights = Across(bank.ScoreCount * outputs, (block, i) => block.A[i], padded: false);
        (state, forcing, shares) = (new Lane[vectors * outputs], new Lane[vectors * 2], new float[fades.Length]);
    }

    /// <summary>
    /// Moves on by dt with RK4. With dt = 0 it starts anew, settled as if the inputs had always had these values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float dt, ReadOnlySpan<float> x)
    {
        if (dt == 0)
            filters?.Reset();
        filters?.Step(dt, x);
        for (int f = 0; f < fades.Length; f++)
            shares[f] = dt / (fades[f] + dt);
        for (int v = 0, size = BetaSize + (2 * inputs); v < forcing.Length / 2; v++)
        {
            ReadOnlySpan<Lane> own = equations.AsSpan(v * size, size);
            var y = state.AsSpan(v * outputs, outputs);
            Lane a = own[0], b = own[1], c = own[3], d = own[4], u1 = own[2] + new Lane(FilterGroup.Trickle), u2 = own[5];
            for (int i = 0; i < x.Length; i++)
                (u1, u2) = (u1 + (own[BetaSize + i] * x[i]), u2 + (own[BetaSize + inputs + i] * x[i]));
            if (dt == 0)
            {
                var determinant = (a * d) - (b * c);
                (y[0], y[1]) = (((b * u2) - (d * u1)) / determinant, ((c * u1) - (a * u2)) / determinant);
            }
            else
            {
                Lane h1 = y[0], h2 = y[1], before1 = forcing[2 * v], before2 = forcing[(2 * v) + 1];
                Lane middle1 = 0.5f * (before1 + u1), middle2 = 0.5f * (before2 + u2);
                var (p1, p2) = Field(a, b, c, d, h1, h2, before1, before2);
                var (q1, q2) = Field(a, b, c, d, h1 + (dt / 2 * p1), h2 + (dt / 2 * p2), middle1, middle2);
                var (r1, r2) = Field(a, b, c, d, h1 + (dt / 2 * q1), h2 + (dt / 2 * q2), middle1, middle2);
                var (s1, s2) = Field(a, b, c, d, h1 + (dt * r1), h2 + (dt * r2), u1, u2);
                (y[0], y[1]) = (h1 + (dt / 6 * (p1 + s1 + (2 * (q1 + r1)))), h2 + (dt / 6 * (p2 + s2 + (2 * (q2 + r2)))));
            }

            (forcing[2 * v], forcing[(2 * v) + 1]) = (u1, u2);
            for (int j = 0; j < steps.Length; j++)
            {
                var z = y[steps[j].Coordinate] - new Lane(steps[j].Level);
                var term = z / (Lane.One + Vector.Abs(z));
                for (int f = 0, at = 2 + j; f < shares.Length; f++, at += steps.Length)
                    y[at] = dt == 0 ? term : y[at] + (shares[f] * (term - y[at]));
            }
        }
    }

    /// <summary>The scores at the last node, whose inputs are x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(ReadOnlySpan<float> x, Span<double> scores)
    {
        for (int k = 0; k < scores.Length; k++)
        {
            var sum = Lane.Zero;
            for (int v = 0; v < forcing.Length / 2; v++)
            {
                ReadOnlySpan<Lane> own = weights.AsSpan(((v * scores.Length) + k) * outputs, outputs),
                    y = state.AsSpan(v * outputs, outputs);
                for (int j = 0; j < y.Length; j++)
                    sum = Vector.MultiplyAddEstimate(own[j], y[j], sum);
            }

            float score = bank.Bias[k] + Vector.Sum(sum);
            for (int i = 0; i < x.Length; i++)
                score += bank.Direct![(k * inputs) + i] * x[i];
            scores[k] = score;
        }

        filters?.Read(features);
        bank.Wide?.AddScores(features, scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lane, Lane) Field(Lane a, Lane b, Lane c, Lane d, Lane h1, Lane h2, Lane u1, Lane u2) =>
        ((a * h1) + (b * h2) + u1, (c * h1) + (d * h2) + u2);
}
