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
    public void Its_features_are_the_mean_ramps_and_least_distances_along_the_general_solvers_path(int stride, int count)
    {
        const int Parts = 8;
        var rng = new Rng(stride);
        var (bank, signal) = (Draw(stride, count, rng), Noise(rng));
        IEnumerable<double> Expected(Part part)
        {
            using var scope = TorchSharp.torch.NewDisposeScope();
            using var ode = new Bank(part.Form, [part.Block], bank.Bias).CreateOde(new());
            var path = ode.Trajectory(SignalBatch.FromSignals([signal]).Refine(Parts)).detach().contiguous().data<float>();
            double[][] reads =
            [
                .. path.Select(h => (double)h)
                    .Chunk(Filter.States)
                    .Where((_, t) => t % (Parts * stride) == 0)
                    .Select(part.Filter.OutputsAt),
            ];
            return [.. reads[0].Select(
                (_, f) => f < part.Filter.Levels.Length ? reads.Average(row => row[f]) : reads.Min(row => row[f]))];
        }

        Close.Within(2e-4, bank.Parts().SelectMany(Expected), bank.Features([signal], 1)[0].Select(value => (double)value));
    }

    [Fact]
    public void A_state_recalls_its_window_and_a_stored_one_is_found_wherever_it_lies()
    {
        const int Window = 40;
        static double Bump(double t) => Math.Abs(t) < Window / 2 ? Math.Pow(double.CosPi(t / Window), 2) * (1 + (t / Window)) : 0;
        static float[] With(int at, double size) => [.. Enumerable.Range(0, 200).Select(t => (float)(size * Bump(t - at)))];
        var filter = new Filter(1, (float)(Window * Step), 1, [1], [], [], [0]) { Shapelets = new float[Filter.States] };
        using var trace = new FilterBank(Step, [filter]).Groups[0].Trace(With(50, 3));
        double[] h = [.. trace.Span.ToArray().Where((_, i) => i % FilterGroup.Lanes == 0).Chunk(Filter.States).ElementAt(70)
            .Select(v => (double)v)];
        double[] ages = [0.1, 0.3, 0.5, 0.7, 0.9];
        Close.Within(0.05, ages.Select(age => 3 * Bump(Window * (0.5 - age))), ages.Select(age => Filter.Recall(h, age)));

        float Distance(float[] points, bool normalises)
        {
            var own = filter with { Normalises = normalises };
            float[] feature = [0];
            new FilterBank(Step, [own with { Shapelets = [.. own.View(h).Select(v => (float)v)] }])
                .Features(points, [points.Length], feature);
            return feature[0];
        }

        Assert.InRange(Distance(With(130, 3), normalises: false), 0.099, 0.101);
        Assert.InRange(Distance(With(130, 9), normalises: false), 0.5, 10);
        Assert.InRange(Distance(With(130, 9), normalises: true), 0.099, 0.12);
        Assert.InRange(Distance(With(130, 0), normalises: true), 0.5, 10);
    }

    [Fact]
    public void Outputs_that_fade_forget_what_came_long_before()
    {
        var rng = new Rng(3);
        var (bank, ending) = (Draw(2, 4, rng, fade: 0.3f).Wide, Noise(rng).Values);
        float[] After(float[] past)
        {
            float[] features = new float[bank.FeatureCount], points = [.. past, .. ending, .. ending, .. ending];
            bank.Features(points, [points.Length / Inputs], features);
            return features;
        }

        Close.Within(1e-4, After([]).Select(v => (double)v), After(Normal(5000 * Inputs, rng)).Select(v => (double)v));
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

    [Theory]
    [InlineData(null)]
    [InlineData(3f)]
    public void Its_adjoint_gives_the_slope_of_the_scores(float? fade)
    {
        var rng = new Rng(2);
        var (bank, signal, direction) = (Draw(2, 4, rng, fade), Noise(rng), Noise(rng).Values);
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

    // With unequal numbers of outputs, as after pruning.
    private static Bank Draw(int stride, int count, Rng rng, float? fade = null)
    {
        Filter One(int g)
        {
            int projections = (g + 1) % 3, levels = 1 + (g % 2 * 2), shapelets = 1 + (g % 4);
            return new(
                g + 1,
                (float)(6 * Step * (1 + g)),
                stride,
                Normal(Inputs, rng),
                Normal(projections * Filter.States, rng),
                Normal(projections * levels, rng),
                Normal(2 * ((projections * levels) + shapelets), rng))
            {
                Shapelets = Normal(shapelets * Filter.States, rng),
                Normalises = g % 2 == 1,
                Fade = fade,
            };
        }

        return new(Filter.Form, [], [0, 0]) { Wide = new(Step, [.. Enumerable.Range(0, count).Select(One)]) };
    }
}
