using Naed.Experiments;

namespace Naed.Tests;

public class StatisticsTests
{
    [Fact]
    public void Ties_share_their_ranks() => Assert.Equal([4, 1.5, 3, 1.5], Statistics.Ranks([9, 0.1 + 0.2, 2, 0.3]));

    [Fact]
    public void Wilcoxons_p_is_the_share_of_all_sign_patterns_that_are_as_extreme()
    {
        Close.Within(1e-15, [2.0 / 64, 1], [Statistics.Wilcoxon([1, 2, 3, 4, 5, 6, 0]), Statistics.Wilcoxon([0, 0])]);
        var rng = new Rng(0);
        for (int round = 0; round < 30; round++)
        {
            double[] differences = [.. Enumerable.Range(0, 9).Select(_ => (rng.Below(3) > 0 ? 1.0 : -1) * (1 + rng.Below(5)))];
            double[] ranks = Statistics.Ranks([.. differences.Select(Math.Abs)]);
            double Extreme(Func<int, bool> positive) => Math.Abs(ranks.Select((rank, i) => positive(i) ? rank : -rank).Sum());
            double share = Enumerable
                .Range(0, 512)
                .Average(signs => Extreme(i => (signs >> i & 1) == 1) >= Extreme(i => differences[i] > 0) ? 1.0 : 0);
            Close.Within(1e-12, [share], [Statistics.Wilcoxon(differences)]);
        }
    }

    [Fact]
    public void Holms_correction_steps_down_and_never_reorders() =>
        Close.Within(1e-12, [0.06, 0.04, 0.06, 0.9], Statistics.Holm([0.025, 0.01, 0.02, 0.9]));

    [Fact]
    public void A_grid_point_is_chosen_by_validation_accuracy_alone()
    {
        var config = Experiment
            .Parse(
                "data: {name: Plane, published: {bank: 0.7, Other: 0.95}}\nseeds: [0, 1]\nmodels: {model: bank, grid: " +
                "{steps: [1, 2]}}"
            )
            .Config;
        TrialRecord Record(Trial trial, int steps) =>
            new()
            {
                Data = "",
                DataHash = "",
                Settings = trial.Settings.Written,
                Seed = trial.Seed,
                Outcome = "Completed",
                Machine = Machine.This,
                Metrics = new()
                {
                    ValidationAccuracy = steps / 10.0,
                    TestAccuracy = 1 - (steps / 10.0) - (trial.Seed / 10.0),
                    TrainAccuracy = 1,
                    TestBalancedAccuracy = 0,
                    TestLogLoss = 0,
                    Parameters = 5,
                    LearningRate = 1,
                    Sparsity = 0,
                    Steps = 0,
                    FitSeconds = 1,
                    PredictSeconds = 1,
                },
            };
        var results = new ExperimentResults(
            config,
            [.. Trial.Of(config).Select(t => (t, Record(t, t.Settings.Options.Steps.Value)))],
            new Dictionary<string, DataProblem>());
        Assert.Matches(@"bank +\| 0.7500 ± 0.0707 \| +0.7000 \|.* steps 2 +\|", results.ToString());
        Assert.Contains("falls short of the best published entry, Other at 0.9500", results.ToString());
    }
}
