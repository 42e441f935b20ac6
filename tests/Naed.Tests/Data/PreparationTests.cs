using static TorchSharp.torch;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class PreparationTests
{
    private const double Gap = double.NaN;

    private static readonly Preprocessing Plain = new PreprocessingFit().Fit(Toy.Waves(channels: 2)) with
    {
        TimeScale = 1,
        Step = 0.5,
        MaxStep = 2,
        ChannelScalings = [new(0, 1), new(7, 1)],
        InputScalings = [new(0, 1), new(0, 1), new(0, 1), new(0, 1)],
        Derivatives = 1,
    };

    [Fact]
    public void Gaps_are_filled_in_time_and_long_intervals_are_cut()
    {
        var signal = Plain.Apply(Series.FromChannels([[Gap, 1, Gap, 6, Gap], []], times: [0, 1, 2, 6, 7]));
        Assert.Equal([0, 1, 1, 2, 2], signal.Steps);
        Assert.Equal([[1, 0, 0, 0], [1, 0, 0, 0], [2, 0, 1, 0], [4, 0, 1, 0], [6, 0, 1, 0]], signal.Values.Chunk(4));
    }

    [Fact]
    public void The_vector_asinh_is_the_runtimes()
    {
        double[] values = [.. Enumerable.Range(-20, 45).Select(i => Math.Pow(-3, i)), 0, 1e300, .. new double[9]],
            expected = [.. values.Select(Math.Asinh)];
        ChannelMath.Asinh(values);
        Close.Within(1e-14, expected, values);
    }

    [Fact]
    public void One_sample_is_held_for_a_typical_interval()
    {
        var signal = Plain.Apply(Series.FromChannels([[3], [9]]));
        Assert.Equal([0, 0.5f], signal.Steps);
        Assert.Equal([3, 2, 0, 0, 3, 2, 0, 0], signal.Values);
    }

    [Fact]
    public void Tensors_become_series_without_their_padding()
    {
        using var scope = NewDisposeScope();
        var set = tensor(new[] { 1, 2, 3, 4, 5, 6, Gap, Gap }).view(2, 2, 2).to(ScalarType.Float32).ToSeriesSet(["a", "b"]);
        Assert.Equal([[1, 2, 3, 4], [5, 6]], set.Select(series => series.Values.ToArray()));
        Assert.Equal((2, "b"), (set[1].Channels, set[1].Label));
        Assert.Equal(3, arange(6).view(2, 3).ToSeriesSet()[0].Length);
        Assert.Contains("[6]", Assert.Throws<InputException>(() => arange(6).ToSeriesSet()).Message);
    }

    [Theory]
    [InlineData(2, 4)]
    [InlineData(101, 2)]
    [InlineData(103, 4)]
    public void A_coarser_signal_keeps_its_duration_and_its_integral(int length, int stride)
    {
        var rng = new Rng(length);
        var fine = new Signal(
            [0, .. Enumerable.Repeat(0.1f, length - 1)], [.. Enumerable.Range(0, length).Select(_ => (float)rng.Normal())]);
        static double[] Measures(Signal own) =>
            [
                own.Steps.Sum(),
                Enumerable.Range(1, own.Length - 1).Sum(t => own.Steps[t] * (own.Values[t] + own.Values[t - 1]) / 2),
            ];
        Assert.Equal(1 + (int)Math.Ceiling((length - 1.0) / stride), fine.Coarsened(stride).Length);
        Close.Within(1e-5, Measures(fine), Measures(fine.Coarsened(stride)));
    }
}
