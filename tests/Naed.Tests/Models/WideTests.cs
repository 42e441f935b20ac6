using Naed.Plots;

namespace Naed.Tests;

/// <summary>Models with wide blocks, and the bank that they teach.</summary>
public class WideTests
{
    private static readonly SeriesSet Test = Toy.Awkward(60, seed: 1);

    [Theory]
    [InlineData("wide:20", 400)]
    [InlineData("wide:20", 110)]
    [InlineData("ensemble", 300, Explicit = true)]
    public void Pruned_it_keeps_to_its_size_and_its_accuracy_and_reopens(string spec, int size)
    {
        var model = Classifier.Train(
            Toy.Awkward(),
            Toy.Quick(spec) with
            {
                Starts = 1,
                Pruning = new() { MaxParameters = size },
            });
        using var file = new MemoryStream();
        model.Save(file);
        file.Position = 0;

        Assert.InRange(model.Parameters, size - 20, size);
        Assert.InRange(model.Evaluate(Test).Accuracy, 0.9, 1);
        Close.Within(0, model.Probabilities(Test), Classifier.Load(file).Probabilities(Test));
    }

    [Fact]
    public void Pruning_by_validation_chooses_a_size_and_too_few_parameters_are_refused()
    {
        var options = new TrainingOptions { Model = "wide:4", Pruning = new() { MaxAccuracyLoss = 0.03 } };
        var model = Classifier.Train(Toy.Awkward(), options);

        Assert.InRange(model.Parameters, 1, Math.Min(400, model.Training.Pruning.Single(step => step.Chosen).Parameters));
        Assert.Contains(
            "too few",
            Assert
                .Throws<InputException>(() => Classifier.Train(Test, options with { Pruning = new() { MaxParameters = 12 } }))
                .Message);
        Assert.Contains(
            "are fixed",
            Assert.Throws<InputException>(() => Classifier.Train(Test, options with { Sparsity = 0.1 })).Message);
    }

    [Theory]
    [InlineData("wide:20")]
    [InlineData("ensemble")]
    public void It_is_read_ranked_and_drawn_as_any_bank(string spec)
    {
        var model = Toy.Model(spec);
        var (equations, filter) = (model.Equations, model.Fitted.Bank.Filters[0]);
        double window = filter.Window / model.Fitted.Preprocessing.TimeScale;

        Close.Within(
            1e-5,
            [-1, Math.Sqrt(3), -15, 0],
            new[] { ("h1", "h1"), ("h1", "h2"), ("h8", "h8") }
                .Select(entry => window * equations[entry.Item1, entry.Item2, filter.Number])
                .Append(equations.FixedPoints(filter.Number).Single().State.Sum()));
        Assert.Equal(model.Features(Test)[0].Length, model.FeatureNames.Distinct().Count());
        Assert.All(model.RankBlocks(Test).Values, ranking =>
            Assert.Equal(equations.Blocks.Order(), ranking.Select(own => own.Block).Order()));
        Assert.InRange(model.CheckSolver(Test).MeanChange, 1e-12, 0.05);
        Assert.InRange(model.Stability.EstimatedRadius(Test[0]), 1e-6, 1e6);
        Assert.Contains($"Block {equations.Blocks[0]}", Report.ToReport(model, Test.Subset(Enumerable.Range(0, 6))).Page);
    }

    [Fact]
    public void Its_probabilities_are_unsure_where_the_labels_are_noise()
    {
        static SeriesSet Noise(int seed) =>
            Toy.Waves(120, seed: seed).Map((i, j, _) => new Rng((((seed * 1000L) + i) * 1000) + j).Normal());
        Assert.InRange(Classifier.Train(Noise(1), new() { Model = "wide:32" }).Evaluate(Noise(2)).LogLoss, 0.6, 0.8);
    }

    [Fact]
    public void Held_out_scores_move_the_weights_to_the_model_that_is_right()
    {
        var waves = Toy.Waves(400);
        var data = new TrainingSet(waves, ClassObjective.For(waves), new PreprocessingFit().Fit(waves));
        var (weighing, rng) = (new Weighing(data, 1), new Rng(0));
        Assert.Equal((0.6f, 0.4f), weighing.Best(0.6f, 0.4f));

        int[] all = [.. Enumerable.Range(0, data.Count)];
        weighing.Add(
            all,
            all.Select(_ => new[] { 5 * rng.Normal(), 0 }),
            all.Select(i => data.TargetOf(i).Select(t => 2.0 * t).ToArray()));
        Assert.True(weighing.Best(0.6f, 0.4f) is { First: <= 0.1f, Second: >= 0.85f });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_pattern_that_repeats_within_a_few_samples_is_not_taken_for_noise(int period)
    {
        double NoiseOf(SeriesSet set) => new TrainingSet(set, ClassObjective.For(set), new PreprocessingFit().Fit(set)).Noise;
        var waves = Toy.Waves(length: 200);

        Assert.InRange(NoiseOf(waves.Map((_, j, _) => j % period)), 0, 1e-6);
        Assert.InRange(NoiseOf(waves.Map((i, j, _) => new Rng((i * 1000) + j).Normal())), 0.9, 1.1);
    }

    [Fact]
    public void The_bank_finds_a_class_that_the_remedies_for_scarce_data_drown()
    {
        // One curve for both classes, but for a bump of a hundredth of its height.
        static SeriesSet Alike(int seed) =>
            Toy.Waves(60, length: 120, seed: seed)
                .Map(
                    (i, j, _) =>
                        double.SinPi(j / 20.0)
                        + (0.01 * (i % 2) * Math.Exp(-Math.Pow((j - 50) / 4.0, 2)))
                        + (0.001 * new Rng((((seed * 1000L) + i) * 1000) + j).Normal()));
        Assert.InRange(Classifier.Train(Alike(1)).Evaluate(Alike(2)).Accuracy, 0.95, 1);
    }

    [Fact]
    public void A_fit_that_misses_its_own_training_data_says_so()
    {
        var same = Toy.Waves().Map((_, j, _) => j % 7);
        Assert.Contains("far from fitting", Assert.Single(Classifier.Train(same, Toy.Quick("bank:2")).Training.Warnings));
        Assert.Empty(Toy.Model("bank:6").Training.Warnings);
    }
    [Fact]
    public void A_read_out_that_is_chosen_on_a_part_still_fits_every_series_when_features_outnumber_them()
    {
        var rng = new Rng(0);
        float[][] rows =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => Enumerable.Range(0, 200).Select(f => (float)(5 + rng.Normal() + (f < 9 ? i % 2 : 0))).ToArray()),
        ];
        float[][] targets = [.. rows.Select((_, i) => new float[] { 1 - (i % 2), i % 2 })];
        var fit = new Ridge((i, row) => rows[i].CopyTo(row), 200, targets, new ClassObjective(["0", "1"]), 1) { Part = 25 }.Solve(
            rng);
        double[] margins =
        [
            .. rows.Select(row =>
                fit.Bias[1] - fit.Bias[0] + row.Select((x, f) => (double)x * (fit.Weights[200 + f] - fit.Weights[f])).Sum()),
        ];

        Assert.Equal(rows.Select((_, i) => i % 2 == 1), margins.Select(margin => margin > 0));
        Assert.InRange(margins.Average(), -1e-3, 1e-3);
    }
}
