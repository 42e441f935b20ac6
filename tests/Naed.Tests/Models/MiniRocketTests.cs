namespace Naed.Tests;

public class MiniRocketTests
{
    [Theory]
    [InlineData(2, 1)]
    [InlineData(16, 1)]
    [InlineData(75, 3)]
    public void The_transform_equals_a_plain_convolution(int length, int inputs)
    {
        // Whole numbers add up exactly in any order.
        var rng = new Rng(0);
        Signal Draw(int samples) =>
            new(new float[samples], [.. Enumerable.Range(0, samples * inputs).Select(_ => (float)rng.Below(50))]);
        var transform = RocketTransform.Draw(75, inputs, () => Draw(75), rng);
        var signal = Draw(length);
        List<double> expected = [];
        foreach (var ((d, (dilation, levels)), (k, kernel)) in transform.Scales
                .Index()
                .SelectMany(s => RocketTransform.Kernels.Index().Select(k => (s, k))))
        {
            double At(int t) =>
                t < 0 || t >= length ? 0 : transform.Channels[(d * 84) + k].Sum(c => signal.Values[(t * inputs) + c]);
            int trim = (d + k) % 2 == 1 && 8 * dilation < length ? 4 * dilation : 0;
            double[] output =
            [
                .. Enumerable
                    .Range(trim, length - (2 * trim))
                    .Select(t =>
                        Enumerable.Range(0, 9).Sum(tap => (kernel.Contains(tap) ? 2 : -1) * At(t + ((tap - 4) * dilation)))),
            ];
            expected.AddRange([
                .. transform.Thresholds
                    .Skip(expected.Count)
                    .Take(levels)
                    .Select(level => output.Average(v => v > level ? 1.0 : 0)),
            ]);
        }

        float[] features = new float[9996];
        transform.Apply(signal, features);
        Close.Within(1e-6, expected, features.Select(f => (double)f));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(70)]
    public void Ridge_regression_finds_the_rule_whether_whole_or_in_parts(int part)
    {
        var rng = new Rng(0);
        float[][] rows =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(_ => new[] { (float)rng.Normal(), 5 + (100 * (float)rng.Normal()), 7, (float)rng.Normal() }),
        ];
        int[] classes = [.. rows.Select(row => row[0] + (row[1] / 100) > 0.5 ? 1 : 0)];
        var ridge = new Ridge(
            (i, row) => rows[i].CopyTo(row),
            4,
            [.. classes.Select(k => new float[] { 1 - k, k })],
            new ClassObjective(["0", "1"]),
            1)
        {
            Part = part,
        };
        var (weights, bias, loss, _, _, _, _) = ridge.Solve(rng);
        Assert.InRange(
            rows.Where(
                    (row, i) =>
                        row.Select((x, f) => x * (weights[4 + f] - weights[f])).Sum() + bias[1] > bias[0] == (classes[i] == 1))
                .Count(),
            380,
            400);
        Assert.InRange(weights[4] / weights[5], 85, 115);
        Assert.InRange(loss, 0, 0.2);
    }
}
