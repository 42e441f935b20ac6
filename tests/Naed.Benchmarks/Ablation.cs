namespace Naed.Benchmarks;

/// <summary>The bank or the wide model on ucr43, with one of its ingredients changed at a time.</summary>
internal static class Ablation
{
    private const int Seeds = 3;

    public static void OfBank()
    {
        var usual = new BankDesign();
        (string Name, BankDesign Design)[] variants =
        [
            ("the defaults", usual),

            ("64 outputs", usual with { Outputs = 64 }),
            ("one trained block", usual with { Blocks = 1 }),
            ("a teacher without distances", usual with { Teacher = usual.Teacher with { Shapelets = 0 } }),
        ];
        Print("bank", variants.Select(v => (v.Name, new TrainingOptions { Design = v.Design })));
    }

    public static void OfWide()
    {
        var usual = new WideDesign();
        (string Name, WideDesign Design)[] variants =
        [
            ("the defaults", usual),
            ("32 blocks", usual with { Blocks = 32 }),
            ("no distances", usual with { Shapelets = 0 }),
            ("no ramps", usual with { Projections = 0 }),
            ("no emphasis", usual with { Emphasis = 0 }),
        ];
        Print("wide", variants.Select(v => (v.Name, new TrainingOptions { Model = "wide", WideDesign = v.Design })));
    }

    private static void Print(string model, IEnumerable<(string Name, TrainingOptions Options)> variants)
    {
        var suite = Suites.Load("ucr43");
        string[] Row(string name, TrainingOptions options)
        {
            // One thread for each fit is faster, and gives the same models.
            var fits = Enumerable.Range(0, Seeds).SelectMany(_ => suite, (seed, set) => (seed, set)).AsParallel().Select(own =>
            {
                var classifier = Classifier.Train(own.set.Train, options with { Seed = own.seed, Threads = 1 });
                return (own.seed, classifier.WithThreads(1).Evaluate(own.set.Test).Accuracy, classifier.Parameters);
            }).ToList();
            double[] means = [.. fits.GroupBy(fit => fit.seed).Select(same => same.Average(fit => fit.Accuracy))];
            string[] row =
            [
                name,
                Digits.Fixed(means.Average()),
                $"{Digits.Fixed(means.Min())} to {Digits.Fixed(means.Max())}",
                Digits.Fixed(fits.Average(f => f.Parameters), 0),
            ];
            Console.Error.WriteLine(string.Join(", ", row));
            return row;
        }

        Timing.Print(
            $"ucr43 over {Seeds} seeds",
            [model, "mean accuracy", "range of the seeds", "parameters"],
            variants.Select(v => Row(v.Name, v.Options)));
    }
}
