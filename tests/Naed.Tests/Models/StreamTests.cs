namespace Naed.Tests;

public class StreamTests
{
    private static readonly SeriesSet Uneven = Toy.Awkward(5, seed: 3).Map((_, j, value) => double.IsNaN(value) ? j % 3 : value);

    [Theory]
    [InlineData("bank:5", 1, 1)]
    [InlineData("bank:20", 3, 2)]
    [InlineData("wide:40", 1, 2)]
    [InlineData("bank", 1, 2)]
    [InlineData("ensemble", 1, 1)]
    [InlineData("poly:2,3", 0, 1)]
    [InlineData("fourier:2,2", 2, 3)]
    public void After_every_sample_it_says_what_Predict_does(string spec, int derivatives, int subSteps)
    {
        var model = Classifier.Train(
            Toy.Awkward(),
            Toy.Quick(spec) with
            {
                Steps = 30,
                Derivatives = derivatives,
                SubSteps = subSteps,
            });
        var stream = model.OpenStream();
        double[] probabilities = new double[3];
        foreach (var series in Uneven)
        {
            // All prefixes at once go through the vector kernel.
            var expected = model.Predict(
                new SeriesSet(Enumerable.Range(1, series.Length).Select(count => series.Slice(0, count, null))));
            stream.Reset();
            for (int t = 0; t < series.Length; t++)
            {
                stream.Push(series.Times[t], series.Values.Slice(2 * t, 2));

                // Where the solution blew up there is no index, and the probabilities are even.
                if (stream.GetProbabilities(probabilities) is >= 0 and int index)
                    Assert.Equal(expected[t].Label, model.Labels[index]);
                Close.Within(1e-6, expected[t].Probabilities, probabilities);
            }

            Assert.Equal(probabilities, stream.Predict().Probabilities);
        }
    }

    [Theory]
    [InlineData("bank:4")]
    [InlineData("wide:4")]
    public void A_sample_allocates_nothing_and_a_long_stream_does_not_drift(string spec)
    {
        var stream = Classifier.Train(Toy.Waves(), Toy.Quick(spec)).OpenStream();
        double[] early = new double[2], late = new double[2];
        void Push(int count, double[] probabilities)
        {
            for (int t = 0; t < count; t++)
                stream.Push([0.5 + double.SinPi(t / 10.0)]);
            stream.GetProbabilities(probabilities);
        }

        Push(100_000, early);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Push(1_000_000, late);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Close.Within(2e-3, [Math.Log(early[0] / early[1])], [Math.Log(late[0] / late[1])]);
    }

    [Fact]
    public void A_bad_sample_is_refused_and_changes_nothing()
    {
        var stream = Toy.Model("bank:5").OpenStream();
        Assert.Contains("no sample", Assert.Throws<InputException>(stream.Predict).Message);
        stream.Push(1, [1, 2]);
        stream.Push(2, [2, 1]);
        var before = stream.Predict();

        Assert.Contains("2 channels", Assert.Throws<InputException>(() => stream.Push(3, [1])).Message);
        Assert.Contains("not finite", Assert.Throws<InputException>(() => stream.Push(3, [1, double.NaN])).Message);
        Assert.Contains("not later", Assert.Throws<InputException>(() => stream.Push(2, [1, 1])).Message);
        Assert.Equal(before.Probabilities, stream.Predict().Probabilities);
        Assert.Contains("is a baseline", Assert.Throws<InputException>(Toy.Model("minirocket").OpenStream).Message);
    }

    [Fact]
    public void A_model_goes_through_a_stream_and_gives_the_features_of_its_read_out()
    {
        using var bytes = new MemoryStream();
        Toy.Model("bank:5").Save(bytes);
        bytes.Position = 0;
        var model = Classifier.Load(bytes).WithThreads(1);
        var features = model.Features(Uneven);

        Assert.True(bytes.CanRead);
        Assert.Equal((60, $"{model.Equations.Blocks[0]}.h1(T)"), (model.FeatureNames.Count, model.FeatureNames[0]));
        Close.Within(
            0,
            Toy.Model("bank:5").Probabilities(Uneven),
            features.SelectMany(row => Softmax.Probabilities(model.Fitted.Bank.Scores(row))));
        Assert.StartsWith("The stream: is damaged", Assert.Throws<InputException>(() => Classifier.Load(bytes)).Message);
    }
}
