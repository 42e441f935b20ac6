namespace Naed.Tests;

public class PruningTests
{
    private static readonly SeriesSet Train = Toy.Waves(classes: 3), Test = Toy.Waves(classes: 3, seed: 1);

    [Theory]
    [InlineData("bank:16", 40)]
    [InlineData("fourier:2,1", 18)]
    public void A_size_limit_holds_and_the_model_still_works(string spec, int limit)
    {
        var classifier = Classifier.Train(Train, Toy.Quick(spec) with { Pruning = new() { MaxParameters = limit } });
        Assert.InRange(classifier.Parameters, 5, limit);
        Assert.InRange(classifier.Equations.Blocks.Count, 1, 8);
        Assert.InRange(classifier.Evaluate(Test).Accuracy, 0.9, 1);
    }

    [Fact]
    public void The_smallest_size_within_the_loss_is_chosen()
    {
        var classifier = Classifier.Train(Train, Toy.Quick("bank:6") with { Pruning = new() { MaxAccuracyLoss = 0.03 } });
        var steps = classifier.Training.Pruning;
        var chosen = Assert.Single(steps, step => step.Chosen);
        Assert.Equal(steps.Last(step => step.ValidationAccuracy >= steps[0].ValidationAccuracy - 0.03), chosen);
        Assert.InRange(classifier.Parameters, 1, Math.Min(chosen.Parameters, steps[0].Parameters / 2));
    }

    [Theory]
    [InlineData("bank:4")]
    [InlineData("poly:2,2")]
    public void Held_coefficients_survive_sparsity_and_pruning(string spec)
    {
        var equations = Classifier.Train(Train, Toy.Quick(spec) with
        {
            Held = [new("h1", "h2", 0.002), new("h2", "x1")],
            Sparsity = 0.05,
            Pruning = new() { MaxParameters = 19 },
        }).Equations;
        foreach (int block in equations.Blocks)
            Close.Within(1e-9, [0.002, 0], [equations["h1", "h2", block], equations["h2", "x1", block]]);
    }

    [Theory]
    [InlineData("h3:h1", "no equation 'h3'")]
    [InlineData("h1:x9=2", "no term 'x9'")]
    [InlineData("7.h1:h1", "no block '7'")]
    [InlineData("h1=1", "not understood")]
    public void A_hold_that_names_nothing_is_refused(string hold, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    Classifier.Train(Train, Toy.Quick("bank:2") with { Held = [HeldCoefficient.Parse(hold)] }))
                .Message);

    [Fact]
    public void The_blocks_contributions_add_up_to_the_models_own()
    {
        var (classifier, data) = (Toy.Model("bank:6"), Toy.Awkward());
        double[][] logits = [.. classifier.Predict(data).Select(p => p.Probabilities.Select(value => Math.Log(value)).ToArray())];
        foreach (var (k, label) in classifier.Labels.Index())
        {
            double Mean(bool own) => logits.Where((_, i) => data[i].Label == label == own).Average(z => z[k] - z.Average());
            var ranking = classifier.RankBlocks(data)[label];
            Close.Relative(1e-4, [Mean(true) - Mean(false)], [ranking.Sum(block => block.Logits)]);
            Assert.Equal(ranking.OrderByDescending(block => block.Logits), ranking);
        }
    }

    [Fact]
    public void Cross_validation_chooses_a_threshold_that_thins_beta_out()
    {
        var classifier = Classifier.Train(Train, Toy.Quick("fourier:2,1") with { Sparsity = Sparsity.Auto });
        Assert.Contains(classifier.Training.Sparsity, new[] { 0.03, 0.05, 0.1, 0.5, 1 });
        Assert.InRange(classifier.Fitted.Bank.NonzeroBeta, 0, 17);
        Assert.InRange(classifier.Evaluate(Test).Accuracy, 0.9, 1);
    }

    [Fact]
    public void Folds_are_stratified_and_hold_each_series_out_once()
    {
        var folds = Folds.Of(Train, 4, new Rng(0)).Sides().ToList();
        Assert.Equal(Train.ToHashSet(), folds.SelectMany(fold => fold.Held).ToHashSet());
        Assert.All(folds, fold => Assert.Equal([4, 4, 4], fold.Held.CountBy(s => s.Label).Select(entry => entry.Value)));
        Assert.All(folds, fold => Assert.Equal(Train.Except(fold.Held), fold.Train));
    }
}
