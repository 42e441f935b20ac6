namespace Naed.Benchmarks;

/// <summary>
/// Accuracy and time against MiniRocket beyond ucr43: real recordings, large sets, many classes and long series.
/// </summary>
internal static class RivalReport
{
    private const int Seeds = 3;

    private static readonly string[] Models = ["minirocket", "bank", "wide"];

    public static void OfRecordings()
    {
        static SeriesSet Read(string path, ReadOptions options) => SeriesSet.Read(Suites.Recording(path), options);
        Print(
            Models,
            ("MagicWand", Read("MagicWand", new()).Split(4)[0]),
            ("MotionSense", Read(ActivityReport.Pattern, new() { Rate = 50, Window = 128, Stride = 64 }).SplitByGroups("5", "6")),
            ("SpokenDigits", Read("SpokenDigits/{label}_*_{group}.wav", new()).SplitByGroups("0", "1", "2", "3", "4")),
            ("Bearings", Read("Bearings/{label}007*_{group}.mat", new() { Channels = ["*DE_time"], Rate = 12_000, Window = 1024 })
                .SplitByGroups("1")));
    }

    public static void OfShapesOfData()
    {
        var sets = Suites.Load("ucr43");
        Print(
            [.. Models, "ensemble"],
            ("PigCVP, 52 classes", sets.First(set => set.Train.Labels.Count == 52)),
            ("ShapesAll, 60 classes", sets.First(set => set.Train.Labels.Count == 60)),
            ("waves of 3,000 samples", ScalingReport.Waves(600, 3000).Split(2)[0]));
    }

    private static void Print(string[] models, params (string Name, (SeriesSet Train, SeriesSet Test) Sides)[] sets)
    {
        // Compiling is not counted.
        Array.ForEach(models, model => Classifier.Train(sets[0].Sides.Train, new() { Model = model }));
        string[] Row(string name, SeriesSet train, SeriesSet test)
        {
            double[] seconds = new double[models.Length], accuracy = new double[models.Length];
            foreach (var (seed, (m, model)) in Enumerable.Range(0, Seeds)
                .SelectMany(_ => models.Index(), (seed, model) => (seed, model)))
            {
                accuracy[m] += Timing.Time(
                    () => Classifier.Train(train, new() { Model = model, Seed = seed }).Evaluate(test).Accuracy,
                        ref seconds[m]) / Seeds;
            }

            return [name,
                .. accuracy.Zip(seconds, (own, time) => $"{Digits.Fixed(own, 3)} ({Digits.Fixed(time / seconds[0], 2)})")];
        }

        Timing.Print(
            $"Accuracy as the mean of {Seeds} seeds, and the time of fit and prediction against MiniRocket's",
            ["data", .. models],
            sets.Select(set => Row(set.Name, set.Sides.Train, set.Sides.Test)));
    }
}
