using CsCheck;

namespace Naed.Tests;

public class ValidationTests
{
    private static readonly TrainingOptions Quick = new() { Model = "bank:4", Steps = 60 };

    [Fact]
    public void No_sample_and_no_group_is_on_both_sides_of_a_split()
    {
        var kinds = new HashSet<SplitKind>();
        Gen.Select(Gen.Int[2, 14], Gen.Int[0, 7], Gen.Int[2, 12], Gen.Int[1, 12], Gen.Int[2, 6]).Check(300, plan =>
        {
            // Every sample has a value of its own, by which it is known wherever it ends up.
            var (recordings, groups, window, stride, count) = plan;
            var data = new SeriesSet(Enumerable.Range(0, recordings).Select(r =>
                Series.FromValues([.. Enumerable.Range(1000 * r, 90 + (7 * r)).Select(i => (double)i)], $"class {r % 2}")));
            data = groups > 0 ? data.WithGroups([.. data.Select((_, r) => $"{r / 2 % groups}")]) : data;
            var folds = Folds.Of(data.Windows(window, stride), count, new Rng(recordings));
            kinds.Add(folds.Kind);

            Assert.Equal(groups > 1 && recordings > 2, folds.Kind == SplitKind.Groups);
            Assert.Distinct(folds.Held.SelectMany(held => held));
            foreach (var (train, held) in folds.Sides())
            {
                Assert.Empty(train.SelectMany(s => s.Values.ToArray()).Intersect(held.SelectMany(s => s.Values.ToArray())));
                Assert.Empty(folds.Kind == SplitKind.Groups ? train.Groups.Intersect(held.Groups) : []);
                Assert.Equal(2, train.Labels.Count);
            }
        });
        Assert.Equal(2, kinds.Count);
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
        Assert.Equal("5 folds, by group", byPerson.Split);
        Assert.InRange(byPerson.Accuracy, 0, 0.7);
        Assert.InRange(byPerson.High - byPerson.Low, 0.25, 1);
    }

    [Fact]
    public void The_interval_is_Wilsons_and_overlap_does_not_narrow_it()
    {
        var data = Toy.Waves(100);
        static Validation Scored(SeriesSet held, int wrong) =>
            new(
                new(
                    held,
                    SplitKind.Series,
                    [
                        [],
                    ]),
                held,
                [.. held.Select((s, i) => new Prediction(held.Labels.First(l => l == s.Label != i < wrong), [0.5, 0.5]))]);

        Close.Within(1e-4, [0.8256, 0.9448], [Scored(data, 10).Low, Scored(data, 10).High]);
        Assert.Equal(Scored(data.Windows(10), 0).Low, Scored(data.Windows(10, 1), 0).Low, 9);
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
        var result = new Evaluation(
            data.Labels,
            data,
            [.. "abbb".Select(label => new Prediction($"{label}", [0.3, 0.3, 0.4]))],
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
        Assert.Equal(
            ModelFile.ToJson(Classifier.Train(SeriesSet.Read(folder["d.csv"]), Quick).Fitted),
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
