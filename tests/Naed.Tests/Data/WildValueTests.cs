namespace Naed.Tests;

public class WildValueTests
{
    private static readonly SeriesSet Waves = Toy.Waves(20, 40);

    [Fact]
    public void Rare_spikes_and_codes_are_wild()
    {
        Assert.Equal([(300, 7)], Found((s, t, value) => (s, t) == (3, 7) ? 300 : value));
        Assert.Equal(80, Found((_, t, value) => t < 4 ? -9999 : value).Length);
        Assert.Equal([(0, 7)], Found((s, t, value) => (s, t) == (3, 7) ? 0 : value + 1000));
        Assert.Contains(
            "Series 3, sample 8: 300",
            Assert.Single(Waves.Map((s, t, value) => (s, t) == (3, 7) ? 300 : value).Warnings));
    }

    [Fact]
    public void Events_heavy_tails_and_spikes_that_mark_a_class_are_not()
    {
        Assert.Empty(Found((s, t, value) => s % 2 == 1 && t == s ? 300 : value));
        Assert.Empty(Found((s, t, value) => s == 3 && t is > 5 and < 12 ? 300 : value));
        Assert.Empty(Found((_, _, value) => Math.Exp(5 * value)));
        Assert.Empty(Found((s, t, _) => (s, t) == (3, 7) ? 1 : 0));
    }

    [Fact]
    public void Training_leaves_them_out_of_the_scaling_unless_told_to_keep_them()
    {
        var spiked = Waves.Map((s, t, value) => (s, t) == (3, 7) ? 1e6 : value);
        double Scale(SeriesSet data, bool keep) =>
            Classifier
                .Train(
                    data,
                    new()
                    {
                        Model = "bank:1",
                        Steps = 1,
                        KeepWildValues = keep,
                    })
                .Fitted.Preprocessing.ChannelScalings[0]
                .Scale;

        Assert.Equal(Scale(Waves, keep: false), Scale(spiked, keep: false), 0.01);
        Assert.InRange(Scale(spiked, keep: true), 1e4, 1e6);
    }

    [Fact]
    public void A_model_of_format_1_warns_too()
    {
        var model = Classifier.Load(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1", "bank.json"));
        var loud = Series.FromChannels([.. model.Fitted.Preprocessing.Channels.Select(_ => new[] { 1e6, 2e6 })]);
        Assert.Contains("far outside", model.Predict(loud).Warnings[0]);
    }

    private static (double, int)[] Found(Func<int, int, double, double> change) =>
        [.. WildValues.Find(Waves.Map(change)).Select(wild => (wild.Value, wild.Sample))];
}
