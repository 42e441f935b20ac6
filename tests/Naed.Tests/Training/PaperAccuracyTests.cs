using System.Numerics;

namespace Naed.Tests;

/// <summary>The default settings against the paper's figures.</summary>
public class PaperAccuracyTests
{
    [Theory(Explicit = true)]
    [InlineData("Plane", 0.7714, 41)]
    [InlineData("TwoPatterns", 0.976, 32)]
    public void Fourier_2_1_reaches_the_papers_test_accuracy(string name, double published, int parameters)
    {
        SeriesSet train = SeriesSet.Read(Archive.File(name, "TRAIN")), test = SeriesSet.Read(Archive.File(name, "TEST"));
        Classifier[] fits =
        [
            .. Enumerable.Range(0, 3).Select(seed => Classifier.Train(train, new() { Model = "fourier:2,1", Seed = seed })),
        ];
        double[] accuracies = [.. fits.Select(fit => fit.Evaluate(test).Accuracy).Order()];
        TestContext.Current.TestOutputHelper.WriteLine(string.Join(' ', accuracies));
        Assert.InRange(accuracies[1], published, 1);
        Assert.All(fits, fit => Assert.Equal(parameters, fit.Parameters));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1, Explicit = true)]
    [InlineData(2, Explicit = true)]
    [InlineData(3, Explicit = true)]
    [InlineData(4, Explicit = true)]
    public void Poly_2_1_recovers_the_oscillator(int seed)
    {
        var (train, test) = SyntheticData.Generate("oscillator", new() { Seed = seed });
        var classifier = Classifier.Train(train, new() { Model = "poly:2,1", Seed = seed });
        var e = classifier.Equations;
        double trace = e["h1", "h1"] + e["h2", "h2"],
            determinant = (e["h1", "h1"] * e["h2", "h2"]) - (e["h1", "h2"] * e["h2", "h1"]);
        var eigenvalue = (trace / 2) + Complex.Sqrt((trace * trace / 4) - determinant);
        double accuracy = classifier.Evaluate(test).Accuracy;
        TestContext.Current.TestOutputHelper.WriteLine($"{accuracy} {eigenvalue}");
        Assert.InRange(accuracy, 0.995, 1);
        Assert.InRange((eigenvalue - new Complex(-0.1, 0.995)).Magnitude, 0, 0.02);
    }

    // At the usual rate, the second stage of this seed ends where it began: a linear model, with an accuracy of 0.885.
    [Fact(Explicit = true)]
    public void Higher_powers_that_overshoot_get_a_lower_rate()
    {
        var (train, test) = SyntheticData.Generate("van-der-pol", new() { Seed = 1 });
        var classifier = Classifier.Train(train, new() { Model = "poly:2,3", Seed = 1 });
        Assert.InRange(classifier.Evaluate(test).Accuracy, 0.98, 1);
    }
}
