using static Naed.Basics.Digits;

namespace Naed.Benchmarks;

/// <summary>Whole fits with the default settings, against a baseline.</summary>
internal static class FittingReport
{
    private const int Seeds = 3;

    public static void Print() =>
        Compare("Van der Pol", "fourier:2,1", "lstm:1,5", seed => [SyntheticData.Generate("van-der-pol", new() { Seed = seed })]);

    private static void Compare(string title, string model, string baseline, Func<int, (SeriesSet Train, SeriesSet Test)[]> data)
    {
        (double Fit, double Predict, double Accuracy) Measure(string spec)
        {
            // Compiling is not counted.
            Classifier.Train(data(0)[0].Train, new() { Model = spec, Steps = 300 }).Predict(data(0)[0].Test);
            double fit = 0, predict = 0;
            double accuracy = Enumerable.Range(0, Seeds).SelectMany(seed => data(seed).Select(set =>
            {
                var classifier = Timing.Time(() => Classifier.Train(set.Train, new() { Model = spec, Seed = seed }), ref fit);
                return Timing.Time(() => classifier.Evaluate(set.Test), ref predict).Accuracy;
            })).Average();
            return (fit / Seeds, predict / Seeds, accuracy);
        }

        var (ours, theirs) = (Measure(model), Measure(baseline));
        string[] Row(string measure, double a, double b) => [measure, Significant(a, 3), Significant(b, 3), Fixed(a / b, 2)];
        Timing.Print(
            $"{title}, as the mean of {Seeds} seeds",
            ["", model, baseline, "ratio"],
            [
                Row("fit, s", ours.Fit, theirs.Fit),
                Row("prediction, s", ours.Predict, theirs.Predict),
                Row("both, s", ours.Fit + ours.Predict, theirs.Fit + theirs.Predict),
                ["test accuracy", Fixed(ours.Accuracy), Fixed(theirs.Accuracy), ""],
            ]);
    }
}
