namespace Naed.Tests;

public class StabilityTests
{
    public static TheoryData<string> Specs => ["poly:2,1", "fourier:2,1", "bank:6", "bank"];

    [Fact]
    public void The_constants_match_their_closed_forms()
    {
        // h' = -2 h + 6 x and z = (h, -h) over T = 5: centred, |A| |B| / 2 = 3 sqrt(2), and Gronwall multiplies that by exp(2 T).
        var model = Toy.ByHand(Terms.Polynomial(1, 1), [0, -1], [3], [1, -1]);
        double sharp = 3 * Math.Sqrt(2);
        Close.Within(
            1e-9,
            new[] { sharp * Math.Exp(10), sharp, sharp }.Select(Math.Log10),
            model.Stability.Lipschitz().Select(bound => bound.Log10));

        // Under x = 1, h(T) = 3, so the margin is 6; a kick at the end moves it by 12 for each unit.
        var series = Series.FromValues(
            [.. Enumerable.Repeat(1.0, 2001)],
            times: [.. Enumerable.Range(0, 2001).Select(t => t / 400.0)]);
        Close.Within(2e-3, [0.5, 0.5], [model.Stability.Radius(series), model.Stability.EstimatedRadius(series)]);

        // The variance is sigma^2 sharp^2 / 4.
        Close.Relative(
            1e-2,
            [2 * Math.Exp(-0.25 / (2 * 0.01 * 18 / 4))],
            [model.Stability.TailProbability(change: 0.5, noise: 0.1)]);
        Assert.Contains("astronomically", model.Stability.Lipschitz(duration: 1000)[0].ToString());
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void No_random_or_gradient_directed_change_beats_the_bounds(string spec)
    {
        var (classifier, rng) = (Toy.Model(spec), new Rng(0));
        foreach (var series in Toy.Awkward(6, seed: 1))
        {
            var course = new SeriesResponse(classifier.Fitted, series);
            double lipschitz = classifier.Stability.Lipschitz(course.Duration).Min(bound => bound.Value),
                radius = classifier.Stability.Radius(series);
            double[] before = Softmax.Probabilities(course.Scores());
            int[] order = [.. Enumerable.Range(0, 3).OrderByDescending(k => before[k])];
            double[][] toward = course.Sensitivity(order[1], order[0]);
            var peak = toward.MaxBy(Length);
            double[][][] directions =
            [
                toward,
                [.. toward.Select(row => row == peak ? row : new double[row.Length])],
                .. Enumerable.Range(0, 5).Select(_ => toward.Select(row => Array.ConvertAll(row, _ => rng.Normal())).ToArray()),
            ];
            foreach (double[][] direction in directions)
            {
                double[] After(double size) => Changed(classifier, course, direction, size / Size(course, direction));
                Assert.All([0.01, 1], size =>
                    Assert.InRange(Length([.. After(size).Zip(before, (p, q) => p - q)]), 0, lipschitz * size));
                Assert.Equal(order[0], After(0.99 * radius).Index().MaxBy(entry => entry.Item).Index);
            }

            Assert.InRange(radius, double.Epsilon, 1.001 * classifier.Stability.EstimatedRadius(series));
        }
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void Sensitivity_predicts_the_effect_of_a_small_change(string spec)
    {
        var classifier = Toy.Model(spec);
        var course = new SeriesResponse(classifier.Fitted, Toy.Awkward()[0]);
        double[][] sensitivity = course.Sensitivity(0, 1);
        double Margin(double by) => Changed(classifier, course, sensitivity, by) is var p ? Math.Log(p[0] / p[1]) : 0;
        // A longer step would cross the corners of ramps and least distances.
        double step = 0.002 / sensitivity.Max(Length),
            expected = Size(course, [.. sensitivity.Select(row => new[] { Math.Pow(Length(row), 2) })]);
        Close.Relative(0.03, [expected], [(Margin(step) - Margin(-step)) / (2 * step)]);
    }

    [Theory]
    [InlineData("poly:2,1")]
    [InlineData("bank:6")]
    public void White_noise_stays_within_the_tail_bound(string spec)
    {
        // The noise at which the bound first says something, and a series of doubtful class, where softmax is steepest
        var (classifier, rng) = (Toy.Model(spec), new Rng(0));
        var course = Toy.Awkward(seed: 1)
            .Select(s => new SeriesResponse(classifier.Fitted, s))
            .MinBy(c => Softmax.Probabilities(c.Scores()).Max());
        double Tail(double noise) => classifier.Stability.TailProbability(0.05, noise, course.Duration);
        double noise = Enumerable.Range(0, 200).Select(i => Math.Pow(0.8, i)).First(sigma => Tail(sigma) < 0.5);
        double[] before = Softmax.Probabilities(course.Scores());
        double deviation = noise / Math.Sqrt(course.Duration / (course.Times.Length - 1));
        double[] Draw() =>
            Changed(
                classifier,
                course,
                [.. course.Signal.Values.Select(_ => rng.Normal()).Chunk(course.Signal.Inputs)],
                deviation);
        double[] moves = [.. Enumerable.Range(0, 300).Select(_ => Length([.. Draw().Zip(before, (p, q) => p - q)]))];
        Assert.InRange(moves.Average(move => move < 0.05 ? 0.0 : 1), 0, Tail(noise));
        Assert.True(moves.Max() > 0);
    }

    [Fact]
    public void A_quadratic_term_has_no_global_bound_unless_it_is_zero()
    {
        Stability With(float square) => Toy.ByHand(Terms.Polynomial(1, 2), [0, -1, square], [1], [1, -1]).Stability;
        Assert.True(With(0).HasGlobalBound);
        Assert.Contains("h1^2/2 grows", Assert.Throws<InputException>(() => With(1e-3f).Lipschitz()).Message);
        Assert.InRange(With(1e-3f).EstimatedRadius(Series.FromValues([1, 1, 1])), 0.1, 10);
        Close.Within(1e-3, [1], [With(1).Distance(Series.FromValues([1, 1, 1]), Series.FromValues([1, 2, 0]))]);
    }

    private static double Length(double[] vector) => Math.Sqrt(vector.Sum(v => v * v));

    private static double Size(SeriesResponse course, double[][] change) =>
        Enumerable
            .Range(1, change.Length - 1)
            .Sum(t => (course.Times[t] - course.Times[t - 1]) * (Length(change[t]) + Length(change[t - 1])) / 2);

    private static double[] Changed(Classifier classifier, SeriesResponse course, double[][] direction, double by)
    {
        var signal = course.Signal with
        {
            Values = [.. course.Signal.Values.Zip(direction.SelectMany(row => row), (x, eta) => (float)(x + (by * eta)))],
        };
        return Softmax.Probabilities(classifier.Fitted.Scorer.Scores([signal], 1)[0]);
    }
}
