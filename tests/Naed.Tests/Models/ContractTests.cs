namespace Naed.Tests;

/// <summary>What every kind of model promises.</summary>
public class ContractTests
{
    private static readonly SeriesSet Train = Toy.Waves(96, channels: 2, classes: 3, ragged: true);
    private static readonly SeriesSet Test = Toy.Waves(40, channels: 2, classes: 3, ragged: true, seed: 1);

    public static TheoryData<string> Specs =>
        [
            "poly:2,1",
            "poly:2,2",
            "fourier:2,1",
            "bank:6",
            "bank",
            "wide:20",
            "ensemble",
            "rnn:1,8",
            "lstm:1,5",
            "cfn:2,4",
            "ncde:4,8,1",
            "minirocket",
        ];

    [Theory]
    [MemberData(nameof(Specs))]
    public void It_learns_and_predicts_a_batch_as_it_does_each_series(string spec)
    {
        var classifier = Classifier.Train(Train, Toy.Quick(spec));
        Assert.InRange(classifier.Evaluate(Test).Accuracy, 0.9, 1);
        Close.Within(1e-12, Test.Select(_ => 1.0), classifier.Predict(Test).Select(p => p.Probabilities.Sum()));
        Close.Within(1e-5, classifier.Probabilities(Test), Test.SelectMany(series => classifier.Predict(series).Probabilities));
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void The_seed_alone_decides_the_model_whatever_the_threads(string spec)
    {
        var data = Toy.Waves(length: spec == "ensemble" ? 40 : ModelSpec.Parse(spec).IsNaed ? 150 : 12);
        double[] With(int seed, int threads) =>
            Classifier
                .Train(data, Toy.Quick(
                    spec) with
                { Seed = seed, Threads = threads, Steps = spec == "ensemble" ? 10 : 30, BatchSize = 256 })
                .Probabilities(data);
        double[] serial = With(1, 1);
        Close.Within(0, serial, With(1, 2));
        Close.Within(0, serial, With(1, 7));
        Assert.NotEqual(serial, With(2, 1));
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void Saving_and_loading_changes_nothing(string spec)
    {
        using var folder = new TempFolder();
        var classifier = Classifier.Train(Train, Toy.Quick(spec) with { Steps = 20, Derivatives = 1, SubSteps = 2 });
        classifier.Save(folder["first.json"]);
        var loaded = Classifier.Load(folder["first.json"]);
        Close.Within(0, classifier.Probabilities(Test), loaded.Probabilities(Test));
        loaded.Save(folder["second.json"]);
        Assert.Equal(File.ReadAllText(folder["first.json"]), File.ReadAllText(folder["second.json"]));
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void The_units_of_time_and_value_do_not_matter(string spec)
    {
        static SeriesSet Rescaled(SeriesSet data) =>
            new(
                data.Select(s => new Series(
                    [.. s.Times.ToArray().Select(t => 4096 + (t / 1024))],
                    [.. s.Values.ToArray().Select(v => v * Math.Pow(2, 70))],
                    s.Channels,
                    s.Label)));
        var options = Toy.Quick(spec) with { Steps = 20 };
        Close.Within(
            1e-4,
            Classifier.Train(Train, options).Probabilities(Test),
            Classifier.Train(Rescaled(Train), options).Probabilities(Rescaled(Test)));
    }
}
