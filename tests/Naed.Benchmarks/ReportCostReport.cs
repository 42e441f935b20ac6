using Naed.Plots;

namespace Naed.Benchmarks;

/// <summary>The time that a classifier's report takes, against that of its fit.</summary>
internal static class ReportCostReport
{
    public static void Print()
    {
        string data = Environment.GetEnvironmentVariable("NAED_DATA") ?? throw new InvalidOperationException("Set NAED_DATA.");
        string people = Path.Combine(data, "..", "recordings", "MotionSense", "{label}_*", "sub_{group}.csv");
        SeriesSet Archive(string name) => SeriesSet.Read(Directory.GetFiles(Path.Combine(data, name), $"{name}_TRAIN.ts*")[0]);
        string[] Row(string name, SeriesSet set)
        {
            double fit = 0, report = 0;
            var model = Timing.Time(() => Classifier.Train(set), ref fit);
            model = model.WithValidation(Classifier.Validate(set, folds: 1));
            Timing.Time(() => model.ToReport(set), ref report);
            return [name, $"{set.Labels.Count}", Digits.Fixed(fit, 2), Digits.Fixed(report, 2), Digits.Fixed(report / fit, 2)];
        }

        Timing.Print(
            "The default model's report on its training data. The first row includes compiling the code of both",
            ["data", "classes", "fit, s", "report, s", "ratio"],
            [
                Row("MotionSense", SeriesSet.Read(people, new() { Rate = 50, Window = 128, Stride = 64 })),
                .. new[] { "ProximalPhalanxTW", "Plane", "SwedishLeaf" }.Select(name => Row(name, Archive(name))),
            ]);
    }
}
