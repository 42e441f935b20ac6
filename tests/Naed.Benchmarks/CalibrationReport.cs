namespace Naed.Benchmarks;

/// <summary>The test log loss on ucr43, as the models are and with their calibration undone.</summary>
internal static class CalibrationReport
{
    public static void Print()
    {
        var suite = Suites.Load("ucr43");
        string[] Row(string model)
        {
            var sets = suite
                .AsParallel()
                .Select(set =>
                {
                    var after = Classifier.Train(set.Train, new() { Model = model, Threads = 1 }).WithThreads(1);
                    var own = after.Fitted;
                    var undone = own.Bank.Times((float)(1 / after.Training.Calibration ?? 1));
                    var before = new Classifier(
                        new(own.Spec, own.Objective, own.Preprocessing, undone, own.Summary, own.Reading), threads: 1);
                    var changed = before
                        .Predict(set.Test)
                        .Zip(after.Predict(set.Test))
                        .Where(pair => pair.First.Label != pair.Second.Label);
                    bool[] ties =
                    [
                        .. changed
                            .Select(pair => pair.First.Probabilities.OrderDescending().ToArray())
                            .Select(p => p[0] - p[1] < 1e-6),
                    ];
                    return (Before: before.Evaluate(set.Test).LogLoss, After: after.Evaluate(set.Test).LogLoss, Ties: ties);
                })
                .ToList();
            return
            [
                model,
                Digits.Fixed(sets.Average(set => set.Before), 3),
                Digits.Fixed(sets.Average(set => set.After), 3),
                $"{sets.Count(set => set.After < set.Before)}",
                $"{sets.Sum(set => set.Ties.Length)}",
                $"{sets.Sum(set => set.Ties.Count(tie => tie))}",
            ];
        }

        Timing.Print(
            "Mean test log loss on ucr43, one seed",
            ["model", "before", "after", "sets that gain", "labels changed", "of which ties"],
            [Row("bank")]);
    }
}
