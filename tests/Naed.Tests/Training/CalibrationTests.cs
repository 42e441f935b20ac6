namespace Naed.Tests;

public class CalibrationTests
{
    [Fact]
    public void Plain_evidence_gives_certainty() =>
        Assert.InRange(Belief(Classifier.Train(Toy.Waves(200)), Toy.Waves(seed: 1)), 0.985, 1);

    [Fact]
    public void Noise_gives_doubt()
    {
        double With(int seed) => Belief(Classifier.Train(People(80, 1, seed)), People(80, 1, seed + 100));
        Assert.InRange(Enumerable.Range(0, 4).Average(With), 0.5, 0.65);
    }

    [Theory]
    [InlineData("bank")]
    [InlineData("wide:40")]
    public void What_holds_only_within_each_person_gives_doubt_if_the_people_are_known(string spec)
    {
        var (anonymous, strangers, options) = (People(60, 6, 0), People(80, 1, 1), new TrainingOptions { Model = spec });
        var knowing = Classifier.Train(anonymous.WithGroups([.. anonymous.Select((_, i) => $"{i / 6}")]), options);
        var fooled = Classifier.Train(anonymous, options);
        Assert.InRange(Belief(knowing, strangers), 0.5, 0.62);
        Assert.InRange(Belief(fooled, strangers), 0.7, 1);
    }

    private static double Belief(Classifier model, SeriesSet data) => model.Predict(data).Average(own => own.Probabilities.Max());

    // Each person repeats a noise of their own, under a label that has nothing to do with it.
    private static SeriesSet People(int count, int repeats, int seed)
    {
        var rng = new Rng(seed);
        IEnumerable<Series> Person(int person)
        {
            double[] own = [.. Enumerable.Range(0, 64).Select(_ => rng.Normal())];
            return Enumerable.Range(0, repeats)
                .Select(_ => Series.FromValues([.. own.Select(value => value + (0.1 * rng.Normal()))], $"{person % 2}"));
        }

        return new(Enumerable.Range(0, count).SelectMany(Person));
    }
}
