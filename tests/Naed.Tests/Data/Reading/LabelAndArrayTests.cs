namespace Naed.Tests;

public class LabelAndArrayTests
{
    [Theory]
    [InlineData("1 1.0 1.0000000e+00 +1", "1")]
    [InlineData("-1.0000000e+00 1.0000000e+01 2.0", "-1 2.0 10")]
    [InlineData("0 -0.0 0.50 5e-1", "0 0.50")]
    [InlineData("b 10 01 1 B 9", "1 9 10 01 B b")]
    [InlineData("12345678901234567890123 12345678901234567890124", "12345678901234567890123 12345678901234567890124")]
    public void Classes_are_merged_spelled_and_sorted(string written, string classes)
    {
        string[] labels = written.Split(' ');
        var set = SeriesSet.FromArrays(new double[labels.Length, 1], labels);

        Assert.Equal(classes.Split(' '), set.Labels);
        Assert.Equal(labels.Select(LabelText.Key), set.Select(series => LabelText.Key(series.Label)));
        Assert.All(set, series => Assert.Contains(series.Label, set.Labels));
    }

    [Fact]
    public void Arrays_are_copied_and_lose_their_padding()
    {
        double[] values = [1, double.NaN, 0, double.NaN], times = [0, 0.5, 2, 3];
        var series = Series.FromChannels([values, [7]], "a", times);
        values[0] = times[0] = -9;

        Assert.Equal("a: 1 ? 0 / 7 ? ? @ 0 0.5 2", new SeriesSet([series]).Spell());
        Assert.Equal("1 2 3 / 4 5 6", SeriesSet.FromArrays(new double[,,] { { { 1, 2, 3 }, { 4, 5, 6 } } }).Spell());
        Assert.Equal("a: 1 2 | b: 3", SeriesSet.FromArrays(new[,] { { 1, 2 }, { 3, double.NaN } }, ["a", "b"]).Spell());
    }

    [Fact]
    public void Bad_arrays_are_refused()
    {
        Refused(() => SeriesSet.FromArrays([[1], [2, double.PositiveInfinity]]), "Series 1: sample 1 of channel 0 is infinite");
        Refused(() => SeriesSet.FromArrays([[1], [2]], ["a"]), "2 series but 1 label");
        Refused(() => Series.FromValues([double.NaN]), "has no values");
        Refused(() => Series.FromValues([1], label: " "), "label is empty");
        Refused(() => Series.FromValues([1, 2], times: [0]), "2 samples but 1 time");
        Refused(() => Series.FromValues([1, 2], times: [1, 1]), "strictly increasing");
        Refused(() => Series.FromValues([1, 2], times: [0, double.NaN]), "sample 1 is NaN");

        static void Refused(Func<object> make, string message) =>
            Assert.Contains(message, Assert.Throws<InputException>(make).Message);
    }
}
