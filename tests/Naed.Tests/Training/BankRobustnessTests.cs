namespace Naed.Tests;

/// <summary>The default model, with no options, on data of awkward kinds.</summary>
public class BankRobustnessTests
{
    public static TheoryData<string> Kinds => [.. Data.Keys];

    private static Dictionary<string, Func<int, SeriesSet>> Data => new()
    {
        ["16 series of 8 samples"] = seed => Toy.Waves(16, 8, seed: seed),
        ["one sample"] = seed => Toy.Waves(40, 1, seed: seed),
        ["36 channels and 24 classes"] = seed => Toy.Waves(120, 50, channels: 36, classes: 24, seed: seed),
        ["one series in 20"] = seed => new(Toy.Waves(200, seed: seed).Where((_, i) => i % 2 == 0 || i < 10)),
        ["gaps, uneven times and unequal lengths"] = seed => Toy.Awkward(seed: seed),
        ["amplitudes over eight decades"] = seed => Toy.Waves(seed: seed).Map((i, _, value) => value * Math.Pow(10, (i % 9) - 4)),
        ["a constant channel"] = seed => Toy.Waves(channels: 2, seed: seed).Map((_, j, value) => j % 2 == 0 ? 1e9 + 0.1 : value),
        ["an empty channel"] = seed => Toy.Waves(channels: 2, seed: seed).Map((_, j, value) => j % 2 == 0 ? double.NaN : value),
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_copes_with(string kind) =>
        Assert.InRange(Classifier.Train(Data[kind](0)).Evaluate(Data[kind](1)).BalancedAccuracy, 0.9, 1);

    [Fact(Explicit = true)]
    public void It_copes_with_10000_samples() =>
        Assert.Equal(
            1,
            Classifier.Train(Toy.Waves(16, 10_000), new() { Steps = 20 }).Evaluate(Toy.Waves(8, 10_000, seed: 1)).Accuracy);

    [Fact]
    public void It_copes_with_100000_series() =>
        Assert.InRange(
            Classifier.Train(Toy.Waves(100_000, 8), new() { Steps = 100 }).Evaluate(Toy.Waves(200, 8, seed: 1)).Accuracy,
            0.99,
            1);

    [Fact]
    public void Every_block_stays_stable_under_a_reckless_learning_rate()
    {
        var equations = Classifier.Train(Toy.Waves(), Toy.Quick("bank:12") with { LearningRate = 3 }).Equations;
        Assert.All(equations.Blocks, block => Assert.True(Assert.Single(equations.FixedPoints(block)).Damping > 0));
    }

    [Theory]
    [InlineData("GunPoint", 0.96)]
    [InlineData("JapaneseVowels", 0.96)]
    public void It_is_accurate_on_archive_data(string name, double least) =>
        Assert.InRange(
            Classifier
                .Train(SeriesSet.Read(Archive.File(name, "TRAIN")))
                .Evaluate(SeriesSet.Read(Archive.File(name, "TEST")))
                .Accuracy,
            least,
            1);
}
