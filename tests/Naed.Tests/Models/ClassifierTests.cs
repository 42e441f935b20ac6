namespace Naed.Tests;

public class ClassifierTests
{
    private static readonly Lazy<Classifier> Trained = new(() => Classifier.Train(Toy.Waves(), Toy.Quick("poly:2,1")));

    [Fact]
    public void Metrics_match_a_hand_count()
    {
        var data = new SeriesSet(new[] { "1.0", "1.0", "1.0", "b", "new" }.Select(label => Series.FromValues([0.0], label)));
        Prediction one = new("1", [0.8, 0.2]), b = new("b", [0.4, 0.6]), blownUp = new(null, [0.5, 0.5]);
        var result = Evaluation.Of(["1", "b"], data, data.Select(s => s.Label).Zip([one, b, blownUp, b, one]), []);
        Assert.Equal(["1", "b", "new"], result.Labels);
        Assert.Equal([[1, 1], [0, 1], [1, 0]], result.Confusion);
        Close.Within(
            1e-12,
            [0.4, 4.0 / 9, -Math.Log(0.8 * 0.4 * 0.5 * 0.6 * 1e-15) / 5],
            [result.Accuracy, result.BalancedAccuracy, result.LogLoss]);
        Assert.Collection(
            result.Warnings,
            warning => Assert.Contains("(new)", warning),
            warning => Assert.Contains("blew up for 1", warning));
    }

    [Fact]
    public void A_series_that_blows_up_gets_no_label_and_no_nan_and_spares_the_others()
    {
        var ordinary = Toy.Waves()[0];
        var predictions = Trained.Value.Predict(new SeriesSet([Series.FromValues([1e300, -1e300, 1e300]), ordinary]));
        Assert.Null(predictions[0].Label);
        Assert.Equal([0.5, 0.5], predictions[0].Probabilities);
        Close.Within(1e-6, Trained.Value.Predict(ordinary).Probabilities, predictions[1].Probabilities);
    }

    [Fact]
    public void Channels_go_by_name_and_other_names_or_time_units_get_a_warning()
    {
        var data = new SeriesSet(Toy.Awkward(), ["left", "right"]);
        var classifier = Classifier.Train(data, Toy.Quick("bank:2"));
        var swapped = new SeriesSet(data.Map((i, j, _) => data[i].Values[j ^ 1]), ["Right", "left"]);
        Close.Within(0, classifier.Probabilities(data), classifier.Probabilities(swapped));
        Assert.Empty(classifier.Evaluate(swapped).Warnings);
        Assert.Contains("not named like", Assert.Single(classifier.Evaluate(new(data, ["left", "up"])).Warnings));
        var inHours = new Series([0, 1 / 3600.0], [1, 2, 3, 4], 2, data[0].Label);
        Assert.Contains("same unit", Assert.Single(classifier.Evaluate(new([inHours])).Warnings));
    }

    [Fact]
    public void Unusable_data_is_refused_with_its_cause()
    {
        static void Refused(string cause, Func<object> action) =>
            Assert.Contains(cause, Assert.Throws<InputException>(action).Message);
        Refused("at least two classes", () => Classifier.Train(Toy.Waves(classes: 1)));
        Refused("series 48 has no label", () => Classifier.Train(new SeriesSet([.. Toy.Waves(), Series.FromValues([1.0])])));
        Refused("has 3 channels, but the model takes 1", () => Trained.Value.Predict(Toy.Waves(channels: 3)));
        Refused("same unit", () => Trained.Value.Predict(Series.FromValues([1, 2], times: [0, 1e12])));
        Refused("learning rate", () => Classifier.Train(Toy.Waves(), new() { LearningRate = double.NaN }));
    }

    [Fact]
    public void Equations_are_printed_and_addressed_in_the_datas_time_unit()
    {
        var form = new BlockForm(2, Terms.Polynomial(2, 1));
        var bank = new Bank(form, [new Block(1, 1, [0, 0, 1, 1e-9f, -1, -0.25f], [0, 3], [1, 0, -1, 2])], [0.5f, 0]);
        var preprocessing = Trained.Value.Fitted.Preprocessing with
        {
            Channels = ["volts"],
            TimeScale = 2,
            ChannelScalings = [new(-3, 2)],
            InputScalings = [new(1, 2)],
        };
        var equations = Toy.EquationsOf(bank, preprocessing, ["up", "down\u001b"]);
        Assert.Equal(
            """
            Inputs
              x[volts] = ("volts" + 1) / 4

            Equations, with h(0) = 0
              dh1/dt = 2 h2
              dh2/dt = 2e-09 - 2 h1 - 0.5 h2 + 6 x[volts]

            Read-out, with probabilities = softmax(score)
              score[up] = h1(T) + 0.5
              score[down\u001b] = -h1(T) + 2 h2(T)

            """,
            System.Text.RegularExpressions.Regex.Replace(equations.ToString(), ": a band-pass filter .*", ""));
        Assert.Equal((-0.5, 6), (equations["h2", "h2"], equations["h2", "x1"]));
        Assert.Equal(6, equations["h2", "x[volts]"]);
        Assert.Contains("1, h1, h2, x1", Assert.Throws<InputException>(() => equations["h1", "h3"]).Message);
    }
}
