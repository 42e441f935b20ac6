namespace Naed.Tests;

/// <summary>The exact step of wide blocks, held to the general solver.</summary>
public class FilterTests
{
    private const double Step = 0.05;
    private const int Inputs = 2, Points = 83;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 17)]
    [InlineData(16, 5)]
    public void Its_features_are_the_ramps_along_the_general_solvers_path(int stride, int count)
    {
        const int Parts = 8;
        var rng = new Rng(stride);
        var (bank, signal) = (Draw(stride, count, rng), Noise(rng));
        IEnumerable<double> Expected(Part part)
        {
            using var scope = TorchSharp.torch.NewDisposeScope();
            using var ode = new Bank(part.Form, [part.Block], bank.Bias).CreateOde(new());
            var path = ode.Trajectory(SignalBatch.FromSignals([signal]).Refine(Parts)).detach().contiguous().data<float>();
            double[][] ramps =
            [
                .. path.Select(h => (double)h)
                    .Chunk(Filter.States)
                    .Where((_, t) => t % (Parts * stride) == 0)
                    .Select(part.Filter.OutputsAt),
            ];
            return [.. ramps[0].Select((_, f) => ramps.Average(row => row[f]))];
        }

        Close.Within(2e-4, bank.Parts().SelectMany(Expected), bank.Features([signal], 1)[0].Select(value => (double)value));
    }

    [Fact]
    public void Nodes_added_on_the_lines_between_samples_change_nothing()
    {
        var rng = new Rng(1);
        var (bank, signal) = (Draw(2, 3, rng), Noise(rng));
        List<float> steps = [0], values = [.. signal.Values[..Inputs]];
        for (int t = 1; t < Points; t++)
        {
            float share = (float)rng.Uniform(0.1, 0.9);
            steps.AddRange(share * (float)Step, (1 - share) * (float)Step);
            values.AddRange(
                Enumerable.Range(t * Inputs, Inputs).Select(i => float.Lerp(signal.Values[i - Inputs], signal.Values[i], share)));
            values.AddRange(signal.Values.AsSpan(t * Inputs, Inputs));
        }

        Close.Within(1e-5, bank.Scores([signal], 1)[0], bank.Scores([new([.. steps], [.. values])], 1)[0]);
    }

    [Fact]
    public void Its_adjoint_gives_the_slope_of_the_scores()
    {
        var rng = new Rng(2);
        var (bank, signal, direction) = (Draw(2, 4, rng), Noise(rng), Noise(rng).Values);
        double Margin(float by) =>
            bank.Scores([signal with { Values = [.. signal.Values.Zip(direction, (x, d) => x + (by * d))] }], 1)[0] is var z
                ? z[0] - z[1]
                : 0;
        float[] gradient = bank.Wide.Gradient(signal, [1, -1]);
        double slope = gradient.Zip(direction, (g, d) => (double)g * d).Sum();

        // Against the slope's typical size, since along a random direction it may be nearly zero.
        double typical = Math.Sqrt(gradient.Sum(g => (double)g * g));
        Assert.InRange((((Margin(0.002f) - Margin(-0.002f)) / 0.004) - slope) / typical, -0.03, 0.03);
    }

    private static float[] Normal(int count, Rng rng) => [.. Enumerable.Range(0, count).Select(_ => (float)rng.Normal())];

    private static Signal Noise(Rng rng) => new([0, .. Enumerable.Repeat((float)Step, Points - 1)], Normal(Points * Inputs, rng));

    // With unequal numbers of projections, as after pruning.
    private static Bank Draw(int stride, int count, Rng rng)
    {
        Filter One(int g) => new(
            g + 1,
            (float)(6 * Step * (1 + g)),
            stride,
            Normal(Inputs, rng),
            Normal((1 + (g % 3)) * Filter.States, rng),
            Normal((1 + (g % 3)) * Filter.LevelCount, rng),
            Normal(2 * (1 + (g % 3)) * Filter.LevelCount, rng));
        return new(Filter.Form, [], [0, 0]) { Wide = new(Step, [.. Enumerable.Range(0, count).Select(One)]) };
    }
}
