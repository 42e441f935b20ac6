using Naed.Plots;

namespace Naed.Tests;

/// <summary>One class has a notched pulse somewhere, and the other a plain one.</summary>
public class StoredShapeTests
{
    private const double Level = 500, Height = 40, Interval = 0.5;

    [Theory]
    [InlineData("bank", 1)]
    [InlineData("wide:32", 2)]
    public void The_best_shape_is_drawn_on_the_pulse_in_the_datas_units(string spec, int channels)
    {
        var (data, fresh) = (Pulses(channels, seed: 0), Pulses(channels, seed: 1));
        var model = Classifier.Train(data.Series, new() { Model = spec });
        var (bank, preprocessing) = (model.Fitted.Bank, model.Fitted.Preprocessing);
        var rows = bank.Features([.. data.Series.Select(preprocessing.Apply)], 1).Select((row, i) => (row, i % 2)).ToList();
        var shape = StoredShape.For(bank, preprocessing, rows, 0).First();

        Assert.Equal((0, true), (shape.Input % channels, shape.Separation > 0.9));
        foreach (var (series, centre) in fresh.Series.Zip(fresh.Centres).Where((_, i) => i % 2 == 0).Take(8))
        {
            var (times, values) = shape.Nearest(preprocessing, series);
            Assert.InRange(Interval * centre, times[0] - (20 * Interval), times[^1] + (20 * Interval));
            var errors = times.Zip(values, (time, value) => Math.Abs(value - series[(int)Math.Round(time / Interval), 0]));
            Assert.InRange(errors.Average(), 0, 0.2 * Height);
            Close.Within(1e-3, Enumerable.Range(0, series.Length).Select(t => series[t, 0]),
                StoredShape.Seen(preprocessing, series, 0).Values);
        }

        Assert.Contains($"of block {shape.Filter.Number},", model.Shapes(data.Series, "notched", fresh.Series[0]).Caption);
        Assert.Contains("Stored shapes that speak for notched", model.ToReport(data.Series).Page);
    }

    [Fact]
    public void Without_shapes_or_another_class_none_is_shown()
    {
        var data = Pulses(1, seed: 0).Series;
        string Refusal(string spec, SeriesSet shown, string label) =>
            Assert.Throws<InputException>(() => Classifier.Train(data, Toy.Quick(spec)).Shapes(shown, label)).Message;
        Assert.Contains("No stored shape", Refusal("bank:2", data, "plain"));
        Assert.Contains("No stored shape", Refusal("wide:8", data.Subset([0, 2, 4]), "notched"));
        Assert.Contains("'flat'", Refusal("wide:8", data, "flat"));
    }

    private static (SeriesSet Series, int[] Centres) Pulses(int channels, int seed)
    {
        var rng = new Rng(seed);
        int[] centres = [.. Enumerable.Range(0, 40).Select(_ => 30 + rng.Below(140))];
        static double Bump(double t, double width) => Math.Exp(-Math.Pow(t / width, 2));
        double[] times = [.. Enumerable.Range(0, 200).Select(t => Interval * t)];
        double[] Channel(int i, int c) =>
        [
            .. times.Select((_, t) =>
                Level + rng.Normal()
                    + (c > 0 ? 0 : Height * (Bump(t - centres[i], 10) - (i % 2 == 0 ? 0.8 * Bump(t - centres[i], 3) : 0)))),
        ];
        return (
            new(centres.Select((_, i) => Series.FromChannels(
                [.. Enumerable.Range(0, channels).Select(c => Channel(i, c))], i % 2 == 0 ? "notched" : "plain", times))),
            centres);
    }
}
