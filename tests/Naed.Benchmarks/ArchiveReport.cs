using static Naed.Basics.Digits;

namespace Naed.Benchmarks;

/// <summary>
/// Fit plus prediction on ucr43 against MiniRocket. The models take turns on each set, so all meet the same machine.
/// </summary>
internal static class ArchiveReport
{
    private static readonly string[] Models = ["minirocket", "bank", "wide", "ensemble"];

    public static void Print()
    {
        var suite = Suites.Load("ucr43");
        double[] fit = new double[Models.Length], predict = new double[Models.Length];

        // Compiling is not counted.
        Array.ForEach(Models, model => Classifier.Train(suite[1].Train, new() { Model = model }).Predict(suite[1].Test));
        foreach (var ((train, test), (m, model)) in suite.SelectMany(_ => Models.Index(), (set, model) => (set, model)))
        {
            var classifier = Timing.Time(() => Classifier.Train(train, new() { Model = model }), ref fit[m]);
            Timing.Time(() => classifier.Evaluate(test), ref predict[m]);
        }

        string[] Row(string model, int m) =>
        [
            model,
            Significant(fit[m], 3),
            Significant(predict[m], 3),
            Fixed((fit[m] + predict[m]) / (fit[0] + predict[0]), 2),
            Fixed(predict[m] / predict[0], 2),
        ];
        Timing.Print(
            "ucr43, summed over the sets",
            ["model", "fit, s", "prediction, s", "both, against MiniRocket", "prediction alone"],
            Models.Select(Row));
    }
}
