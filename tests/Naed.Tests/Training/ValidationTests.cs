using CsCheck;
using Naed.Plots;

namespace Naed.Tests;

public class ValidationTests
{
    private static readonly TrainingOptions Quick = new() { Model = "bank:4", Steps = 60 };

    [Fact]
    public void No_sample_and_no_group_is_on_both_sides_of_a_split()
    {
        var kinds = new HashSet<SplitUnit>();
        Gen.Select(Gen.Int[2, 14], Gen.Int[0, 7], Gen.Int[2, 12], Gen.Int[1, 12], Gen.Int[2, 6]).Check(300, plan =>
        {
            // Every sample has a value of its own, by which it is known wherever it ends up.
            var (recordings, groups, window, stride, count) = plan;
            var data = new SeriesSet(Enumerable.Range(0, recordings).Select(r =>
                Series.FromValues([.. Enumerable.Range(1000 * r, 90 + (7 * r)).Select(i => (double)i)], $"class {r % 2}")));
            data = groups > 0 ? data.WithGroups([.. data.Select((_, r) => $"{r / 2 % groups}")]) : data;
            var folds = Folds.Of(data.Windows(window, stride), count, new Rng(recordings));
            kinds.Add(folds.Unit);
            Assert.Equal(groups > 1 && recordings > 2
                ? SplitUnit.Group
                : recordings > 2 ? SplitUnit.Recording : SplitUnit.Stretch, folds.Unit);
            Assert.Distinct(folds.Held.SelectMany(held => held));
            foreach (var (train, held) in folds.Sides())
            {
                Assert.Empty(train.SelectMany(s => s.Values.ToArray()).Intersect(held.SelectMany(s => s.Values.ToArray())));
                Assert.Empty(folds.Unit == SplitUnit.Group ? train.Groups.Intersect(held.Groups) : []);
                Assert.Equal(2, train.Labels.Count);

                // Only the sole recording of a class is ever divided.
                Assert.All(train.Select(s => s.Recording).Intersect(held.Select(s => s.Recording)), divided =>
                    Assert.Single(data, other => other.Label == divided.Label));
            }
        });
        Assert.Equal(3, kinds.Count);
    }

    [Fact]
    public void Validation_by_group_exposes_a_model_that_only_knows_the_people()
    {
        // Each person has a level of their own, and the labels have nothing to do with the levels.
        var rng = new Rng(0);
        var data = new SeriesSet(
            Enumerable
                .Range(0, 160)
                .Select(i =>
                    Series.FromChannels(
                        [
                            .. Enumerable
                                .Range(0, 8)
                                .Select(c =>
                                    new[] { 0, 0, 0.0 }.Select(_ => (c == i % 8 ? 1 : 0) + (0.01 * rng.Normal())).ToArray()),
                        ],
                        $"{i % 2}")));
        var options = Quick with { Steps = 150 };

        Assert.InRange(Classifier.Validate(data, options).Accuracy, 0.95, 1);
        var byPerson = Classifier.Validate(data.WithGroups([.. data.Select((_, i) => $"{i % 8}")]), options);
        Assert.Equal("4 folds, by group: 8 groups", byPerson.Split);
        Assert.InRange(byPerson.Accuracy, 0, 0.7);
        Assert.InRange(byPerson.High - byPerson.Low, 0.25, 1);
    }

    [Fact]
    public void For_single_series_the_interval_is_Wilsons()
    {
        var (low, high) =
            ConfidenceInterval.OfAccuracy(0.9, [.. Enumerable.Range(0, 100).Select(i => new Tally(1, i < 10 ? 1 : 0))], 100);
        Close.Within(1e-4, [0.8256, 0.9448], [low, high]);
    }

    [Fact]
    public void More_windows_of_the_same_recordings_do_not_narrow_the_interval()
    {
        var data = Toy.Waves(12, 120);
        double Low(int stride) =>
            Classifier.Validate(data.Windows(60, stride), new() { Model = "wide:8" }) is { Accuracy: 1, Units: 12 } own
                ? own.Low
                : 0;

        // Wilson's bound for no error in 12.
        Close.Within(1e-3, [0.7575, 0.7575], [Low(10), Low(2)]);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void An_interval_of_errors_holds_the_true_RMSE_whether_or_not_units_err_as_a_whole(double together)
    {
        var rng = new Rng(0);
        bool Holds(int count)
        {
            Tally Unit(int _) => rng.Normal() is var shared
                ? Tally.Of(Enumerable.Range(0, 20)
                    .Select(_ => (float)Math.Pow((together * shared) + ((1 - together) * rng.Normal()), 2)))
                : default;
            Tally[] units = [.. Enumerable.Range(0, count).Select(Unit)];
            return ConfidenceInterval.OfRmse(Math.Sqrt(units.Average(own => own.Loss / own.Size)), units) is ( <= 1, >= 1);
        }

        Assert.All([1, 2, 4, 10, 40], count => Assert.InRange(Enumerable.Range(0, 1000).Count(_ => Holds(count)), 890, 1000));
    }

    [Fact]
    public void A_class_with_one_recording_is_said_to_be_confounded_with_it()
    {
        var validation =
            Classifier.Validate(
                new SeriesSet(Toy.Waves(6, 200).Where((_, i) => i % 2 == 0 || i == 1)).Windows(20), new() { Model = "wide:4" });
        Assert.Matches("^5 folds, by recording: 3 recordings and 8 stretches", validation.Split);
        Assert.Matches(
            "only one recording of class 1.*cannot tell the class from the recording",
            Assert.Single(validation.Evaluation.Warnings));
    }

    [Theory]
    [InlineData("Classification", "wide:4")]
    [InlineData("Regression", "wide:4")]
    [InlineData("Simulation", "poly:2,1")]
    [InlineData("Segmentation", "bank:2")]
    public void The_model_file_keeps_the_validation_and_the_report_opens_with_it(string task, string spec)
    {
        SeriesSet Data(int seed) =>
            task == "Classification" ? Toy.Waves(seed: seed) : Recordings.For(Enum.Parse<TaskKind>(task), seed);
        var (data, options) = (Data(0), new TrainingOptions { Model = spec, Steps = 10, Starts = 1 });
        var (model, validation) = (TrainedModel.Train(data, options), TrainedModel.Validate(data, options));
        using var folder = new TempFolder();
        model.WithValidation(validation).Save(folder["m.json"]);
        var loaded = TrainedModel.Load(folder["m.json"]);

        Assert.InRange(validation.Value, validation.Low, validation.High);
        Assert.Equal(
            ($"{validation}", $"{validation.Scores.Table}"), ($"{loaded.Validation}", $"{loaded.Validation.Scores.Table}"));
        Assert.Equal(validation.Scores.Figures, loaded.Validation.Scores.Figures);
        Assert.Matches(
            $@"(?s)</h1>\s*<p><b>Validation {validation.Summary}.*\(on its training data\)\. This is no test.*How well, on " +
            $@"held-out data",
            loaded.ToReport(data).Page);
        Assert.False(loaded.Evaluate(Data(1)).IsOnTrainingData);
        Assert.Contains(
            "other data",
            Assert.Throws<InputException>(() => TrainedModel.Train(Data(1), options).WithValidation(validation)).Message);
    }

    [Fact]
    public void Training_data_is_recognised_in_other_windows_with_its_channels_swapped_and_among_new_data()
    {
        var data = new SeriesSet(Toy.Waves(300, 20, channels: 2), ["a", "b"]);
        var model = Classifier.Train(data.Windows(10), new() { Model = "wide:2" });
        Assert.EndsWith(
            "(on its training data)",
            $"{model.Evaluate(new SeriesSet(data.Select(s => s.WithChannels([1, 0]))).Windows(10, 5))}");
        Assert.EndsWith(
            "(partly on its training data)", $"{model.Evaluate(new([.. data, .. Toy.Waves(300, 20, channels: 2, seed: 1)]))}");
    }

    [Fact]
    public void Inner_folds_keep_groups_whole_and_fit_their_own_preprocessing()
    {
        var data = Toy.Waves(24)
            .Map((s, _, value) => value + (100 * (s / 12)))
            .WithGroups([.. Enumerable.Range(0, 24).Select(s => $"{s / 12}")]);
        var centres = ModelPlan
            .For(Quick)
            .Prepare(data, ClassObjective.For(data))
            .Split(4, new Rng(0))
            .Select(fold => fold.Train.Preprocessing.ChannelScalings[0].Centre);
        Close.Within(1, [0, 100], centres.Order());
    }

    [Fact]
    public void Recall_and_precision_are_of_each_class()
    {
        var data = SeriesSet.FromArrays(new double[4, 1], ["a", "a", "b", "c"]);
        var result = Evaluation.Of(
            data.Labels,
            data,
            data.Zip("abbb", (series, label) => (series.Label, new Prediction($"{label}", [0.3, 0.3, 0.4]))),
            []);
        Assert.Equal([0.5, 1, 0], result.Recall);
        Assert.Equal([1, 1 / 3.0, double.NaN], result.Precision);
    }

    [Fact]
    public void The_tool_validates_without_test_data_and_saves_the_fit_on_everything()
    {
        using var folder = new TempFolder();
        Toy.Waves(40).Write(folder["d.csv"]);
        Tool Train(params string[] flags) => Tool.Run(["train", folder["d.csv"], "--model", "bank:4", "--steps", "60", .. flags]);

        Assert.Matches(
            @"(?s)validation accuracy 1.0000, 95% interval 0.68 to 1.00\nsplit +8 of 40 series.*recall +precision",
            Train().Output);
        Assert.StartsWith("3 folds", (string)Train("--folds", "3", "--json").Json["validation_split"]);
        Assert.Null(Train("--folds", "0", "--json").Json["validation_accuracy"]);
        Assert.Null(Train("--test", folder["d.csv"], "--json").Json["validation_accuracy"]);
        var data = SeriesSet.Read(folder["d.csv"]);
        Assert.Equal(
            ModelFile.ToJson(Classifier.Train(data, Quick).WithValidation(Classifier.Validate(data, Quick)).Fitted),
            Train("--out", "-").Output);
        Train("--folds", "-2").Refused("number of folds");
    }

    [Fact]
    public void Data_that_cannot_be_split_still_trains_with_a_warning()
    {
        using var folder = new TempFolder();
        string path = folder.Write("d.csv", "a,1,2,3\nb,3,2,1\n");
        var run = Tool.Run("train", path, "--steps", "5");

        Assert.Contains("train accuracy", run.Output);
        Assert.Contains("There is no validation", run.Error);
        Tool.Run("train", path, "--folds", "2").Refused("none can be held out");
    }

    [Fact]
    public void A_config_takes_patterns_windows_groups_and_folds()
    {
        using var folder = new TempFolder();
        foreach (var (i, wave) in Toy.Waves(8, 60).Index())
        {
            folder.Write(
                $"walks/{wave.Label}_{i / 2}.csv", $"v\n{string.Join('\n', wave.Values.ToArray().Select(Csv.Number))}\n");
        }

        string config = folder.Write("c.yaml", """
            data: {train: "walks/{label}_{group}.csv", rate: 10, window: 2s, stride: 10, test_groups: [3]}
            models: {model: "bank:4", steps: 60, folds: 3}
            """);

        Assert.Contains("## walks", Tool.Run("run", config).Output);
        var record = System.Text.Json.Nodes.JsonNode.Parse(
            File.ReadAllText(Directory.GetFiles(folder["results/c/records"]).Single()));
        Assert.InRange((double)record["metrics"]["validation_accuracy"], 0.7, 1);
    }
}
